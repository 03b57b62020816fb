import { expect, test } from 'vitest'
import { GustWindow } from '../../core/gust.ts'
import { createWind } from '../../sim/wind.ts'

function speeds(options, lengthMs: number) {
  const wind = createWind(options)
  return Array.from({ length: lengthMs / 250 }, (_, i) => wind(i * 250)?.speedMph)
}
function gusts(all: number[]) {
  const window = new GustWindow()
  return all.map((mph, i) => window.add(i * 250, mph))
}
const mean = (all: number[]) => all.reduce((a, b) => a + b) / all.length

test('a seed gives the same wind each time, and another seed another', () => {
  const [first, again, other] = [7, 7, 8].map((seed) => speeds({ scenario: 'steady', seed }, 10_000))
  expect(again).toEqual(first)
  expect(other).not.toEqual(first)
})

test("an hour of steady wind keeps its mean and has about the Durst curve's gust factor of 1.52", () => {
  const hours = [1, 2, 3, 4].map((seed) => speeds({ scenario: 'steady', speedMph: 25, seed }, 3_600_000))
  for (const hour of hours) expect(mean(hour)).toBeCloseTo(25, 0)
  expect(Math.abs(mean(hours.map((hour) => Math.max(...gusts(hour)) / 25)) - 1.52)).toBeLessThan(0.12)
})

test('with no turbulence the speed is as given', () => {
  expect(new Set(speeds({ scenario: 'steady', speedMph: 32, turbulence: 0 }, 10_000))).toEqual(new Set([32]))
})

test.each([180_000, 40_000])(
  'a storm of %d ms holds each step of the reference plan in turn, then dies down',
  (durationMs) => {
    for (let seed = 1; seed <= 25; seed++) {
      const all = gusts(speeds({ scenario: 'storm', durationMs, seed }, durationMs + 5000))
      let peak = 0
      const steps = all.map(
        (mph) => [20, 30, 35, 40, 45, 50].filter((limit) => (peak = Math.max(peak, mph)) > limit).length,
      )
      for (const step of [0, 1, 2, 3, 4, 5, 6])
        expect(steps.filter((held) => held === step).length * 250).toBeGreaterThan(durationMs / 14)
      expect(peak).toBeLessThan(60)
      expect(all.at(-1)).toBeLessThan(15)
    }
  },
)

test('an afternoon builds', () => {
  const all = speeds({ scenario: 'building' }, 1_800_000)
  expect(mean(all.slice(-1200))).toBeGreaterThan(2 * mean(all.slice(0, 1200)))
})

test('a gust front triples the wind within ten seconds', () => {
  const all = speeds({ scenario: 'gust-front' }, 180_000)
  expect(mean(all.slice(4 * 62, 4 * 82))).toBeGreaterThan(3 * mean(all.slice(0, 4 * 52)))
})

test('a dropout is silence, not calm, and the sensor comes back', () => {
  const wind = createWind({ scenario: 'dropout' })
  expect([30_000, 50_000, 70_000].map((ms) => wind(ms) && wind(ms).speedMph > 0)).toEqual([true, null, true])
})
