import { expect, it } from 'vitest'
import { assess } from '../../../core/structures/index.ts'
import { expectPrinted, load, sheetOf } from './examples.ts'

const PRINTED = {
  'overhead-cantilever': {
    windMomentLbFt: '204,306',
    sideMomentLbFt: '40,861',
    deadMomentLbFt: '97,559',
    liveMomentLbFt: '13,000',
    pseudoMomentLbFt: '355,726',
  },
  'overhead-butterfly': {
    windMomentLbFt: '487,348',
    sideMomentLbFt: '97,470',
    deadMomentLbFt: '67,835',
    liveMomentLbFt: '15,000',
    verticalLb: '15,244',
    shearLb: '16,805',
    sideShearLb: '3,361',
    baseMomentLbFt: '487,348',
    baseSideMomentLbFt: '180,305',
  },
}

it.each(Object.entries(PRINTED))('reproduces the printed %s', (name, printed) => {
  const { figures } = sheetOf(name)
  for (const [id, figure] of Object.entries(printed)) expectPrinted(figures[id], figure)
})

it('is within a pound-foot of the two figures that the chart works from rounded terms', () => {
  const { figures } = sheetOf('overhead-butterfly')
  expect(Math.abs(figures.pseudoMomentLbFt - 667_653)).toBeLessThan(1)
  expect(Math.abs(figures.torsionLbFt - 84_025)).toBeLessThan(1)
})

it.each([
  ['overhead-cantilever', 'VI'],
  ['overhead-butterfly', 'VIII'],
])("picks the chart's post for the %s, and calls it an estimate", (name, type) => {
  const sheet = sheetOf(name, { post_type: undefined })
  expect(sheet.figures.postType).toBe(type)
  expect(sheet.results.at(-1)).toMatchObject({
    name: `Type ${type} post at 40.3 psf (estimate)`,
    passed: true,
  })
})

it("uses the user's chart in place of the estimate", () => {
  const sheet = sheetOf('overhead-cantilever', { chart_limits: { VI: '350 kip-ft', VII: '500 kip-ft' } })
  expect(sheet.figures.postType).toBe('VII')
  expect(sheet.passed).toBe(false)
  expect(JSON.stringify(sheet)).not.toMatch(/estimate/i)
})

it("has the chart's pseudo-moment in a gust of the chart's pressure", () => {
  const gustMph = Math.sqrt(40.3 / (0.00256 * 1.14 * 1.2))
  const { governing } = assess(load('overhead-cantilever', { 'wind.drag': 1.2 }), {
    gustMph,
    position: 'none',
  })
  expectPrinted(governing.demand, '355,726')
})

it('counts a short frame as 12 ft', () => {
  expect(
    sheetOf('overhead-cantilever', { arms: [{ length: '9 ft', weight: '900 lb' }] }).figures.areaFt2,
  ).toBe(90)
})

it.each([
  [{ extra_sign: '41 ft2' }, true],
  [{ extra_sign: '42 ft2' }, false],
  [{ extra_sign: '5 ft2', post_type: 'IX' }, false],
])('allows a strapped-on sign with %j: %s', (changes, passed) => {
  expect(sheetOf('overhead-butterfly', changes).passed).toBe(passed)
})

it('fails a sign too large for any post', () => {
  const sheet = sheetOf('overhead-butterfly', { panel_depth: '12 ft', post_type: undefined })
  expect([sheet.figures.postType, sheet.passed]).toEqual(['none', false])
})

it.each([
  [{ centre_height: '20.9 ft' }, /centre_height: .*21 ft to 29 ft/],
  [{ centre_height: '29.1 ft' }, /centre_height: .*21 ft to 29 ft/],
  [{ base_above_terrain: '15 ft' }, /44 ft above the terrain; the chart stops at 43 ft/],
  [{ electronic: true }, /changeable message sign/],
  [{ chart_limits: { VI: '400 kip-ft' } }, /chart_limits: expected a limit for type VIII/],
  [{ arms: [] }, /arms: expected one arm or two/],
])('refuses %j', (changes, message) => {
  expect(() => load('overhead-butterfly', changes)).toThrow(message)
})
