import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { caseACoefficient, caseCRegions } from '../../../core/structures/asce7.ts'
import { cautionsAt } from '../../../core/structures/cautions.ts'
import { elevationFactor, SERVICE_SHARE } from '../../../core/structures/codes/asce-7-16.ts'
import { exposureFactor, probabilityFactor, wallZones } from '../../../core/structures/codes/en-1991.ts'
import { CODES, faceLoad, velocityPsfOf } from '../../../core/structures/codes/index.ts'
import { heightScale } from '../../../core/structures/height-scale.ts'
import { assess } from '../../../core/structures/index.ts'
import { draftOf, load, sheetOf } from './examples.ts'

const ft = (metres) => metres / 0.3048
const mph = (mps) => mps / 0.44704
const PA = 47.880259
const near = (value, printed, share = 0.005) => expect(Math.abs(value / printed - 1)).toBeLessThan(share)
const asce = (code, exposure) => ({
  code,
  exposure,
  kz: null,
  kzt: 1,
  kd: 0.85,
  gustFactor: 0.85,
  screenCf: null,
})
const face = (widthFt, depthFt) => ({ widthFt, depthFt, solidity: 1, returnCornerFt: 0 })
const designed = (wind, more = {}) => sheetOf('ballasted', { wind, ...more }).figures

describe('published examples', () => {
  it('gives the force on a 3 ft sign in 155 mph', () => {
    const wind = asce('asce-7-16', 'D')
    const kz = CODES['asce-7-16'].kz(wind, 20)
    const { velocityPsf, cf, pressurePsf } = faceLoad(wind, face(3, 3), 20, velocityPsfOf(wind, 155, kz))
    near(kz, 1.083)
    near(velocityPsf, 56.62)
    near(cf, 1.8)
    near(pressurePsf * 7.48, 648)
    near(pressurePsf * 7.48 * SERVICE_SHARE, 389)
    near(CODES['asce-7-16'].eccentricity * 3, 0.6)
  })

  it('gives the force, moment and torsion on a long wall under ASCE 7-05', () => {
    const [code, aspect] = [CODES['asce-7-05'], 689 / 6.6]
    const wind = { ...asce('asce-7-05', 'C'), screenCf: caseACoefficient(aspect, 1) }
    const { velocityPsf, cf, forceLb } = faceLoad(
      wind,
      face(689, 6.6),
      6.6,
      velocityPsfOf(wind, 100, 0.85 * 1.15),
    )
    near(velocityPsf, 21.27)
    near(cf, 1.3)
    near(forceLb, 106_880)
    near(forceLb * (3.3 + code.riseFt(face(689, 6.6), 6.6)), 387_980)
    near(forceLb * code.eccentricity * 689, 14_728_220)
    const [first, second] = caseCRegions(aspect, 1, 1821.3 / 6.6)
    near(first.cf, 2.064)
    near(second.cf, 2.04)
  })

  it('gives the pressure on high ground under ASCE 7-16', () => {
    const wind = { code: 'asce-7-16', design: { speed: '52 m/s', ground_elevation: '110 m' } }
    const figures = designed(wind, { 'panel.clearance': '3.5 m' })
    near(elevationFactor(ft(110)), 0.986995, 1e-4)
    near(figures.kz, 0.914152, 1e-4)
    near(figures.designVelocityPsf * PA, 1271.2165)
  })

  it('gives Kz, Ke and a q without Kd under ASCE 7-22', () => {
    near(CODES['asce-7-22'].kz({ exposure: 'C' }, 10), 0.8511539, 1e-5)
    near(CODES['asce-7-22'].kz({ exposure: 'C' }, 100), 1.253582, 1e-5)
    near(elevationFactor(500), 0.9820628, 1e-5)
    const wind = { code: 'asce-7-22', kz: 1.21 * 0.96, design: { speed: '110 mph' } }
    near(designed(wind).designVelocityPsf, 35.98172, 1e-5)
  })

  it('gives the force on a tall signboard under EN 1991-1-4', () => {
    const panel = { width: '5 m', depth: '7 m', clearance: '1.5 m' }
    const figures = designed({ code: 'en-1991', terrain: 'I', design: { speed: '33 m/s' } }, { panel })
    near(figures.designVelocityPsf * PA, 1610)
    near(figures.row1ScreenCf, 1.8)
    near(figures.designVelocityPsf * PA * figures.row1ScreenCf * 35, 101_430)
    near(CODES['en-1991'].eccentricity * 5, 1.25)
  })

  it('gives the peak pressure in a suburb under EN 1991-1-4', () => {
    const basicPa = CODES['en-1991'].velocityPsf(mph(26)) * PA
    near(basicPa, 422.5)
    near(exposureFactor('III', ft(8)), 1.56, 0.01)
    near(basicPa * exposureFactor('III', ft(8)), 659, 0.01)
  })

  it("gives the pressure on each of a wall's zones under EN 1991-1-4", () => {
    const peakPa =
      exposureFactor('III', ft(10)) * CODES['en-1991'].velocityPsf(probabilityFactor(5) * mph(26)) * PA
    ;[1530, 949, 738, 633].forEach((pa, i) => near(wallZones(5)[i].cp * peakPa, pa))
  })
})

const post = (code, more = {}) => ({
  ballast: '3000 lb',
  wind: { code, ...(code === 'en-1991' && { truss_cf: 1.6 }), ...more },
})
const panel = (code, more = {}) => ({ wind: { code, ...more } })
const KINDS = Object.keys(CODES).flatMap((code) => [
  ['goal-post', code, post],
  ['ballasted', code, panel],
])

it.each(KINDS)('gives a measured gust on a %s none of the design wind of %s', (name, code, changes) => {
  const eased = code === 'en-1991' ? { return_years: 2 } : { in_place_under: '2 days' }
  const at = (more) => assess(draftOf(name, changes(code, more)), { gustMph: 40, position: 30 }).governing
  expect(at({ design: { speed: '90 mph', ...eased } })).toEqual(at({}))
  expect(at({}).requiredFactor).toBe(code === 'en-1991' ? 1.2 : 1.5)
  const sheet = sheetOf(name, changes(code, { design: { speed: '90 mph', ...eased } }))
  expect(JSON.stringify(sheet)).not.toMatch(/NaN|undefined/)
})

it.each([
  ...KINDS.map(([name, code, changes]) => [name, code, changes(code)]),
  ['post-sign', 'its own code', {}],
  ['overhead-cantilever', 'its own code', {}],
])(
  'never raises a factor of a %s under %s with more wind, a lower sensor or less ballast',
  (name, _, changes) => {
    const structure = draftOf(name, changes)
    const pair = (max) => fc.tuple(fc.nat(max), fc.nat(max)).map((both) => both.sort((a, b) => a - b))
    const factors = (readMph, sensorTenths, ballastLb, position) => {
      const situation = { gustMph: readMph * heightScale(structure, sensorTenths / 10), ballastLb, position }
      const cautious = cautionsAt(structure, situation)?.cautiousFactor ?? 0
      expect(cautious).toBeLessThanOrEqual(assess(structure, situation).governing.factor)
      return [...assess(structure, situation).checks.map(({ factor }) => factor), cautious]
    }
    fc.assert(
      fc.property(
        pair(120),
        pair(500),
        pair(20_000),
        fc.constantFrom(30, 20, 12, 'none'),
        ([calm, windy], [low, high], [light, heavy], position) => {
          const best = factors(calm, high, heavy, position)
          for (const worse of [
            [windy, high, heavy],
            [calm, low, heavy],
            [calm, high, light],
          ])
            factors(...worse, position).forEach((factor, i) => expect(factor).toBeLessThanOrEqual(best[i]))
        },
      ),
      { seed: 16, numRuns: 40 },
    )
  },
)

it.each([
  ['ballasted', { 'wind.kd': 0.85 }, /kd: this is no part of en-1991/],
  ['ballasted', { 'wind.code': undefined }, /terrain: this is no part of asce-7-05/],
  [
    'ballasted',
    panel('asce-7-22', { design: { speed: '115 mph', importance: 0.8 } }),
    /importance: this is no part/,
  ],
  ['goal-post', { required_factor: 1.2 }, /required_factor: expected at least 1.5/],
  ['goal-post', { wind: { code: 'en-1991' } }, /truss_cf: missing/],
])('refuses to mix codes in a %s with %j', (name, changes, message) => {
  expect(() => load(name, changes)).toThrow(message)
})

it.each([
  ['goal-post', { 'plan.measured_at': '30 ft' }, 10, 1.123],
  ['goal-post', {}, 6, 1.192],
  ['goal-post', {}, 40, 1],
  ['goal-post', {}, null, 1],
  ['ballasted', { 'plan.measured_at': '10 m' }, ft(2), 1.286],
  ['stage-roof', { top: '30 ft', 'plan.measured_at': undefined }, 10, 1.123],
])('scales the wind for a %s with %j, from a sensor at %s ft, by %s', (name, changes, sensorFt, scale) => {
  expect(heightScale(draftOf(name, changes), sensorFt)).toBe(scale)
})
