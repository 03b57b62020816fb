import { describe, expect, it } from 'vitest'
import { asksFor, read } from './read.ts'

const stamped = (stamps: string[], options = {}, heading = 'time') =>
  read([`${heading};gust_mph`, ...stamps.map((stamp, i) => `${stamp};${i + 1}`)], options)

describe('times', () => {
  it.each([
    '2026-06-13T14:05:00Z',
    '2026-06-13 09:05:00.000-05:00',
    '2026-06-13T19:35:00+0530',
    '2026-06-13 14:05:00 UTC',
    '2026-06-13 10:05 EDT',
    '2026-06-13_14:05',
    '2026/6/13 2:05 p.m.',
    '6/13/26 2:05p',
    '13/06/2026 14:05',
    '13.06.2026, 14.05.00',
    '13-Jun-26 14:05',
    'Jun 13, 2026 2:05:00 PM',
    'Sat, 13 Jun 2026 14:05:00 GMT',
    'Sat Jun 13 14:05:00 2026',
    'Sat Jun 13 2026 09:05:00 GMT-0500 (Central Daylight Time)',
    '13 juin 2026 14:05',
    '14:05 13/06/2026',
    '2026年6月13日 14:05',
    '20260613T140500Z',
    '202606131405',
    '202606131405.0',
    '1781359500',
    '1781359500000',
    '46186.586805556',
  ])('reads %s', async (stamp) => {
    expect((await stamped([stamp])).times).toEqual(['2026-06-13T14:05:00'])
  })

  it('puts 12 AM at midnight, 12 PM at noon and 24:00 on the next day', async () => {
    const { times } = await stamped([
      '2026-06-13 12:00:00 AM',
      '2026-06-13 12:00:00 PM',
      '2026-06-13 24:00:00',
    ])
    expect(times).toEqual(['2026-06-13T00:00:00', '2026-06-13T12:00:00', '2026-06-14T00:00:00'])
  })

  it('skips a time that does not exist or is cut short', async () => {
    const good = [
      '2026-02-28 10:00:00',
      '2026-02-28 10:00:01',
      '2026-02-28 10:00:02',
      '2026-02-28 10:00:03',
      '2026-02-28 10:00:04',
    ]
    const log = await stamped([
      ...good,
      '2026-02-30 10:00:00',
      '2026-02-28 25:00:00',
      '2026-02-28 10:00:71',
      '',
    ])
    expect(log).toMatchObject({ readings: 5, skips: { 'unreadable time': 4 } })
  })

  it('does not take a figure in thousands for a date', async () => {
    await expect(read(['pressure,gust_mph', '"1,020.9",3', '"1,020.7",4'])).rejects.toMatchObject(
      asksFor('interval'),
    )
  })

  it('skips a row of totals under dates that are all digits', async () => {
    const log = await stamped(['202606131400', '202606131410', '202606131420', '607818394230'])
    expect(log).toMatchObject({ gusts: [1, 2, 3], skips: { 'unreadable time': 1 } })
  })

  it('carries times of day through midnight', async () => {
    const log = await stamped(['23:59:00', '00:00:00', '00:01:00'])
    expect(log).toMatchObject({ hasClock: false, intervalMs: 60_000, gusts: [1, 2, 3] })
  })

  it.each([
    ['millis', 5],
    ['Time (s)', 5000],
    ['elapsed_min', 300_000],
  ])('takes the unit of %s', async (heading, intervalMs) => {
    expect(await stamped(['0', '5', '10'], {}, heading)).toMatchObject({ intervalMs, warnings: [] })
  })

  it('says when it takes a bare count as seconds', async () => {
    expect((await stamped(['0', '1', '2'])).warnings.join()).toMatch(/taken as seconds/)
    expect((await stamped(['0', '1', '2'], { intervalMs: 60_000 })).intervalMs).toBe(60_000)
  })

  it('quotes a time that it cannot read', async () => {
    await expect(stamped(['teatime', 'later'])).rejects.toThrow(/"teatime" in column "time"/)
  })
})

describe('day and month', () => {
  it('are asked for where nothing settles them', async () => {
    const stamps = ['01/02/2026 10:00', '01/02/2026 10:01']
    await expect(stamped(stamps)).rejects.toMatchObject(asksFor('date-order'))
    expect((await stamped(stamps, { dateOrder: 'dmy' })).times[0]).toBe('2026-02-01T10:00:00')
    expect((await stamped(stamps, { dateOrder: 'mdy' })).times[0]).toBe('2026-01-02T10:00:00')
  })

  it('are settled by rows that run through midnight', async () => {
    expect((await stamped(['01/02/2026 23:59', '02/02/2026 00:00'])).times[0]).toBe('2026-02-01T23:59:00')
    expect((await stamped(['01/02/2026 23:59', '01/03/2026 00:00'])).times[0]).toBe('2026-01-02T23:59:00')
  })

  it('are settled by a day past the 12th, however far down', async () => {
    const lines = ['time,gust_mph', ...Array(5000).fill('01/02/2026 10:00,5'), '20/02/2026 10:00,5']
    expect((await read(lines)).times[0]).toBe('2026-02-01T10:00:00')
  })
})

describe('zones', () => {
  // Chicago's clocks went back at 02:00 on 1 November 2026, which was 07:00 UTC.
  const NIGHT = ['00:30', '01:00', '01:30', '01:00', '01:30', '02:00'].map((time) => `2026-11-01 ${time}`)
  const IN_UTC = ['05:30', '06:00', '06:30', '07:00', '07:30', '08:00'].map((time) => `2026-11-01T${time}:00`)

  it('follow the hour that comes twice, either way up', async () => {
    const zone = 'America/Chicago'
    expect(await stamped(NIGHT, { zone })).toMatchObject({
      times: IN_UTC,
      gusts: [1, 2, 3, 4, 5, 6],
      warnings: [],
    })
    expect(await stamped(NIGHT.toReversed(), { zone })).toMatchObject({
      times: IN_UTC,
      gusts: [6, 5, 4, 3, 2, 1],
    })
  })

  it('leave no gap where the clocks go forward', async () => {
    const { times } = await stamped(['2026-03-08 01:59', '2026-03-08 03:00'], { zone: 'America/Chicago' })
    expect(times).toEqual(['2026-03-08T07:59:00', '2026-03-08T08:00:00'])
  })

  it('are suggested, and no row is lost, where time turns back', async () => {
    const log = await stamped(NIGHT)
    expect(log.gusts.toSorted()).toEqual([1, 2, 3, 4, 5, 6])
    expect(log.warnings.join()).toMatch(/--zone/)
  })

  it("keep the file's own, and show times in the one given", async () => {
    const log = await stamped(['2026-06-13 14:00'], { zone: 'Europe/Paris' }, 'Time (UTC-5)')
    expect(log).toMatchObject({ times: ['2026-06-13T19:00:00'], timeZone: 'Europe/Paris' })
  })

  it('must exist', async () => {
    await expect(stamped(['2026-06-13 14:00'], { zone: 'Mars/Olympus' })).rejects.toMatchObject(
      asksFor('zone'),
    )
  })
})
