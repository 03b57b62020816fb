import { expect, it } from 'vitest'
import { assess, ballastFor } from '../../../core/structures/index.ts'
import { embedmentNeededFt } from '../../../core/structures/signs/broms.ts'
import { expectPrinted, load, sheetOf } from './examples.ts'

const row = (centroid, area) => ({ posts: 2, size: '4x6', centroid, area })
const withTable = (...rows) => ({
  'posts.table': { source: 'A made-up table', rows },
  'posts.allowable_bending': undefined,
})
const checksAt = (gustMph, changes) =>
  assess(load('post-sign', changes), { gustMph, position: 'none' }).checks

it("finds the group's area and centroid", () => {
  const { figures } = sheetOf('post-sign')
  expect(figures.areaFt2).toBe(22)
  expectPrinted(figures.centroidFt, '8.182')
})

it('checks one post in bending in a measured gust', () => {
  const [bending] = checksAt(50, { 'wind.drag': 1.2 })
  expect(bending.demand).toBeCloseTo((0.00256 * 1.14 * 1.2 * 50 ** 2 * (16 * 9 + 6 * 6)) / 2, 6)
  expect(bending.capacity).toBeCloseTo((1400 * 3.5 * 5.5 ** 2) / 6 / 12, 3)
})

it('takes the downhill post on a slope', () => {
  expectPrinted(sheetOf('post-sign', { ground: '2:1' }).figures.leverArmFt, '8.782')
})

it("uses the next row up of the user's table, and says so", () => {
  const sheet = sheetOf(
    'post-sign',
    withTable(row('8 ft', '30 ft2'), row('10 ft', '18 ft2'), row('9 ft', '20 ft2')),
  )
  expect(sheet.figures.tableAreaFt2).toBe(20)
  expect(sheet.passed).toBe(false)
  expect(sheet.notes.join()).toContain('A made-up table')
})

it('shows no factor from a table alone', () => {
  expect(checksAt(50, withTable(row('9 ft', '30 ft2')))).toEqual([])
})

it('takes no ballast', () => {
  expect(ballastFor(load('post-sign'), { gustMph: 90, position: 'none' })).toBeNull()
})

it.each([
  [{ type: 'clay', cohesionPsf: 750 }, '9.678'],
  [{ type: 'sand', unitWeightPcf: 110, frictionDeg: 30 }, '6.440'],
])("gives Broms's embedment in %j", (soil, printed) => {
  const foundation = { soil, diameterFt: 3, requiredFactor: 2 }
  expectPrinted(embedmentNeededFt(foundation, { shearLb: 2500, momentLbFt: 50_000 }), printed)
})

it('refuses a post too shallow for clay to hold', () => {
  const shallow = { 'foundation.soil': { type: 'clay', cohesion: '750 psf' }, 'foundation.embedment': '1 ft' }
  expect(() => load('post-sign', shallow)).toThrow(/evacuate_over: .*overturning is 0\.00/)
})

it.each([
  [{ 'posts.count': 4 }, /posts > count: .*1 to 3/],
  [{ mounting_height: '6 ft' }, /mounting_height: .*5 ft or 7 ft/],
  [{ mounting_height: '7 ft' }, /panels > row 2 > centre: .*5 ft, under the mounting height/],
  [{ ground: '3:1' }, /ground: .*level, 1.5:1 and 2:1/],
  [{ 'posts.allowable_bending': undefined }, /posts: .*no table of its own/],
  [{ wind: undefined }, /wind > design_speed: missing/],
  [withTable(row('8 ft', '30 ft2')), /table: no row .* 8\.182 ft/],
  [{ 'panels.1.width': '31 ft' }, /wind > drag: .*15 times/],
  [{ 'plan.heights': [{ height: '11 ft', up_to: '60 mph' }] }, /heights: this structure cannot be lowered/],
  [{ 'plan.evacuate_over': '90 mph', 'plan.keep_clear_over': '95 mph' }, /evacuate_over: .*post bending/],
])('refuses %j', (changes, message) => {
  expect(() => load('post-sign', changes)).toThrow(message)
})
