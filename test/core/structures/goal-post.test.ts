import { expect, it } from 'vitest'
import { assess } from '../../../core/structures/index.ts'
import { loadStructure } from '../../../server/files/structure-file.ts'

it.each([
  [30, 30, 1.76],
  [25, 35, 1.639],
  [20, 40, 1.714],
  [12, 45, 3.262],
  ['none', 60, 1.653],
])('gives the printed factor at %s ft and %s mph', (position, gustMph, factor) => {
  expect(assess(loadStructure(), { position, gustMph }).governing.factor).toBeCloseTo(factor, 3)
})
