import { expect, it } from 'vitest'
import {
  caseACoefficient,
  caseCCoefficient,
  exposureCoefficient,
  trussCoefficient,
} from '../../../core/structures/asce7.ts'

it.each([
  ['B', 30, 0.7],
  ['C', 10, 0.85],
  ['C', 40, 1.04],
  ['D', 30, 1.16],
])("gives the standard's Kz for exposure %s at %s ft", (exposure, heightFt, kz) => {
  expect(exposureCoefficient(exposure, heightFt)).toBeCloseTo(kz, 2)
})

it.each([
  [0.01, 1, 1.8],
  [1, 1, 1.45],
  [60, 0.05, 1.95],
  [20, 0.3, 1.85],
  [3, 0.9, 1.475],
  [1, 0.8, 1.6],
])('reads Case A at B/s %s and s/h %s as %s', (aspect, clearance, cf) => {
  expect(caseACoefficient(aspect, clearance)).toBeCloseTo(cf, 9)
})

it.each([
  [2, 0.5, 0, (2.25 + 1.5) / 2],
  [2, 1, 0, (0.8 * (2.25 + 1.5)) / 2],
  [5, 0.5, 1, (0.75 * 3.1 + 2 + 1.45 + 2 * 1.05) / 5],
  [3, 0.5, 1, (2.6 + 1.7 + 1.15) / 3],
  [13, 0.5, 0, (4 + 2.6 + 2 + 1.5 + 1.35 + 5 * 0.9 + 3 * 0.55) / 13],
])('averages Case C at B/s %s, s/h %s and a return of %s depths', (aspect, clearance, corner, cf) => {
  expect(caseCCoefficient(aspect, clearance, corner)).toBeCloseTo(cf, 9)
})

it('has no Case C for a narrow sign', () => {
  expect(caseCCoefficient(1.9, 0.5)).toBeNull()
})

it('has a lower coefficient for triangular truss', () => {
  expect(trussCoefficient('triangle', 0.3)).toBeCloseTo(2.296 * 0.6159, 6)
})
