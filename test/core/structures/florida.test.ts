import { readFileSync } from 'node:fs'
import { parse } from 'csv-parse/sync'
import { describe, expect, it } from 'vitest'
import { assess } from '../../../core/structures/index.ts'
import { countySpeedMph } from '../../../core/structures/signs/florida.ts'
import { lacks, recorded } from '../../support/needs.ts'
import { expectPrinted, load, sheetOf } from './examples.ts'

const temporary = (speed) => ({
  florida: { use: 'temporary-construction-sign' },
  wind: { design_speed: speed },
})
const existing = (county) => ({
  florida: { use: 'roadside-sign', existing: { county, height_coefficient: 0.8 } },
  wind: undefined,
})

describe('a temporary construction sign', () => {
  it('takes 0.2 with 150 mph, which is the pressure of 67.1 mph', () => {
    const { figures } = sheetOf('post-sign', temporary('150 mph'))
    expect(figures).toMatchObject({ designLifeYears: 1.5, importance: 0.2, bromsFactor: 1.3 })
    expectPrinted(figures.equivalentGustMph, '67.1')
  })

  it('takes 0.45 up to 100 mph', () => {
    expect(sheetOf('post-sign', temporary('100 mph')).figures.importance).toBe(0.45)
  })

  it.each(['80 mph', '130 mph'])('is refused at %s', (speed) => {
    expect(() => load('post-sign', temporary(speed))).toThrow(/design_speed: .*only with 150 mph/)
  })
})

describe('an existing structure', () => {
  it("takes its county's speed and an overstress", () => {
    const { figures } = sheetOf('post-sign', existing('miami dade county'))
    expect(figures).toMatchObject({ designLifeYears: 10, designSpeedMph: 90, overstress: 1.4 })
    expect(figures.designPressurePsf).toBeCloseTo(0.00256 * (1.3 * 90) ** 2 * 1.155 * 0.8, 6)
    expect(figures.allowablePsi).toBeCloseTo(1400 * 1.4)
  })

  it('is refused in a county that Florida lacks', () => {
    expect(() => load('post-sign', existing('Cook'))).toThrow(/county: expected one of Florida's 67/)
  })

  it.skipIf(lacks('recordings'))("has every county's published speeds", () => {
    const rows = parse(readFileSync(recorded('florida-county-wind-speeds.csv')), { columns: true })
    expect(rows).toHaveLength(67)
    for (const row of rows) {
      for (const life of [10, 25, 50])
        expect(countySpeedMph(row.county, life)).toBe(Number(row[`mph_${life}_year`]))
    }
  })
})

it('leaves the margin in a measured gust as it is', () => {
  const margin = (changes) => assess(load('post-sign', changes), { gustMph: 60, position: 'none' })
  expect(margin(temporary('150 mph'))).toEqual(margin({}))
  expect(margin(existing('Leon'))).toEqual(margin({}))
})

it('needs a speed for a new design', () => {
  expect(() => load('florida-sign', { wind: undefined })).toThrow(
    /design_speed: missing; the county speeds are for existing/,
  )
})

it('designs a small urban sign for its least area, and a rural one as it is', () => {
  const small = { panel_depth: '3 ft', 'florida.signals': [] }
  const design = (changes) => sheetOf('florida-sign', { ...small, ...changes }).figures
  expect(design({}).designAreaFt2).toBe(80)
  expect(design({}).designTorsionLbFt).toBeCloseTo(design({}).designPressurePsf * 80 * 20)
  expect(design({ 'florida.lanes': 2 }).designAreaFt2).toBe(240)
  expect(design({ 'florida.road': 'rural' }).designTorsionLbFt).toBeCloseTo(
    design({}).designPressurePsf * 72 * 12,
  )
})

it('loads fixed and swinging signals', () => {
  const { figures } = sheetOf('florida-sign')
  const psf = 0.00256 * 0.9371 * 1.14 * 130 ** 2
  expect(figures.signal1DragLb).toBeCloseTo(psf * 1.2 * 9, 0)
  expect(figures.signal2DragLb).toBeCloseTo(psf * 0.7 * 9, 0)
  expect(figures.signal2SwingDeg).toBe(55)
  expect(figures.signal2LiftLb).toBeCloseTo(psf * 0.4 * 9 * 0.5736, 0)
  expect(() => load('florida-sign', { 'wind.design_speed': '160 mph' })).toThrow(/110 to 150 mph only/)
})

it('lists the detailing rules of a 50-year structure on a shaft', () => {
  const { requirements, figures } = sheetOf('florida-sign')
  expect(figures).toMatchObject({ designLifeYears: 50, bromsFactor: 2 })
  expect(requirements.join()).toMatch(/six Grade 55.*1% steel.*#5 stirrups at 4 in/)
})

it('says that a message sign needs a fatigue design', () => {
  const sheet = sheetOf('post-sign', { electronic: true })
  expect(sheet.figures.drag).toBe(1.7)
  expect(sheet.notChecked.join()).toContain('needs a fatigue design')
})
