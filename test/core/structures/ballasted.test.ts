import { expect, it } from 'vitest'
import { assess, ballastFor } from '../../../core/structures/index.ts'
import { proposalYaml } from '../../../core/structures/proposal-text.ts'
import { proposePlan } from '../../../core/structures/propose.ts'
import { sheetFor, sheetIn } from '../../../core/structures/sheet/index.ts'
import { sheetText } from '../../../core/structures/sheet/text.ts'
import { unitsOf } from '../../../core/structures/units-of.ts'
import { draftOf, edited, load, loadText } from './examples.ts'

const gustMph = 20 / 0.44704
const WEIGHT_N = 3000 * 9.80665
/** 250 Pa on 15 m², with a coefficient of 1.8. */
const FORCE_N = 6750
const at = (changes, position = 'none') => assess(draftOf('ballasted', changes), { gustMph, position })

it('checks overturning and sliding, and the lesser margin governs', () => {
  const { checks, governing } = at({})
  expect(checks[0].factor).toBeCloseTo((WEIGHT_N * 2) / (FORCE_N * 4), 4)
  expect(checks[1].factor).toBeCloseTo((WEIGHT_N * 0.6) / FORCE_N, 4)
  expect(governing).toMatchObject({ name: 'overturning', requiredFactor: 1.2 })
  expect(at({ friction: 0.2 }).governing.name).toBe('sliding')
})

it('tips about the nearer edge', () => {
  expect(at({ offset: '0.5 m' }).checks[0].factor).toBeCloseTo((WEIGHT_N * 1.5) / (FORCE_N * 4), 4)
})

it('is a wall once lowered to the ground', () => {
  const cf = (0.9 * 2.3 + 4.1 * 1.4) / 5
  const { checks } = at({ 'panel.lowers_to': '3 m', plan: undefined }, 3 / 0.3048)
  expect(checks[0].factor).toBeCloseTo((WEIGHT_N * 2) / (250 * 15 * cf * 1.5), 4)
})

it('gives the whole weight that a gust needs', () => {
  const kg = ballastFor(load('ballasted'), { gustMph, position: 'none' }) * 0.45359237
  expect(kg).toBeCloseTo((1.2 * FORCE_N * 2) / 9.80665, 0)
})

it.each([
  ['steel on concrete', 0.2],
  [['Rubber', 'steel'], 0.6],
  ['timber on clay', 0.25],
])('reads a friction of %j as %s', (friction, expected) => {
  expect(draftOf('ballasted', { friction }).friction).toBe(expected)
})

it.each([
  [{}, undefined, []],
  [{ 'panel.lowers_to': '4 m', weight: '1200 kg', friction: 1 }, [5.5 / 0.3048], [false, false]],
  [{ 'panel.lowers_to': '3 m', weight: '1200 kg' }, [5.5 / 0.3048], [false, true]],
])('proposes a plan that loads, for %j', (changes, heightsFt, grounded) => {
  const bare = { ...changes, plan: undefined }
  const proposal = proposePlan(draftOf('ballasted', bare), { heightsFt })
  const { plan } = loadText(edited('ballasted', bare) + proposalYaml(proposal, []))
  expect(plan.heights.map((row) => row.grounded)).toEqual(grounded)
})

it.each([
  [{ offset: '2 m' }, /offset: expected less than half/],
  [{ friction: 'steel on grass' }, /friction: .*grass or asphalt, ask your engineer/],
  [{ 'panel.lowers_to': '2 m' }, /lowers_to: expected the height of the panel's top/],
  [{ weight: '1000 kg' }, /evacuate_over: .*overturning is 0\.89/],
  [{ 'plan.heights': [{ height: '7 m', up_to: '18 m/s' }] }, /to 5\.5 m, not 7 m/],
])('refuses %j', (changes, message) => {
  expect(() => load('ballasted', changes)).toThrow(message)
})

it("puts a grounded panel's force at 0.55 of its height under ASCE 7, whoever gives the coefficient", () => {
  const { checks } = at({ 'panel.clearance': '0 m', wind: { code: 'asce-7-16', screen_cf: 1.5 } })
  expect((checks[0].demand / checks[1].demand) * 0.3048).toBeCloseTo(0.55 * 3, 6)
})

function printed(changes) {
  const rig = draftOf('ballasted', changes)
  return sheetText(rig, sheetIn(sheetFor(rig, unitsOf(rig)), rig, unitsOf(rig)))
}

it('never prints a factor that falls short as its limit, nor less friction than is needed', () => {
  // At 20 m/s, sliding has 0.6 × 1376.3 kg × g / 6750 N = 1.19972, and needs a friction of 0.60014.
  const text = printed({ weight: '1376.3 kg', base: '9 m', 'plan.frame_rated_to': '20 m/s' })
  expect(text).toMatch(/Factor, sliding +1\.199 /)
  expect(text).toMatch(/Friction needed +0\.601 /)
  expect(text).toMatch(/Sliding needs\s+0\.601/)
})

it('prints a panel that is sized to the millimetre in metres, and its design speed as written', () => {
  const text = printed({ 'panel.depth': '2.304 m', 'wind.design': { speed: '24 m/s' } })
  expect(text).toMatch(/5 m wide, 2\.304 m deep[^]*Basic speed +24 m\/s/)
  expect(text).not.toMatch(/\d (ft|lb|mph)/)
})

it.each(['panel.width', 'panel.clearance', 'base', 'offset'])('refuses a negative %s in metres', (key) => {
  expect(() => load('ballasted', { [key]: '-2 m' })).toThrow(/(above zero|zero or more), not "-2 m"$/)
})
