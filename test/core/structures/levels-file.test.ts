import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { planLines, ratingText, stepRange } from '../../../core/orders.ts'
import { listedSteps, stepFor } from '../../../core/plan.ts'
import { structureSchema } from '../../../core/structures/schema.ts'
import { unitsOf } from '../../../core/structures/units-of.ts'
import { parseYaml } from '../../../system/yaml-file.ts'
import { structureWarnings } from '../../../server/site/warnings.ts'

const load = (plan) => parseYaml(`kind: table\nname: Roof\nplan:\n${plan}\n`, 'roof.yaml', structureSchema)
const levels = (...rows) => load(`  levels:\n${rows.map((row) => `    - { ${row} }`).join('\n')}`)
const FIRST = 'name: First, stage: lower, gust: over 15 m/s, do: [{ what: Drop it, within: 5 min }]'
const MPH_IN = { mph: 1, 'm/s': 3600 / 1609.344, 'km/h': 1 / 1.609344, kt: 1852 / 1609.344 }

describe('a plan that cannot be right', () => {
  it.each([
    ['levels out of order', 'name: B, gust: over 14 m/s', 'gust', /First/],
    ['levels out of order across units', 'name: B, gust: over 30 mph', 'gust', /First/],
    ['stages out of order', 'name: B, stage: standby, gust: over 18 m/s', 'stage', /mildest level first/],
    [
      'a stand-down looser than its level',
      'name: B, gust: at 18 m/s, until: { under: 19 m/s }',
      'until > under',
      /18 m\/s or less/,
    ],
    [
      'an unless_done that names nothing',
      'name: B, gust: at 18 m/s, unless_done: Frist',
      'unless_done',
      /"Frist".*First/,
    ],
    ['a limit with no over or at', 'name: B, gust: 18 m/s', 'gust', /"over" or "at"/],
    ['a limit with no unit', 'name: B, gust: over 18', 'gust', /unit/],
    ['a name used twice', 'name: First, gust: over 18 m/s', 'name', /another level/],
  ])('is refused with its file, line and key: %s', (_, row, key, cause) => {
    expect(() => levels(FIRST, row)).toThrow(new RegExp(`roof\\.yaml\\D+6\\b.*${key}`, 's'))
    expect(() => levels(FIRST, row)).toThrow(cause)
  })
})

describe('a slip in a plan', () => {
  it('cannot make a height at standby the one that the structure stands at', () => {
    const row = '    - { name: A, stage: standby, gust: over 10 m/s, height: 6 m }'
    expect(() => load(`  levels:\n${row}`)).toThrow(/say how high it stands/)
    const { plan } = load(`  levels:\n${row}\ntop: 30 ft`)
    expect(stepFor(plan, 0).requiredHeightFt).toBe(30)
  })

  it('cannot lose the end of an action to a comment', () => {
    const plan =
      '  levels:\n    - name: A\n      gust: at 9 m/s\n      do:\n        - what: Drop scrim #2 and the PA'
    expect(() => load(plan)).toThrow(/roof.yaml:8.*in quotes/s)
  })

  it.each([
    ['name: Leave, gust: at 20 m/s', /"Leave".*no stage.*standby/],
    ['name: A, stage: lower, gust: over 10 m/s, mean: over 15 m/s', /swapped/],
    ['name: A, stage: lower, gust: over 10 m/s, until: { for: 30 s }', /only 30 s/],
  ])('that may be meant draws a warning: %s', (row, warning) => {
    expect(structureWarnings(levels(row), { speed: 'm/s', length: 'm' })).toEqual([
      expect.stringMatching(warning),
    ])
  })
})

describe('a limit', () => {
  it('reads back as it was typed, and trips just past that figure, in either form', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 50, max: 600 }),
        fc.constantFrom(...Object.keys(MPH_IN)),
        (tenths, unit) => {
          const typed = `${tenths / 10} ${unit}`
          for (const structure of [
            levels(`name: A, gust: over ${typed}`),
            load(`  evacuate_over: ${typed}`),
          ]) {
            const { plan } = structure
            expect(stepRange(plan, listedSteps(plan)[1], unitsOf(structure))).toBe(`over ${typed}`)
            if (plan.evacuateOverMph)
              expect(ratingText(plan, plan.evacuateOverMph, unitsOf(structure))).toBe(typed)
            expect([0, 1].map((more) => stepFor(plan, ((tenths + more) / 10) * MPH_IN[unit]).rank)).toEqual([
              0, 1,
            ])
          }
        },
      ),
    )
  })

  it('is rounded down for a viewer in another unit', () => {
    const { plan } = levels('name: A, gust: over 13 m/s')
    // 13 m/s is 29.08 mph.
    expect(stepRange(plan, listedSteps(plan)[1], { speed: 'mph', length: 'ft' })).toBe('over 29 mph')
  })

  it('has no row of its own for a gust of exactly the first rating', () => {
    const structure = load('  heights: [{ height: 8 m, up_to: 13 m/s }, { height: 4 m, up_to: 20 m/s }]')
    expect(planLines(structure.plan, unitsOf(structure), null).map((line) => line.split('.')[0])).toEqual([
      'up to 13 m/s: NO ACTION',
      'over 13 m/s: LOWER SCREEN TO 4 M',
    ])
    expect(stepFor(structure.plan, 13 * MPH_IN['m/s']).stage).toBe('lower')
  })
})
