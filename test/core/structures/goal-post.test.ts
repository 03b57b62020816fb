import { describe, expect, it } from 'vitest'
import { assess, ballastFor, limitGustMph } from '../../../core/structures/index.ts'
import { loadStructure } from '../../../system/structure-file.ts'
import { draftOf, expectPrinted, sheetOf } from './examples.ts'

const reference = loadStructure()
const sheet = sheetOf('goal-post')
const at = (position, gustMph, structure = reference) => assess(structure, { position, gustMph }).governing
const WORKED_OUT = { 'wind.kz': undefined, 'wind.screen_cf': undefined }

describe('the reference package', () => {
  it.each([
    [30, 30, '30.859', '17.358', '1.76', '32.50', '39.80'],
    [25, 35, '24.343', '18.637', '1.639', '36.59', '44.81'],
    [20, 40, '17.827', '17.827', '1.714', '42.76', '52.37'],
    [12, 45, '7.401', '9.367', '3.262', '66.36', '81.27'],
  ])('overturns as printed at %s ft', (position, ratedMph, at40, atRating, factor, limit, tipping) => {
    expectPrinted(at(position, 40).demand / 1000, at40)
    expectPrinted(at(position, ratedMph).demand / 1000, atRating)
    expectPrinted(at(position, ratedMph).capacity / 1000, '30.553')
    expectPrinted(at(position, ratedMph).factor, factor)
    expectPrinted(limitGustMph(reference, { position }), limit)
    expectPrinted(
      limitGustMph(reference, { position }, (check) => check.factor >= 1),
      tipping,
    )
  })

  it('overturns as printed with the screen off', () => {
    expectPrinted(at('none', 67.5).demand / 1000, '9.611')
    expectPrinted(at('none', 60).demand / 1000, '7.594')
    expectPrinted(at('none', 60).capacity / 1000, '12.553')
    expectPrinted(at('none', 60).factor, '1.653')
    expectPrinted(sheet.ratings.at(-1).limitGustMph, '62.99')
    expectPrinted(sheet.ratings.at(-1).factorOneGustMph, '77.14')
  })

  it('falls short if its ratings are read as triggers', () => {
    expectPrinted(at(30, 34.9).factor, '1.30')
    expectPrinted(at(25, 39.9).factor, '1.26')
    expectPrinted(at(20, 44.9).factor, '1.36')
  })

  it.each(
    Object.entries({
      trussCf: '1.595',
      frameWeightLb: '1,255.3',
      weightLb: '3,055.3',
      row3VelocityPsf: '3.516',
      row3ScreenPsf: '5.261',
      row3ScreenLb: '1,262.534',
      row3TrussLbPerFt: '1.907',
      designSpeedMph: '67.5',
      designVelocityPsf: '10.014',
      designScreenPsf: '14.98',
      designScreenLb: '3,595',
      designTrussLbPerFt: '5.431',
      designBareOverturningLbFt: '9,611',
      trussChordSlenderness: '28.892',
      trussChordBucklingKsi: '16.6',
      trussChordKip: '7.271',
      towerChordBucklingKsi: '16.5',
      towerChordKip: '9.737',
      diagonalSlenderness: '51.339',
      diagonalBucklingKsi: '13.78',
      diagonalKip: '2.839',
      diagonalWeldIn: '4.04',
      diagonalWeldKipPerIn: '1.525',
      diagonalWeldKip: '3.159',
      endWeldKip: '4.691',
      boltTensionKip: '17.257',
      boltShearKip: '9.204',
      sectionAreaIn2: '3.196',
      sectionInertiaIn4: '160.089',
      sectionGyrationIn: '7.077',
      trussMomentKipFt: '17.087',
      trussShearKip: '4.015',
      trussAxialKip: '29.084',
      towerMomentKipFt: '22.882',
      towerShearKip: '4.015',
      towerAxialKip: '38.948',
      trussShearRatio: '0.249',
      trussAxialRatio: '0.055',
      trussMomentRatio: '0.176',
      towerShearRatio: '0.299',
      towerAxialRatio: '0.028',
      towerMomentRatio: '0.481',
      headFlangeKipFt: '8.233',
      headWebKipFt: '13.158',
      headBucklingKipFt: '7.267',
      headSlenderness: '16.493',
      headCapacityKipFt: '14.535',
      headDemandKipFt: '4.833',
      headRatio: '0.333',
    }),
  )('has %s of %s on its sheet', (id, printed) => expectPrinted(sheet.figures[id], printed))

  it('has its open points on its sheet', () => {
    expect(sheet.questions.join()).toContain(
      '1.627 at 30 ft, 1.485 (under 1.5) at 25 ft, 1.501 at 20 ft, 2.432 at 12 ft',
    )
    expect(sheet.notChecked[0]).toMatch(
      /^Sliding: not checked.*0\.26 at 30 ft, 0\.36 at 25 ft, 0\.47 at 20 ft, 0\.59 at 12 ft/,
    )
    expect(sheet.passed).toBe(true)
  })
})

describe('sliding and ballast', () => {
  it('lets sliding govern where it has the lesser factor', () => {
    const gripping = draftOf('goal-post', { friction: 0.6 })
    expect(at(30, 30, gripping).name).toBe('overturning')
    expect(at(12, 45, gripping).name).toBe('sliding')
    expect(at(12, 45, gripping).factor).toBeCloseTo(0.6 / 0.59, 2)
  })

  it('finds the ballast that keeps 30 ft to 40 mph', () => {
    expect(ballastFor(reference, { position: 30, gustMph: 40 })).toBe(Math.ceil((1.5 * 30_859 - 30_553) / 10))
    expect(ballastFor(reference, { position: 30, gustMph: 30 })).toBe(0)
  })

  it("counts the file's ballast, unless another is asked about", () => {
    const weighted = draftOf('goal-post', { ballast: '1000 lb' })
    expectPrinted(at(30, 30, weighted).capacity, '40,553')
    expectPrinted(assess(weighted, { position: 30, gustMph: 30, ballastLb: 0 }).governing.capacity, '30,553')
  })
})

describe('a goal post of any size', () => {
  it("works out coefficients near the engineer's", () => {
    const { figures } = sheetOf('goal-post', WORKED_OUT)
    expectPrinted(figures.row1ScreenCf, '1.758')
    expectPrinted(figures.kz, '0.994')
  })

  it('takes the oblique case for a wide screen', () => {
    const { figures } = sheetOf('goal-post', { ...WORKED_OUT, 'screen.width': '48 ft' })
    expect(figures.row1ScreenCf).toBeCloseTo((2.9 + 1.9 + 1.3 + 1.1) / 4)
  })

  it('eases the coefficient of a screen with openings', () => {
    const { figures } = sheetOf('goal-post', { ...WORKED_OUT, 'screen.solidity': 0.75 })
    expect(figures.row1ScreenCf).toBeCloseTo(1.758 * 0.875, 3)
  })

  it("gives a measured gust none of a design wind's reductions", () => {
    const demand = (changes) => at(30, 30, draftOf('goal-post', changes)).demand
    expect(demand({ 'wind.design.importance': 0.77, 'wind.design.in_place_under': '3 days' })).toBe(
      demand({}),
    )
    expect(demand({ 'wind.kz': undefined, 'wind.exposure': 'B' })).toBeCloseTo(17_358 / 1.01, -1)
  })

  it.each([
    ['3 days', 0.75, 42],
    ['7 weeks', 0.8, 365],
    ['2 years', 0.85, 730],
    ['5 years', 0.9, 1825],
    ['6 years', 1, null],
    [undefined, 1, null],
  ])('reduces the design speed for a stay of %s by %s', (stay, periodFactor, maxDaysInPlace) => {
    const changes = { 'wind.design.in_place_under': stay }
    expect(draftOf('goal-post', changes)).toMatchObject({ design: { periodFactor }, maxDaysInPlace })
  })

  it.each([
    [{ length: '62.3 in', k: 1 }, 51_352 / 100 ** 2],
    [{ radius_over_wall: 100 }, 11.8 - 3.96],
    [{ radius_over_wall: 400 }, 3776 / (400 * (1 + 20 / 35) ** 2)],
  ])('lets buckling govern a chord with %j', (chord, ksi) => {
    const changes = Object.entries(chord).map(([key, value]) => [`members.truss_chord.${key}`, value])
    expect(sheetOf('goal-post', Object.fromEntries(changes)).figures.trussChordKip).toBeCloseTo(
      0.799 * ksi,
      6,
    )
  })

  it('fails the sheet on an overloaded member', () => {
    const { passed, results } = sheetOf('goal-post', { 'members.demands.truss.shear': '4.016 kip' })
    expect(passed).toBe(false)
    expect(results.filter((result) => !result.passed)).toMatchObject([
      { name: 'Truss shear', figure: 'ratio 1.001' },
    ])
  })
})
