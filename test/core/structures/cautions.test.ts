import { expect, it } from 'vitest'
import { cautionsAt } from '../../../core/structures/cautions.ts'
import { assess } from '../../../core/structures/index.ts'
import { draftOf, expectPrinted, load, sheetOf } from './examples.ts'

const reference = load('goal-post')
const at = (position, gustMph) => cautionsAt(reference, { position, gustMph })

it.each([
  [30, 30, '1.38'],
  [25, 35, '1.26'],
  [20, 40, '1.28'],
])('has a cautious factor at %s ft in %s mph of %s', (heightFt, gustMph, factor) => {
  expectPrinted(at(heightFt, gustMph).cautiousFactor, factor)
})

it('does not count a grounded screen as ballast in the cautious factor', () => {
  expect(at(12, 45).cautiousFactor).toBeCloseTo((2.432 * 0.85 * 1255.3) / 3055.3, 2)
})

it('needs a friction that lowering does not ease', () => {
  expectPrinted(at(30, 30).frictionNeeded, '0.39')
  expectPrinted(at(30, 45).frictionNeeded, '0.88')
  expectPrinted(at(12, 45).frictionNeeded, '0.88')
})

it('does not let a stated Kz reduce a measured gust', () => {
  const { governing } = assess(draftOf('goal-post', { 'wind.kz': 0.7 }), { gustMph: 30, position: 30 })
  expect(governing.factor).toBeCloseTo(1.76 * 1.01, 2)
})

it.each([
  [/worse tower alone, the factor is ([\d.]+) \(under 1.5\) at 30 ft/, '1.32'],
  [/at the header, and the factor is ([\d.]+) \(under 1.5\) at 30 ft/, '1.41'],
  [/Without it, the factor is ([\d.]+) \(under 1.5\) at 30 ft/, '1.50'],
])('asks the engineer about %s', (pattern, factor) => {
  expectPrinted(Number(pattern.exec(sheetOf('goal-post').questions.join())[1]), factor)
})
