import { describe, expect, it } from 'vitest'
import { replayFile } from '../../../cli/logs.ts'
import { trace } from '../../../server/replay/run.ts'
import { loadSite } from '../../../server/site/load.ts'
import { openLog } from '../../../logs/index.ts'
import { loadStructure } from '../../../system/structure-file.ts'
import { scratchFile } from '../../support/scratch.ts'

const site = loadSite().description
const at = (minute: number) => new Date(Date.UTC(2026, 5, 13, 12, minute)).toISOString().replace('.000', '')
/** A gust a minute; a null is a minute with no row. */
const logOf = (gusts: (number | null)[]) =>
  scratchFile(
    'log.csv',
    ['time,gust_mph', ...gusts.flatMap((mph, i) => (mph === null ? [] : `${at(i)},${mph}`))].join('\n'),
  )
const replay = (gusts: (number | null)[]) => replayFile(logOf(gusts), {}, site)
/** Wind that moves about under this gust, as real wind does. */
const times = (count: number, mph: number | null) =>
  Array.from({ length: count }, (_, i) => (mph === null ? null : mph - ((i + 1) % 2)))
const steps = ({ changes }) =>
  changes.map(({ time, stage, requiredHeightFt }) => [time, stage, requiredHeightFt])

describe('a replay', () => {
  it('goes up at once, and down 30 minutes after the gust', async () => {
    const summary = await replay([10, 10, 32, ...times(40, 10)])
    expect(steps(summary)).toEqual([
      [at(0), 'normal', 30],
      [at(2), 'lower', 25],
      [at(32), 'normal', 30],
    ])
    expect(summary).toMatchObject({
      readings: 43,
      skipped: 0,
      peakGustMph: 32,
      peakAt: at(2),
      highestStage: 'lower',
      lowestHeightFt: 25,
    })
    expect(summary.orders.map(({ durationS }) => durationS / 60)).toEqual([12, 30])
  })

  it.each([
    [47, ['all-clear']],
    [55, ['inspection', 'all-clear']],
  ])('after %i mph assumes %j, no sooner than the rules allow', async (mph, assumed) => {
    const { changes } = await replay([10, mph, ...times(40, 10)])
    expect(changes.at(-1)).toMatchObject({ time: at(31), stage: 'normal', assumed })
  })

  it('says what the plan would have cost, and what the first recipient would have been told', async () => {
    const { cost, messages } = await replay([10, 10, 32, ...times(39, 10), 47, ...times(40, 10)])
    expect(cost).toEqual({ orders: 2, loweredMin: 30, stoppedMin: 30 })
    const told = messages.map(({ time, text }) => [time, text.split(':')[0]])
    expect(told).toContainEqual([at(2), 'LOWER SCREEN TO 25 FT'])
    expect(told).toContainEqual([at(42), expect.stringMatching(/^EVACUATE/)])
    // They answered and acted in time, so nothing was repeated or chased.
    expect(told.filter(([, headline]) => /^(LOWER|EVACUATE)|NOT LOWERED/.test(headline))).toHaveLength(2)
  })

  it('under `unless_done` lists what the wind alone calls for, and the messages of a crew that did the work', async () => {
    const structure = loadStructure('examples/stage-roof.yaml')
    const roof = { ...site, structures: [{ ...site.structures[0], structure }] }
    // 30 mph is 13.4 m/s, which strips the stage. 40 mph is 17.9, which clears a stage that is not stripped.
    const { changes, messages } = await replayFile(logOf([10, 30, ...times(8, 10), 40, 10]), {}, roof)
    expect(changes.map(({ time, level }) => [time, level])).toEqual([
      [at(0), null],
      [at(1), 'Strip the stage'],
      [at(10), 'Everyone off the stage'],
    ])
    const headlines = messages.map(({ text }) => text.split(':')[0])
    expect(headlines.filter((each) => !each.startsWith('Expect'))).toEqual(['Strip the stage'])
  })

  it('sends an outlook once its odds are worth it, however long they were not', async () => {
    const swinging = (minutes, lowMph, highMph) =>
      Array.from({ length: minutes }, (_, i) => (i % 2 ? highMph : lowMph))
    const gusts = [...swinging(40, 14, 17), ...swinging(20, 8, 19.5)]
    const { messages } = await replay(gusts)
    const lines = []
    for await (const batch of trace(await openLog(logOf(gusts)), site)) lines.push(...batch)
    const [advised, likely] = [20, 24].map((mph) => lines.findIndex((line) => line.expectedGustMph >= mph))
    expect(advised).toBeLessThan(likely - 10)
    expect(messages.map(({ time }) => time)).toEqual([at(likely)])
  })

  it('holds the order through a gap, and reports the gap', async () => {
    const summary = await replay([10, 10, 32, ...times(119, null), ...times(40, 10)])
    expect(steps(summary).at(-1)).toEqual([at(152), 'normal', 30])
    expect(summary.gaps).toEqual([{ time: at(2), durationS: 7200 }])
    expect(summary.orders.at(-1).durationS).toBe(1800)
    expect(summary.warnings.join()).toMatch(/no wind data for 2 h, in one gap/)
  })

  it('counts a warning from when the outlook passed the limit', async () => {
    const gusts = Array.from({ length: 120 }, (_, i) => 12 + i / 5 + (i % 3))
    const lines = []
    for await (const batch of trace(await openLog(logOf(gusts)), site)) lines.push(...batch)
    const foreseen = lines.findIndex(({ expectedGustMph }) => expectedGustMph > 35)
    const crossed = gusts.findIndex((mph) => mph > 35.05)
    expect(foreseen).toBeLessThan(crossed)
    const { changes } = await replay(gusts)
    expect(changes.at(-1)).toMatchObject({
      time: at(crossed),
      requiredHeightFt: 20,
      warnedS: 60 * (crossed - foreseen),
    })
  })

  it('claims no warning of a gust out of calm air, or across a gap', async () => {
    expect((await replay([...times(40, 5), 42])).changes.at(-1).warnedS).toBeNull()
    const gusty = Array.from({ length: 40 }, (_, i) => (i % 2 ? 29.5 : 22))
    expect((await replay([...gusty, 31])).changes.at(-1).warnedS).toBeGreaterThan(0)
    expect((await replay([...gusty, ...times(120, null), 31])).changes.at(-1).warnedS).toBeNull()
  })

  it('lets the worst sensor govern', async () => {
    const rows = [0, 1, 2].flatMap((i) => [`${at(i)},tower,${10 + 13 * i}`, `${at(i)},gate,5`])
    const summary = await replayFile(
      scratchFile('log.csv', ['time,sensor,gust_mph', ...rows].join('\n')),
      {},
      site,
    )
    expect(summary).toMatchObject({ peakGustMph: 36, lowestHeightFt: 20 })
  })

  it('says which sensor stopped, and so keeps its order standing', async () => {
    const rows = Array.from({ length: 71 }, (_, i) => [
      `${at(i)},gate,${5 + (i % 3)}`,
      ...(i <= 10 ? [`${at(i)},tower,${31 + (i % 2)}`] : []),
    ])
    const text = ['time,sensor,gust_mph', ...rows.flat()].join('\n')
    const summary = await replayFile(scratchFile('log.csv', text), {}, site)
    expect(summary.changes.at(-1).requiredHeightFt).toBe(25)
    expect(summary.warnings).toEqual([expect.stringMatching(/^"tower" stops 60 min before the log does/)])
  })

  it.each([
    ['an early gust written last', '100.5,tower,48', 100.5],
    ['a sensor that comes in late', '40001,gate,48', 40_001],
  ])('of a long log does not miss %s', async (_, last, atS) => {
    const rows = Array.from({ length: 40_000 }, (_, i) => `${i},tower,${10 + (i % 2)}`)
    const path = scratchFile('log.csv', ['elapsed_s,sensor,gust_mph', ...rows, last].join('\n'))
    const { changes, readings } = await replayFile(path, {}, site)
    expect(readings).toBe(40_001)
    expect(changes[1]).toMatchObject({
      stage: 'evacuate',
      time: expect.toSatisfy((time) => Date.parse(time) === atS * 1000),
    })
  })

  it('warns of a sensor stuck on zero', async () => {
    expect((await replay([8, ...Array(121).fill(0)])).warnings.join()).toMatch(
      /stuck.* not believed for 1 h 59 min/,
    )
  })

  it('says how the log was read', async () => {
    const { notes } = await replay([10, 11, -5, 12])
    expect(notes).toEqual(
      expect.arrayContaining([
        'Columns: time "time", gust "gust_mph"',
        'Unit: mph',
        'Interval: 60 s',
        'Skipped: 1 row, impossible wind value (line 4)',
        expect.stringMatching(/^Zone: UTC/),
      ]),
    )
  })
})

describe('a replay against a limit on the 10-minute mean', () => {
  const structure = loadStructure('examples/stage-roof.yaml')
  const roof = { ...site, structures: [{ ...site.structures[0], structure }] }
  // It strips the stage at a mean over 9.5 m/s. Ten minutes at 10 m/s, out of 4 m/s, pass that only in their last.
  const speedAt = (minute) => (minute > 20 && minute <= 30 ? 10 : 4)
  const meanAt = (minute, minutes) =>
    Array.from({ length: minutes }, (_, back) => speedAt(minute - back)).reduce((a, b) => a + b) / minutes
  const play = (heading, minutes) => {
    const rows = Array.from({ length: 45 }, (_, i) => `${at(i)},${meanAt(i, minutes)},${10 + (i % 2) / 2}`)
    return replayFile(scratchFile('log.csv', [`time,${heading},gust m/s`, ...rows].join('\n')), {}, roof)
  }

  it.each([
    ['speed m/s', 1, 30],
    // Nine of these span the ten minutes, and a minute early they come to (7 + 8 × 10) / 9 = 9.67.
    ['2-minute mean speed m/s', 2, 29],
    ['10 Min Avg Wind Speed (m/s)', 10, 30],
  ])('gives the order on time from a column headed %s', async (heading, minutes, minute) => {
    const { changes, warnings } = await play(heading, minutes)
    expect(changes[1]).toMatchObject({ time: at(minute), level: 'Strip the stage' })
    expect(warnings).toEqual([])
  })

  it('warns where the log has only longer means', async () => {
    const { warnings } = await play('1 hour mean speed m/s', 60)
    expect(warnings.join()).toMatch(/mean of 10 min, but each speed in the log stands for (1 h|60 min)/)
  })
})
