import { format, resolveConfig } from 'prettier'
import { describe, expect, it } from 'vitest'
import { parse, stringify } from 'yaml'
import { z } from 'zod'
import { InputError } from '../../../core/errors.ts'
import { assess } from '../../../core/structures/index.ts'
import { draftSchema } from '../../../core/structures/schema.ts'
import { sheetFor } from '../../../core/structures/sheet/index.ts'
import { packagePath } from '../../../system/package-root.ts'
import { loadStructure } from '../../../system/structure-file.ts'
import { examplePath, EXAMPLES, exampleText, load, loadText } from './examples.ts'
import { mphOf } from '../../../core/limit.ts'

const LB_N = 4.4482216152605
const TO_METRIC = {
  ft: [0.3048, 'm'],
  in: [25.4, 'mm'],
  mph: [0.44704, 'm/s'],
  lb: [0.45359237, 'kg'],
  kip: [LB_N, 'kN'],
  'lb/ft': [0.45359237 / 0.3048, 'kg/m'],
  in2: [645.16, 'mm²'],
  ft2: [0.09290304, 'm^2'],
  in4: [41.62314256, 'cm4'],
  'kip-ft': [LB_N * 0.3048, 'kN·m'],
  ksi: [LB_N / 0.64516, 'MPa'],
  psi: [LB_N / 645.16, 'N/mm2'],
  psf: [LB_N / 92.90304, 'kPa'],
  pcf: [LB_N / 28.316846592, 'kN/m³'],
}

function inMetric(_key, value) {
  const [digits, unit] = typeof value === 'string' ? value.split(' ') : []
  const [scale, metric] = TO_METRIC[unit] ?? []
  return scale ? `${(digits * scale).toFixed(12)} ${metric}` : value
}

const jsonSchema = {
  title: 'hwap structure file',
  ...z.toJSONSchema(draftSchema, { io: 'input', target: 'draft-7' }),
}

describe.each(EXAMPLES)('examples/%s.yaml', (name) => {
  const structure = loadStructure(examplePath(name))

  it('is plain data and fails no check', () => {
    expect(JSON.parse(JSON.stringify(structure))).toStrictEqual(structure)
    expect(sheetFor(structure).passed).not.toBe(false)
  })

  it('gives the same results in metric', () => {
    const metric = loadText(stringify(parse(exampleText(name)), inMetric))
    // The two differ only in how they say that they were written.
    const inMph = (plan) =>
      JSON.parse(
        JSON.stringify({ ...plan, written: undefined }, (_, part) =>
          part?.unit ? { ...part, unit: 'mph', value: mphOf(part) } : part,
        ),
      )
    expect(inMph(metric.plan)).toEqual(inMph(structure.plan))
    const { figures } = sheetFor(metric)
    for (const [id, value] of Object.entries(sheetFor(structure).figures)) {
      expect(figures[id], id).toEqual(typeof value === 'number' ? expect.closeTo(value, 4) : value)
    }
  })

  it('meets the published JSON Schema', () => {
    expect(z.fromJSONSchema(jsonSchema).safeParse(parse(exampleText(name))).error).toBeUndefined()
  })
})

it('keeps the published JSON Schema current (update it with vitest -u)', async () => {
  const filepath = packagePath('schemas', 'structure.schema.json')
  const text = await format(JSON.stringify(jsonSchema), { ...(await resolveConfig(filepath)), filepath })
  await expect(text).toMatchFileSnapshot(filepath)
})

it("watches an engineer's table with no factor", () => {
  const structure = load('engineers-table')
  expect(assess(structure, { gustMph: 30, position: 20 })).toEqual({ checks: [], governing: null })
  expect(sheetFor(structure).passed).toBeNull()
})

it("rounds a plan's speeds down", () => {
  expect(load('engineers-table').plan.standbyOverMph).toBe(17.8)
})

it('refuses a height rated past its factor, by line and row', () => {
  const text = exampleText('goal-post').replace('25 ft, up_to: 35 mph', '25 ft, up_to: 37 mph')
  const line = text.split('\n').findIndex((row) => row.includes('37 mph')) + 1
  expect(() => loadText(text)).toThrow(
    `rig.yaml:${line}: plan > heights > row 2: screen at 25 ft in 37 mph, the factor against overturning is 1.46. ` +
      'It must be at least 1.5, which holds only up to 36.5 mph',
  )
})

it.each([
  [{ kind: 'gantry' }, /kind: .*goal-post, post-sign, overhead-sign, table/],
  [{ version: 2 }, /version: expected 1/],
  [{ balast: '500 lb' }, /balast: unknown key/],
  [{ 'screen.width': 20 }, /screen > width: expected a length with its unit/],
  [{ 'screen.weight': '1,800 lb' }, /screen > weight: .*comma/],
  [{ 'screen.weight': '-5 lb' }, /above zero/],
  [{ 'screen.solidity': 0.5 }, /outside the solid-sign method/],
  [{ 'screen.hangs_below': '6 ft' }, /hangs_below: expected less than half/],
  [{ 'frame.truss_weight': undefined }, /truss_weight: missing/],
  [{ 'frame.tower_height': '40 ft' }, /tower_in_wind: .*10% short/],
  [{ plan: undefined }, /plan: missing; `hwap propose`/],
  [{ 'plan.heights': [] }, /heights: expected at least one height/],
  [{ 'plan.standby_over': '30 mph' }, /standby_over: expected less than 30 mph/],
  [{ 'plan.heights.1.height': '30 ft' }, /row 2 > height: expected a lower height/],
  [{ 'plan.heights.1.up_to': '30 mph' }, /row 2 > up_to: expected more than the 30 mph/],
  [{ 'plan.heights.1.up_to': 35 }, /row 2 > up_to: expected a speed with its unit/],
  [{ 'plan.heights.1.on_ground': true }, /row 2 > on_ground: only the last/],
  [{ 'plan.heights.0.height': '33 ft' }, /row 1 > height: .*to 31.75 ft, not 33 ft/],
  [{ 'plan.heights.3.height': '5 ft' }, /row 4 > height: .*from 12 ft/],
  [{ 'plan.evacuate_over': '46 mph' }, /evacuate_over: expected 45 mph or less/],
  [{ 'plan.keep_clear_over': '45 mph' }, /keep_clear_over: expected more than/],
  [{ 'plan.frame_rated_to': '40 mph' }, /frame_rated_to: expected at least/],
  [{ 'plan.frame_rated_to': '65 mph' }, /frame_rated_to: bare frame in 65 mph/],
  [{ friction: 0.6 }, /row 3: .*against sliding/],
])('refuses a goal post with %j', (changes, message) => {
  expect(() => load('goal-post', changes)).toThrow(message)
})

it.each(EXAMPLES)('answers any missing or mistyped key of %s with a message, never a crash', (name) => {
  const file = parse(exampleText(name))
  const visit = (node) => {
    for (const [key, value] of Object.entries(node)) {
      for (const wrong of [undefined, null, 0, 'x', [], {}, '0 ft', '99 in']) {
        node[key] = wrong
        expect(() => draftSchema.safeParse(file), key).not.toThrow()
      }
      node[key] = value
      if (typeof value === 'object') visit(value)
    }
  }
  visit(file)
})

it.each(['', '- a', 'just words'])('refuses a file of %j', (text) => {
  expect(() => loadText(text)).toThrow(InputError)
})
