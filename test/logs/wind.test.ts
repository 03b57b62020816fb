import { describe, expect, it } from 'vitest'
import { asksFor, read } from './read.ts'

const table = (header: string, ...rows: string[]) => [
  `time,${header}`,
  ...rows.map((row, i) => `2026-06-13 14:${String(i).padStart(2, '0')},${row}`),
]

describe('units', () => {
  it.each([
    ['windgustmph', 10],
    ['WindGustKPH', 6.2],
    ['wind_max_m_s', 22.4],
    ['wind_max_km_h', 6.2],
    ['Gust [m s-1]', 22.4],
    ['Gust (m s⁻¹)', 22.4],
    ['gust in miles per hour', 10],
    ['GUST_KTS', 11.5],
    ['Rafale (km/h)', 6.2],
    ['Air speed (ft/min)', 0.1],
    ['knots', 11.5],
  ])('reads the unit of %s', async (name, mph) => {
    expect((await read(table(name, '10', '10'))).gusts).toEqual([mph, mph])
  })

  it.each(['gust', 'Spd80mS', 'WS_80m_S', 'wind (furlongs)'])('asks for the unit of %s', async (name) => {
    await expect(read(table(name, '10'))).rejects.toMatchObject(asksFor('unit'))
    expect((await read(table(name, '10'), { unit: 'kt' })).gusts).toEqual([11.5])
  })

  it("does not lend a gust its neighbour's unit, or a title's", async () => {
    await expect(read(['Limit 30 mph', ...table('speed_mph,gust', '5,10')])).rejects.toMatchObject(
      asksFor('unit'),
    )
  })

  it('refuses a unit that the file contradicts', async () => {
    await expect(read(table('gust_kt', '10'), { unit: 'mph' })).rejects.toThrow(
      /is in kt, but --unit says mph/,
    )
  })

  it('stops where the unit changes under a second header', async () => {
    await expect(
      read([...table('gust_mph', '10', '11'), 'time,gust_ms', '2026-06-13 15:00,20']),
    ).rejects.toThrow(/Line 4.*headings/)
  })
})

describe('the choice of column', () => {
  it.each([
    'Gust direction (deg)',
    'Max Daily Gust (mph)',
    'Crosswind (mph)',
    'Wind Chill',
    'Wind Run',
    'Gust factor',
    'Wind speed std (mph)',
    'Min wind speed (mph)',
  ])('never takes %s for the wind', async (name) => {
    expect((await read(table(`${name},Wind (mph)`, '88,10'))).gusts).toEqual([10])
    await expect(read(table(name, '88'))).rejects.toMatchObject(asksFor('column'))
  })

  it('takes the highest sensor, and says so', async () => {
    const log = await read(table('Gust 20 ft (mph),Gust 10 m (mph),Gust 2 m (mph)', '1,2,3'))
    expect(log.gusts).toEqual([2])
    expect(log.notes.join()).toMatch(/"Gust 10 m \(mph\)" is the highest of 3/)
  })

  it('takes the same of two equal heights in any order or letter case, and names the other', async () => {
    const log = await read(table('GUST 10M SOUTH (MPH),GUST 10M NORTH (MPH),GUST 2M (MPH)', '1,2,3'))
    expect(log.gusts).toEqual([2])
    expect(log.notes.join()).toMatch(/SOUTH \(MPH\)" may have read more/)
  })

  it('says when it passes over an empty sensor', async () => {
    const log = await read(table('Gust 10 m (mph),Gust 2 m (mph)', ',3'))
    expect(log.notes.join()).toMatch(/empty in the first rows: "Gust 10 m/)
  })

  it('asks where nothing tells two gusts apart, and takes a name or a number', async () => {
    const lines = table('North gust (mph),South gust (mph)', '10,20')
    await expect(read(lines)).rejects.toMatchObject(asksFor('column'))
    for (const column of ['South gust (mph)', 'south_gust', '3'])
      expect((await read(lines, { column })).gusts).toEqual([20])
    await expect(read(lines, { column: 'East' })).rejects.toThrow(/"North gust \(mph\)", "South/)
  })

  it('takes either of one gust in two units', async () => {
    expect((await read(table('gust_kt,gust_mph', '10,11.5'))).gusts).toEqual([11.5])
  })

  it('refuses a direction even by name', async () => {
    await expect(
      read(table('wind_dir,gust_mph', '40,10'), { column: 'wind_dir', unit: 'mph' }),
    ).rejects.toThrow(/direction/)
  })

  it('reads a table with no headings by number', async () => {
    const lines = table('', '200,10', '200,20').slice(1)
    await expect(read(lines)).rejects.toMatchObject(asksFor('column'))
    expect((await read(lines, { column: '3', unit: 'mph' })).gusts).toEqual([10, 20])
  })

  it('counts the larger of mean and gust, and a mean whose gust is missing', async () => {
    const log = await read(table('speed_mph,gust_mph', '30,0', '40,', '10,15'))
    expect(log.gusts).toEqual([30, 40, 15])
    expect(log.warnings.join()).toMatch(/1 of 3 rows have no gust/)
  })

  it('warns of a log of means', async () => {
    const log = await read(table('speed_mph', '10', '12'))
    expect(log.basis).toBe('mean')
    expect(log.warnings.join()).toMatch(/only means/)
  })
})

describe('faults', () => {
  it('are never read as calm, and are counted by reason', async () => {
    const missing = ['', ' ', 'MM', '---', 'NAN', '#N/A', '-999', '99.0', '9999', '7999']
    const log = await read(
      table(
        'gust_ms,dir',
        ...['5', ...missing, 'ovf', '0x10', '1e', '-3', '200', '0'].map((cell) => `${cell},90`),
      ),
    )
    expect(log.gusts).toEqual([11.2, 0])
    expect(log.skipped).toEqual([
      { reason: 'no wind value', rows: 10, firstLine: 3 },
      { reason: 'unreadable wind value', rows: 3, firstLine: 13 },
      { reason: 'impossible wind value', rows: 2, firstLine: 16 },
    ])
    expect(log.warnings.join()).toMatch(/15 of 17 rows were skipped/)
  })

  it('do not include 99 km/h, which is a real wind', async () => {
    expect((await read(table('gust_kmh', '99.0'))).gusts).toEqual([61.5])
  })

  it('include a row whose cells have shifted', async () => {
    const log = await read(table('temp,gust_mph', '20,41', '20,5,42', '20,43'))
    expect(log).toMatchObject({ gusts: [41, 43], skips: { 'wrong number of cells': 1 } })
  })

  it('include a last row that was cut short', async () => {
    const log = await read(Buffer.from(table('gust_mph,dir', '41.5,90', '42.5,90', '4').join('\n')))
    expect(log).toMatchObject({ gusts: [41.5, 42.5], skips: { 'wrong number of cells': 1 } })
  })

  it('are quoted where nothing else is left', async () => {
    await expect(read(table('gust_mph', 'ERR', 'ERR'))).rejects.toThrow(/Line 2 .*unreadable wind value.*ERR/)
  })
})

describe('fast rows', () => {
  // At 4 Hz, a second of 40 mph among 10s has a 3-second mean of 20.
  const speeds = [...Array(20).fill(10), 40, 40, 40, 40, ...Array(20).fill(10)]
  const peakOf = ({ gusts }) => Math.max(...gusts)

  it('are averaged over 3 seconds', async () => {
    const log = await read(['elapsed_s,speed_mph', ...speeds.map((mph, i) => `${i / 4},${mph}`)])
    expect(log).toMatchObject({ basis: 'gust', intervalMs: 250, hasClock: false })
    expect(peakOf(log)).toBe(20)
  })

  it('give the same gusts when stamped in whole seconds, either way up', async () => {
    const rows = speeds.map(
      (mph, i) => `2026-06-13 14:00:${String(i >> 2).padStart(2, '0')},${mph + (i % 4)}`,
    )
    const exact = await read(['t_s,speed_mph', ...speeds.map((mph, i) => `${i / 4},${mph + (i % 4)}`)])
    for (const lines of [rows, rows.toReversed()])
      expect(await read(['time,speed_mph', ...lines])).toMatchObject({ gusts: exact.gusts, intervalMs: 250 })
  })

  it('are not averaged again where they are gusts', async () => {
    expect(peakOf(await read(['elapsed_s,gust_mph', ...speeds.map((mph, i) => `${i / 4},${mph}`)]))).toBe(40)
  })

  it('are not averaged across sensors', async () => {
    const rows = speeds.flatMap((mph, i) => [`${i / 4},a,${mph}`, `${i / 4},b,0`])
    expect(peakOf(await read(['elapsed_s,sensor,speed_mph', ...rows]))).toBe(20)
  })

  it('need an interval where they have no times', async () => {
    for (const [lines, options] of [
      [['speed_mph', ...speeds], {}],
      [speeds, { unit: 'mph' }],
    ]) {
      await expect(read(lines, options)).rejects.toMatchObject(asksFor('interval'))
      expect(peakOf(await read(lines, { ...options, intervalMs: 250 }))).toBe(20)
    }
  })
})

describe('sensors that share their rows and times', () => {
  const seconds = Array.from({ length: 10 }, (_, i) => `2026-06-13 14:00:0${i}`)

  it.each(['Location', 'mast', 'node_id', 'Channel', 'Serial Number', 'id'])(
    'are not averaged together when told apart by %s',
    async (name) => {
      const rows = seconds.flatMap((time) => [`${time},1,10`, `${time},2,48`])
      expect(Math.max(...(await read([`time,${name},speed_mph`, ...rows])).gusts)).toBe(48)
    },
  )

  it('are not seen in a column that numbers the rows', async () => {
    const log = await read(['time,id,speed_mph', ...seconds.map((time, i) => `${time},${i},10`)])
    expect(log.sensors).toHaveLength(1)
  })
})
