import { describe, expect, it } from 'vitest'
import { cautionsAt } from '../../../core/structures/cautions.ts'
import { heightScale, meanHeightScale } from '../../../core/structures/height-scale.ts'
import { assess } from '../../../core/structures/index.ts'
import { sheetFor, sheetIn } from '../../../core/structures/sheet/index.ts'
import { sheetText } from '../../../core/structures/sheet/text.ts'
import { unitsOf } from '../../../core/structures/units-of.ts'
import { load, sheetOf } from './examples.ts'

/** The ballasted example against overturning: 3,000 kg at 2 m, and 0.625·v² × 1.8 on 15 m² at 4 m. */
const factorAt = (mps) => (3000 * 9.80665 * 2) / (0.625 * mps ** 2 * 1.8 * 15 * 4)

function printed(structure) {
  const units = unitsOf(structure)
  return sheetText(structure, sheetIn(sheetFor(structure, units), structure, units)).replace(/\s+/g, ' ')
}

it('works a rating at the speed that was typed', () => {
  const structure = load('ballasted', { 'plan.evacuate_over': '15.25 m/s' })
  expect(sheetFor(structure).figures.row1Factor).toBeCloseTo(factorAt(15.25), 5)
  expect(printed(structure)).toMatch(/IN 15\.25 M\/S .* 0\.625 × 15\.25²/)
})

it('gives a size in millimetres as it was typed', () => {
  expect(printed(load('goal-post-metric'))).toContain('300 mm box')
})

describe('limits for the wind under the top', () => {
  it('give every factor the wind at the top', () => {
    // Terrain II, from 2 m to 5.5 m.
    const [low, top] = [2, 5.5].map((m) => Math.log(m / 0.05))
    const expected = factorAt(18 * Math.sqrt((top * (top + 7)) / (low * (low + 7))))
    const structure = load('ballasted', { 'plan.measured_at': '2 m' })
    const situation = { gustMph: 18 / 0.44704, position: 'none' }
    const sheet = sheetFor(structure)
    expect(assess(structure, situation).governing.factor).toBeCloseTo(expected, 2)
    expect(cautionsAt(structure, situation).cautiousFactor).toBeCloseTo(expected, 2)
    expect(sheet.figures.row1Factor).toBeCloseTo(expected, 2)
    expect(sheet.notes.join()).toContain('Every factor takes 1.181 times that wind')
  })

  it('are refused where the top then lacks its factor', () => {
    expect(() => load('goal-post', { 'plan.measured_at': '6 ft' })).toThrow(/30 ft in 30 mph.* is 1\.23/)
  })

  it('are never eased where they are for the wind above it', () => {
    const { figures } = sheetOf('ballasted', { 'plan.measured_at': '10 m' })
    expect(figures.row1Factor).toBeCloseTo(factorAt(18), 5)
  })
})

describe('a plan that clears the area on the mean alone', () => {
  const clear = (mps) => ({ name: 'Clear', stage: 'evacuate', mean: `over ${mps} m/s` })

  it('is rated for the gust that goes with that mean', () => {
    const sheet = sheetOf('ballasted', { plan: { levels: [clear(15)] } })
    expect(sheet.figures.row1Factor).toBeCloseTo(factorAt(22.5), 1)
    expect(sheet.notes.join()).toContain('give the level a gust too')
    expect(() => load('ballasted', { plan: { levels: [clear(20)] } })).toThrow(/in 30 m\/s, the usual gust/)
  })

  it('is so at its lowest height too', () => {
    const levels = [{ name: 'Down', gust: 'over 13 m/s', height: '4 m' }, clear(16)]
    expect(printed(load('ballasted', { plan: { levels } }))).toContain('Panel at 4 m in 24 m/s')
  })
})

it('scales a mean by more than a gust, and never down', () => {
  const structure = load('ballasted', { 'plan.measured_at': '10 m' })
  expect(meanHeightScale(structure, 2 / 0.3048)).toBeCloseTo(Math.log(200) / Math.log(40), 3)
  for (const exposure of ['B', 'C', 'D']) {
    const rig = load('ballasted', { wind: { exposure } })
    for (const ft of [0.5, 6, 17])
      expect(meanHeightScale(rig, ft)).toBeGreaterThanOrEqual(heightScale(rig, ft))
    expect(meanHeightScale(rig, 60)).toBe(1)
  }
})

it("says where a panel can go higher than its plan's tallest height", () => {
  const heights = [{ height: '4 m', up_to: '18 m/s' }]
  expect(printed(load('ballasted', { 'plan.heights': heights }))).toContain(
    'can reach 5.5 m, and the plan allows it 4 m',
  )
})

it("calls it a screen only where the plan's orders do, and leaves the user's words alone", () => {
  const levels = [{ name: 'Banner down', gust: 'over 15 m/s', height: '5 m', stage: 'evacuate' }]
  const changes = { name: 'Arch', plan: { height: '7 m', levels }, 'frame.parts.1.name': 'screen bar' }
  expect(printed(load('goal-post-metric', changes)).match(/screen \w+/gi)).toEqual(['screen bar'])
  expect(printed(load('ballasted', { name: 'PA' }))).not.toMatch(/screen/i)
})

it.each([
  ['post-sign', { 'panels.0.centre': '1 m', 'panels.0.depth': '1 m' }, /bottom edge at 0\.5 m,/],
  ['post-sign', { mounting_height: '3 m' }, /1\.5 m or 2\.1 m/],
  ['overhead-cantilever', { centre_height: '10 m' }, /6\.41 m to 8\.83 m/],
  ['overhead-cantilever', { centre_height: '8 m', base_above_terrain: '6 m' }, /14 m above.* at 13\.106 m/],
])('refuses a metric %s in metres (%#)', (name, changes, message) => {
  expect(() => load(name, changes)).toThrow(message)
})
