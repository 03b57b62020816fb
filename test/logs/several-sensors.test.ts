// Read as one, a windy sensor and a sheltered one would be averaged into a wind that never blew.
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { replayFile } from '../../cli/logs.ts'
import { loadSite } from '../../server/site/load.ts'
import { scratchFile } from '../support/scratch.ts'
import { read, readPath } from './read.ts'

const stamp = (ms) => new Date(Date.UTC(2026, 5, 13, 12) + ms).toISOString()
const sensorsOf = (log) => log.sensors.map(({ id }) => id).sort()
const each = (count, rowsAt) => Array.from({ length: count }, (_, i) => rowsAt(i)).flat()
const WINDY = 50

describe('sensors under a heading that says nothing', () => {
  it('are told apart, whatever their names, their number, their order and their clocks', async () => {
    const layout = fc.record({
      heading: fc.constantFrom('Position', 'Kran', 'Height (m)', 'x'),
      names: fc.constantFrom(['Roof', 'Gate', 'Pit', 'Tower'], ['10', '2', '30', '4']),
      count: fc.integer({ min: 2, max: 4 }),
      apartMs: fc.constantFrom(0, 0, 7, 200),
      shuffled: fc.boolean(),
      newestFirst: fc.boolean(),
    })
    await fc.assert(
      fc.asyncProperty(layout, async ({ heading, names, count, apartMs, shuffled, newestFirst }) => {
        const used = names.slice(0, count)
        const rows = each(150, (second) => {
          const turn = used.map((name, i) => {
            const mph = i === 0 ? WINDY : 4 * i + (second % 2)
            return `${stamp(1000 * second + apartMs * i)},${name},${mph}`
          })
          return shuffled && apartMs === 0 && (second * second) % 7 < 3 ? turn.reverse() : turn
        })
        const log = await read([`time,${heading},wind mph`, ...(newestFirst ? rows.reverse() : rows)])
        expect(sensorsOf(log)).toEqual(used.toSorted())
        expect(Math.max(...log.gusts)).toBe(WINDY)
      }),
      { numRuns: 40 },
    )
  })

  it('are told apart where one reports more often than the other', async () => {
    const rows = each(300, (i) => [
      `${stamp(250 * i)},a,${WINDY}`,
      ...(i % 4 === 0 ? [`${stamp(250 * i + 100)},b,5`] : []),
    ])
    expect(sensorsOf(await read(['time,tag,wind mph', ...rows]))).toEqual(['a', 'b'])
  })

  it.each([
    ['is far slower', 0, 30, 900],
    ['joins after the first lines', 700, 5, 900],
    ['joins after the first tens of thousands', 31_000, 5, 31_200],
  ])('are told apart where the windy one %s', async (_, fromS, everyS, seconds) => {
    const rows = each(seconds, (s) => [
      `${stamp(1000 * s)},pit,${3 + (s % 2)}`,
      ...(s >= fromS && s % everyS === 0 ? [`${stamp(1000 * s + 400)},roof,${WINDY}`] : []),
    ])
    const path = scratchFile('log.csv', ['time,where,wind mph', ...rows].join('\n'))
    const { peakGustMph, changes } = await replayFile(path, {}, loadSite().description)
    expect([peakGustMph, changes[0].time]).toEqual([WINDY, '2026-06-13T12:00:00Z'])
    expect((await readPath(path, { sensor: 'roof' })).readings).toBe((seconds - fromS) / everyS)
  })

  it('are told apart where one follows another through the same hours', async () => {
    const rows = ['10', '2', '30'].flatMap((level) =>
      each(600, (s) => `${stamp(1000 * s)},${level},${level}`),
    )
    const log = await read(['time,level,wind mph', ...rows])
    expect([sensorsOf(log), log.warnings]).toEqual([['10', '2', '30'], []])
  })

  it('are told apart where each sends five minutes at a time', async () => {
    const block = (name, mph, n) => each(300, (s) => `${stamp(1000 * (300 * n + s))},${name},${mph}`)
    const rows = each(3, (n) => [...block('roof', WINDY, n), ...block('pit', 5, n)])
    expect(sensorsOf(await read(['time,where,wind mph', ...rows]))).toEqual(['pit', 'roof'])
  })

  it('are told apart by name in a calm, when their winds are alike', async () => {
    const rows = each(4, (i) => ['Pier', 'Island'].map((name) => `${stamp(600_000 * i)},${name},0`))
    expect(sensorsOf(await read(['time,Automatic Weather Station,wind mph', ...rows]))).toEqual([
      'Island',
      'Pier',
    ])
  })

  it('are told apart within each station', async () => {
    const rows = each(20, (i) =>
      ['north', 'south'].flatMap((name) => [
        `${stamp(1000 * i)},${name},10,40`,
        `${stamp(1000 * i)},${name},2,9`,
      ]),
    )
    const lines = ['time,station,level,wind mph', ...rows]
    expect(sensorsOf(await read(lines))).toEqual(['north 10', 'north 2', 'south 10', 'south 2'])
    expect((await read(lines, { sensor: 'south 10' })).gusts).toEqual(Array(20).fill(40))
  })

  it('draw a warning where no column tells them apart', async () => {
    const rows = each(60, (i) => [`${stamp(1000 * i)},${WINDY}`, `${stamp(1000 * i)},5`])
    expect((await read(['time,wind mph', ...rows])).warnings.join()).toMatch(/two sensors took turns/)
  })
})

describe('one sensor stays one', () => {
  const mphAt = (i) => 20 + 10 * Math.sin(i / 9) + 3 * Math.sin(i * i)

  it.each([
    ['a count of the samples in each second', (i) => [stamp(1000 * Math.floor(i / 4)), i % 4]],
    ['a word for the strength of the wind', (i) => [stamp(1000 * i), mphAt(i) > 20 ? 'fresh' : 'light']],
    ['a number for it', (i) => [stamp(1000 * i), Math.floor(mphAt(i) / 2)]],
    ['the day of the week', (i) => [stamp(86_400_000 * i), 'MTWRFSU'[i % 7]]],
  ])('beside %s', async (_, cellsAt) => {
    const log = await read([
      'time,x,wind mph',
      ...each(400, (i) => [...cellsAt(i), mphAt(i).toFixed(1)].join()),
    ])
    expect(log.sensors).toHaveLength(1)
    expect(log.warnings.join()).not.toMatch(/two sensors/)
  })

  it('beside figures and words that wander as the weather does', async () => {
    const weather = fc.record({
      rows: fc.constantFrom(6, 15, 40, 150, 800),
      perStamp: fc.constantFrom(1, 1, 4),
      change: fc.constantFrom(0.01, 0.1, 0.5, 1),
      seed: fc.integer({ min: 1, max: 2 ** 30 }),
    })
    await fc.assert(
      fc.asyncProperty(weather, async ({ rows, perStamp, change, seed }) => {
        const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647
        let [mph, heat, wet] = [20, 200, false]
        const lines = each(rows, (i) => {
          mph = 20 + 0.8 * (mph - 20) + 8 * (random() - 0.5)
          if (random() < change) heat += Math.round(4 * (random() - 0.5))
          if (random() < change / 4) wet = !wet
          const cells = [heat / 10, wet ? 'wet' : 'dry', Math.round(mph / 5), mph.toFixed(1)]
          return [stamp(1000 * Math.floor(i / perStamp)), ...cells].join()
        })
        expect((await read(['time,a,b,c,wind mph', ...lines])).sensors).toHaveLength(1)
      }),
      { numRuns: 100 },
    )
  })
})
