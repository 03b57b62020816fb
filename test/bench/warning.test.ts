import { writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { describe, expect, it } from 'vitest'
import { choose } from '../../bench/warning-choice.ts'
import { judge, leads, odds, prepare, score } from '../../bench/warning-score.ts'
import { lacks, recorded } from '../support/needs.ts'
import { start } from '../support/process.ts'
import { scratchDir } from '../support/scratch.ts'

/** 200 minutes at 20 mph, but for 31 mph at minute 100. */
const ONE_GUST = Array.from({ length: 200 }, (_, i) => ({ atMs: i * 60_000, gustMph: i === 100 ? 31 : 20 }))
const warning = (from, to) => ONE_GUST.map((_, minute) => (minute >= from && minute <= to ? 32 : 20))

function scoreOf(readings, expectedMph) {
  const trial = prepare(readings)
  return score([trial], [judge(trial, expectedMph)])
}

async function bench(...args) {
  const { exited, output } = start(process.execPath, [
    resolve(import.meta.dirname, '../../dist/bench/warning.js'),
    ...args,
  ])
  return { code: await exited, ...output }
}

describe('the warning score', () => {
  it('matches a case worked by hand', () => {
    // Minutes 60 to 69 are needless. The pre-alarm needs 20 × 1.51, which is needless for 140 minutes at the
    // 30 mph rating, and for the 30 minutes after the gust at each of the other two: 200 in all.
    expect(scoreOf(ONE_GUST, warning(60, 100))).toEqual({
      crossings: 1,
      warnedShare: 1,
      needlessMinutesPerCrossing: 10,
      needlessRatioToBaseline: 0.05,
    })
  })

  it.each([
    [95, 99, 1],
    [96, 100, 0],
    [90, 98, 0],
  ])('counts a warning from minute %i to %i as %i for a gust at 100', (from, to, share) => {
    expect(scoreOf(ONE_GUST, warning(from, to)).warnedShare).toBe(share)
  })

  it('counts no crossing soon after another, or after too little data', () => {
    expect(prepare(ONE_GUST.with(130, { atMs: 130 * 60_000, gustMph: 33 })).crossings).toHaveLength(1)
    expect(prepare(ONE_GUST.with(131, { atMs: 131 * 60_000, gustMph: 33 })).crossings).toHaveLength(2)
    expect(prepare(ONE_GUST.toSpliced(80, 6)).crossings).toHaveLength(0)
  })

  it('times the lead from the start of the unbroken warning', () => {
    expect(leads(ONE_GUST, warning(60, 100).with(92, 20))).toMatchObject([
      { ratingMph: 30, leadMs: 7 * 60_000 },
    ])
  })

  it('counts the minutes that a crossing followed within 15, and none after it', () => {
    // 32 mph is 1.07 times the 30 mph rating. Of minutes 60 to 99, those from 85 on come true.
    expect(odds(prepare(ONE_GUST), warning(60, 120))).toEqual([
      { minutes: 0, passed: 0 },
      { minutes: 0, passed: 0 },
      { minutes: 40, passed: 15 },
    ])
  })

  it('chooses for each log without looking at it', () => {
    const trials = [prepare(ONE_GUST), prepare(ONE_GUST)]
    const tallies = (...warned) => warned.map((count) => ({ warned: count, needlessMin: 5 }))
    const { chosen, folds, leftOut } = choose(trials, [
      { tuning: 'fits the first', tallies: tallies(1, 0) },
      { tuning: 'fits the second', tallies: tallies(0, 1) },
      { tuning: 'fits neither', tallies: tallies(0, 0) },
    ])
    expect(folds.map((fold) => fold.tuning)).toEqual(['fits the second', 'fits the first'])
    expect([chosen, leftOut.warnedShare]).toEqual(['fits the first', 0])
  })
})

describe('the warning benchmark', () => {
  it('scores a folder, and names what it could not read', async () => {
    const dir = scratchDir()
    const rows = ONE_GUST.map(({ atMs, gustMph }) => `${new Date(1.7e12 + atMs).toISOString()},${gustMph}`)
    writeFileSync(join(dir, 'site.csv'), ['time,gust_mph', ...rows].join('\n'))
    writeFileSync(join(dir, 'notes.txt'), 'Recorded on the roof.\n')
    const { code, stdout, stderr } = await bench(dir, '--json')
    expect([code, JSON.parse(stdout)]).toMatchObject([0, { crossings: 1, warnedShare: 0 }])
    expect(stderr).toMatch(/Skipped .*notes\.txt/)
  })

  it('refuses a folder with no logs', async () => {
    expect(await bench(scratchDir())).toMatchObject({ code: 2, stderr: 'No log could be read.\n' })
  })

  it.skipIf(lacks('recordings'))(
    'finds 85% of crossings warned at Dallas, with at most 0.8 of the needless warning of a pre-alarm',
    async () => {
      const result = JSON.parse((await bench(recorded('asos'), '--json')).stdout)
      expect(result.warnedShare).toBeGreaterThanOrEqual(0.85)
      expect(result.needlessRatioToBaseline).toBeLessThanOrEqual(0.8)
    },
    120_000,
  )
})
