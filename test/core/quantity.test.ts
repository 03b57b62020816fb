import { expect, it } from 'vitest'
import { parseQuantity, quantity } from '../../core/quantity.ts'

it.each([
  ['9.144 m', 'length', 30],
  ['30’', 'length', 30],
  ['18″', 'length', 1.5],
  ['30 FT.', 'length', 30],
  ['30\u00a0ft', 'length', 30],
  ['13.4112 M/S', 'speed', 30],
  ['26 kt', 'speed', 29.92],
  ['1 tonne', 'weight', 2204.62],
  ['1 kN', 'weight', 224.81],
  ['1 m²', 'area', 10.76],
  ['16 sq ft', 'area', 16],
  ['1 kN·m', 'moment', 737.56],
  ['3 kip-ft', 'moment', 3000],
  ['1 kPa', 'pressure', 20.89],
  ['1 ksi', 'pressure', 144_000],
  ['1 kN/m^3', 'weight per volume', 6.37],
  ['1 kg/m', 'weight per length', 0.67],
  ['41.62 cm⁴', 'moment of inertia', 1],
  ['45°', 'angle', 45],
  ['1.5 min', 'duration', 90_000],
])('reads %s', (text, dimension, value) => {
  expect(parseQuantity(text, dimension)).toBeCloseTo(value, 2)
})

it.each([
  '30',
  30,
  '',
  'ft',
  '30 mph',
  '30 ft 6 in',
  `30'6"`,
  '30-35 ft',
  '1.2.3 ft',
  '1 800 ft',
  '1/2 in',
  null,
])('refuses %j as a length', (text) =>
  expect(() => parseQuantity(text, 'length')).toThrow(/expected a length with its unit/),
)

it('refuses a comma, which can be read two ways', () => {
  expect(() => parseQuantity('1,800 lb', 'weight')).toThrow(/comma/)
})

it('allows zero in a file only where asked', () => {
  expect(quantity('area').safeParse('0 ft2').error.message).toContain('expected an area above zero')
  expect(quantity('area', { zero: true }).parse('0 ft2')).toBe(0)
})
