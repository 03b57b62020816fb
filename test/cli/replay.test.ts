import { resolve } from 'node:path'
import { describe, expect, it, vi } from 'vitest'
import { lacks, recorded } from '../support/needs.ts'
import { runHwap, startHwap } from '../support/process.ts'
import { scratchFile } from '../support/scratch.ts'

const SAMPLE = resolve(import.meta.dirname, '../../examples/evening-storm.csv')

describe('hwap replay', () => {
  it('prints a timeline, a summary and how the log was read', async () => {
    const { code, stdout } = await runHwap(['replay', SAMPLE])
    expect(code).toBe(0)
    expect(stdout).toMatch(/2026-06-13 18:12:00 +45.3 mph +EVACUATE +(warned|no warning)/)
    expect(stdout).toMatch(/18:48:00 .* all-clear assumed/)
    expect(stdout).toMatch(/Peak gust +46.4 mph at 2026-06-13 18:18:00/)
    expect(stdout).toMatch(/gust "gust_mph"[^]*Unit: mph[^]*Zone: UTC-5[^]*Interval: 60 s[^]*Skipped: none/)
  })

  it("gives the peak in the log's own unit as it was logged", async () => {
    const log = scratchFile('log.csv', 'time,gust (km/h)\n2026-06-13T19:00Z,12\n2026-06-13T19:01Z,39\n')
    expect((await runHwap(['replay', log])).stdout).toMatch(/Peak gust +24.2 mph \(39.0 km\/h\)/)
  })

  it("words its messages in the structure's units, where no site is given", async () => {
    const roof = resolve(SAMPLE, '../stage-roof.yaml')
    const { stdout } = await runHwap(['replay', SAMPLE, '--structure', roof, '--json'])
    const texts = JSON.parse(stdout)
      .messages.map(({ text }) => text)
      .join()
    expect(texts).toContain('m/s')
    expect(texts).not.toContain('mph')
  })

  it('keeps standard output to JSON with --json', async () => {
    const { stdout, stderr } = await runHwap(['replay', SAMPLE, '--json'])
    expect(JSON.parse(stdout)).toMatchObject({
      readings: 150,
      skipped: 0,
      peakGustMph: 46.4,
      peakAt: '2026-06-13T18:18:00-05:00',
      highestStage: 'evacuate',
      lowestHeightFt: 12,
      warnings: [],
    })
    expect(stderr).toMatch(/Unit: mph/)
  })

  it("says that the log is not scaled as the site's low sensor would be", async () => {
    const site = scratchFile('site.yaml', 'sensors: [{ id: tower, height: 6 ft }]')
    const { stdout } = await runHwap(['replay', SAMPLE, '--site', site])
    expect(stdout).toMatch(/Warning: The log is not scaled for height.*"tower".*by 1\.192/)
  })

  it('prints a line a reading with --trace', async () => {
    const lines = (await runHwap(['replay', SAMPLE, '--trace'])).stdout.trim().split('\n')
    expect(lines).toHaveLength(150)
    expect(JSON.parse(lines[72])).toEqual({
      time: '2026-06-13T23:12:00.000Z',
      gustMph: 45.3,
      expectedGustMph: expect.any(Number),
      stage: 'evacuate',
      level: 'EVACUATE',
      requiredHeightFt: 12,
    })
  })

  it('plays on the dashboard with --serve', async () => {
    const { printed } = startHwap(['replay', SAMPLE, '--serve', '--speed', '600', '--port', '0'])
    const [, url] = await printed(/Replaying at (http:\/\/[\d.:]+)/)
    await vi.waitFor(
      async () => {
        const { structures } = await (await fetch(`${url}/api/state`)).json()
        expect(structures[0].gustMph).toBeGreaterThan(12)
      },
      { timeout: 20_000 },
    )
  })

  it('stops with the flag that settles a doubt, and goes on with it', async () => {
    const path = scratchFile('log.csv', 'time,gust\n01/02/2026 10:00,14\n')
    const doubt = await runHwap(['replay', path, '--unit', 'M/S'])
    expect(doubt).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(/log.csv: .*--date-order dmy/),
    })
    const { stdout } = await runHwap([
      'replay',
      path,
      '--unit',
      'M/S',
      '--date-order',
      'dmy',
      '--zone',
      'Europe/Berlin',
      '--json',
    ])
    expect(JSON.parse(stdout)).toMatchObject({ peakGustMph: 31.3, peakAt: '2026-02-01T10:00:00+01:00' })
  })
})

describe.skipIf(lacks('recordings'))('hwap replay of recorded storms', () => {
  it.each([
    ['logs/downburst-romania-10hz-30s-smoothed-converted.csv', 79.9, '1970-01-01T00:30:01.900Z'],
    ['asos/kdal-200906.dat', 51.8, '2009-06-10T18:16:00-06:00'],
  ])('finds the peak of %s', async (name, peakGustMph, peakAt) => {
    const { stdout } = await runHwap(['replay', recorded(name), '--json'])
    expect(JSON.parse(stdout)).toMatchObject({ peakGustMph, peakAt, highestStage: 'keep-clear' })
  })
})

describe('hwap replay --metar', () => {
  const minutes = Array.from(
    { length: 240 },
    (_, minute) => Date.parse('2026-06-13T18:00Z') + minute * 60_000,
  )
  const calm = () =>
    scratchFile(
      'calm.csv',
      ['time,gust_mph', ...minutes.map((ms, i) => `${new Date(ms).toISOString()},${8 + (i % 3)}`)].join('\n'),
    )
  const table = (...rows) => scratchFile('metar.csv', ['time,station,report', ...rows].join('\n'))
  const reports = () =>
    table(
      ...[
        ['18:10', 'FEW040CB RMK LTG DSNT W'],
        ['18:30', '-TSRA BKN040CB'],
        ['18:50', '-RA BKN040 RMK TSE45'],
        ['19:20', 'VCTS BKN040'],
      ].map(
        ([time, words]) => `2026-06-13T${time}Z,KDAL,KDAL 13${time.replace(':', '')}Z 27005KT 10SM ${words}`,
      ),
    )

  it.each([
    [[], ['18:35', '18:55', '19:25', '20:50']],
    [
      ['--thunder', 'cautious'],
      ['18:15', '18:55', '19:25', '20:50'],
    ],
  ])(
    'expects 45 mph from 5 minutes after thunder until the next report, or 90 minutes: %j',
    async (flags, turns) => {
      const { stdout, stderr } = await runHwap(['replay', calm(), '--metar', reports(), '--trace', ...flags])
      const lines = stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line))
      const isOn = (line) => line?.expectedGustMph === 45
      expect(
        lines.filter((line, i) => isOn(line) !== isOn(lines[i - 1])).map(({ time }) => time.slice(11, 16)),
      ).toEqual(turns)
      expect(new Set(lines.map(({ stage }) => stage))).toEqual(new Set(['normal']))
      expect(stderr).toContain('Airport reports: 4 from KDAL')
    },
  )

  it('sends one message for an episode, though the thunder pauses', async () => {
    const { stdout } = await runHwap(['replay', calm(), '--metar', reports(), '--json'])
    expect(JSON.parse(stdout).messages).toEqual([
      {
        time: expect.stringContaining('18:35:00'),
        text: expect.stringMatching(/KDAL reported thunder at 18:30, so expect gusts of 45 mph/),
      },
    ])
  })

  it.each([
    ['2025-01-01T00:00Z,KDAL,KDAL 010000Z 27005KT', /No airport report falls within the log/],
    ['yesterday,KDAL,KDAL 010000Z 27005KT', /line 2: expected a time/],
  ])('refuses %s', async (row, reason) => {
    const { code, stdout, stderr } = await runHwap(['replay', calm(), '--metar', table(row), '--trace'])
    expect([code, stdout, stderr]).toEqual([2, '', expect.stringMatching(reason)])
  })
})
