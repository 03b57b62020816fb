import fc from 'fast-check'
import { expect, test } from 'vitest'
import { GustWindow } from '../../core/gust.ts'

const RATES_HZ = [1, 2, 4, 5, 8, 10, 16, 20, 32]

function gustsOf(samples: number[][]) {
  const window = new GustWindow()
  return samples.map(([atMs, mph]) => window.add(atMs, mph))
}

/** A minute of samples. Each stands for the time before it, and `arrival` says when it gets here. */
const sampled = (hz: number, mphAt: (ms: number) => number, arrival = (ms: number) => ms) =>
  Array.from({ length: 60 * hz }, (_, i) => [arrival(((i + 1) * 1000) / hz), mphAt(((i + 0.5) * 1000) / hz)])

const burst = (lengthMs: number) => (ms: number) => (ms > 20_000 && ms < 20_000 + lengthMs ? 40 : 10)

test.each(RATES_HZ)('at %d Hz a 3-second burst counts in full and a 1-second burst by a third', (hz) => {
  expect(Math.max(...gustsOf(sampled(hz, burst(3000))))).toBeCloseTo(40, 6)
  expect(Math.max(...gustsOf(sampled(hz, burst(1000))))).toBeCloseTo(20, 6)
})

test.each(RATES_HZ)('at %d Hz a wave is damped as the integral of a sine says', (hz) => {
  const gusts = gustsOf(sampled(hz, (ms) => 30 + 10 * Math.cos((2 * Math.PI * (ms - 6500)) / 12_000)))
  // Over a quarter period about its crest, a sine's mean is sin(π/4) / (π/4) of its height.
  expect(Math.max(...gusts.slice(4 * hz))).toBeCloseTo(39.003, hz === 1 ? 0 : 1)
})

test('jitter of up to 40 ms moves the peak of a 30 mph step by no more than its share of the window', () => {
  fc.assert(
    fc.property(fc.constantFrom(...RATES_HZ), fc.infiniteStream(fc.nat(40)), (hz, delays) => {
      let lastMs = 0
      const arrival = (ms: number) => (lastMs = Math.max(lastMs, ms + delays.next().value))
      const peak = Math.max(...gustsOf(sampled(hz, burst(3000), arrival)))
      expect(peak).toBeGreaterThan(40 - (30 * 80) / 3000)
      expect(peak).toBeLessThan(40.000001)
    }),
    { numRuns: 40 },
  )
})

test('samples delivered in batches count equally', () => {
  // At 32 Hz the first of each eight is 8 mph and the rest are 40, so the mean is 36.
  const samples = sampled(
    32,
    (ms) => (ms % 250 < 31 ? 8 : 40),
    (ms) => Math.ceil(ms / 250) * 250,
  )
  expect(gustsOf(samples).at(-1)).toBeCloseTo(36, 6)
})

test('a crowd of samples does not outweigh a long one', () => {
  const crowd = Array.from({ length: 100 }, (_, i) => [2010 + 10 * i, 0])
  expect(gustsOf([[0, 30], [2000, 30], ...crowd]).at(-1)).toBeCloseTo(20, 6)
})

test('a sample after a silence, or after a step back in time, stands alone', () => {
  expect(
    gustsOf([
      [0, 5],
      [1000, 5],
      [9000, 45],
    ]).at(-1),
  ).toBe(45)
  expect(
    gustsOf([
      [8000, 5],
      [9000, 5],
      [100, 45],
    ]).at(-1),
  ).toBe(45)
})

test('the gust always lies within the speeds given', () => {
  const steps = fc.array(fc.tuple(fc.nat(4000), fc.integer({ min: 10, max: 90 })), { minLength: 1 })
  fc.assert(
    fc.property(steps, (gaps) => {
      let atMs = 0
      for (const gust of gustsOf(gaps.map(([gapMs, mph]) => [(atMs += gapMs), mph])))
        expect(Math.abs(gust - 50)).toBeLessThan(40.000001)
    }),
  )
})
