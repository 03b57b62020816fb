import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { outlookGustMph, updateOutlook } from '../../core/outlook.ts'

const MINUTE = 60_000

/** The outlook after each of some [ms, mph] readings. */
function run(readings) {
  let outlook = null
  return readings.map(([atMs, mph]) => outlookGustMph((outlook = updateOutlook(outlook, mph, atMs))))
}

const every = (stepMs, gusts, fromMs = 0) => gusts.map((mph, index) => [fromMs + index * stepMs, mph])
const repeat = (gusts, times) => Array(times).fill(gusts).flat()

/** Wind at 4 Hz with a given mean and standard deviation, and eddies of about 8 seconds. */
function turbulence(meanMph, sdMph, minutes, seed) {
  const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647
  const memory = Math.exp(-0.25 / 8)
  let eddy = 0
  return Array.from({ length: minutes * 240 }, () => {
    const normal = Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform())
    eddy = memory * eddy + Math.sqrt(1 - memory ** 2) * normal
    return Math.max(0, meanMph + sdMph * eddy)
  })
}

const peaks = (gusts, size) =>
  Array.from({ length: gusts.length / size }, (_, i) => Math.max(...gusts.slice(i * size, (i + 1) * size)))

describe('the outlook', () => {
  it.each([250, 1000, MINUTE, 10 * MINUTE])('expects a constant wind to stay, read every %i ms', (stepMs) => {
    for (const mph of [0, 19.9, 28, 29])
      expect(new Set(run(every(stepMs, Array(3000).fill(mph))))).toEqual(new Set([mph]))
  })

  it.each([11111, 222222, 3333333, 44444444])(
    'stays under 30 mph in mild turbulence about 20 (seed %i)',
    (seed) => {
      expect(Math.max(...run(every(250, turbulence(20, 1.5, 120, seed))))).toBeLessThan(30)
    },
  )

  it('warns of 30 mph in a wind that gusts unevenly to 27', () => {
    expect(run(every(MINUTE, repeat([20, 27, 22, 19, 26], 8))).at(-1)).toBeGreaterThan(30)
  })

  it('warns five minutes before a wind that builds by half a mph a minute passes 30', () => {
    const gusts = [...Array(30).fill(15), ...Array.from({ length: 31 }, (_, minute) => 15.5 + minute / 2)]
    expect(gusts.at(-1)).toBe(30.5)
    expect(Math.min(...run(every(MINUTE, gusts)).slice(-6))).toBeGreaterThan(30)
  })

  it('stops warning once a rise has settled', () => {
    expect(run(every(MINUTE, [...Array(30).fill(10), ...Array(11).fill(28)])).at(-1)).toBe(28)
  })

  it('stops warning once a storm has passed', () => {
    const gusts = [...repeat([35, 55, 42], 10), ...repeat([6, 10, 8], 4)]
    expect(run(every(MINUTE, gusts)).at(-1)).toBeLessThan(20)
  })

  it('stays within 15 mph of the last five minutes after a downburst', () => {
    const gusts = [...Array(20).fill(10), 38, 50, 60, 80, 75, 68, 58, 52, 45, 40, 39, 39, 38, 38]
    expect(run(every(MINUTE, gusts)).at(-1)).toBeLessThanOrEqual(45 + 15)
  })

  it('is about the same at 4 Hz, at 1 Hz and from one-minute peaks', () => {
    const wind = turbulence(20, 4, 120, 777777)
    const slow = run(every(MINUTE, peaks(wind, 240)))
    for (const hz of [4, 1]) {
      const fast = run(every(1000 / hz, peaks(wind, 4 / hz)))
      const differences = slow.map((mph, minute) => Math.abs(mph - fast[(minute * 60 + 57) * hz]))
      expect(differences.reduce((sum, mph) => sum + mph) / slow.length).toBeLessThan(0.5)
    }
  })

  it('takes each reading of a one-minute sensor as its own minute, though they come early and late', () => {
    const readings = every(MINUTE, repeat([20, 27, 22, 19, 26], 8))
    expect(run(readings.map(([atMs, mph], i) => [atMs + [0, -900, 700][i % 3], mph]))).toEqual(run(readings))
  })

  it('does not take a gap for calm', () => {
    const before = every(MINUTE, repeat([20, 27, 22, 19, 26], 8))
    const resumed = (minute) => run([...before, ...every(MINUTE, [20, 27, 22], minute * MINUTE)])
    expect(resumed(55)).toEqual(resumed(40))
  })

  it.each([
    ['a long silence', 100 * MINUTE],
    ['a clock that starts again', 0],
  ])('starts afresh after %s', (_, atMs) => {
    expect(run([...every(MINUTE, repeat([20, 40], 10)), [atMs, 12]]).at(-1)).toBe(12)
  })

  it('is never below the gust now, and is small JSON that is never changed in place', () => {
    const gapMs = fc.oneof(fc.nat(2000), fc.nat(3 * MINUTE), fc.integer({ min: -MINUTE, max: 40 * MINUTE }))
    const readings = fc.array(fc.tuple(gapMs, fc.nat(2500)), { size: 'medium' })
    fc.assert(
      fc.property(readings, (steps) => {
        let outlook = null
        let atMs = 0
        for (const [afterMs, tenths] of steps) {
          const saved = JSON.stringify(outlook)
          const next = updateOutlook(outlook, tenths / 10, (atMs += afterMs))
          expect(JSON.stringify(outlook)).toBe(saved)
          expect(updateOutlook(JSON.parse(saved), tenths / 10, atMs)).toEqual(next)
          expect(saved.length).toBeLessThan(400)
          expect(outlookGustMph(next)).toBeGreaterThanOrEqual(tenths / 10)
          expect(outlookGustMph(next)).toBeLessThanOrEqual(250)
          outlook = next
        }
      }),
    )
  })
})
