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
