// Inputs gathered from public reports and manuals.
import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { Feed } from '../../device/feed.ts'
import { payloadReader } from '../../device/protocols/payloads/index.ts'
import { Stamps } from '../../device/stamps.ts'
import { lacks, recorded } from '../support/needs.ts'
import { runHwap } from '../support/process.ts'

const missing = lacks('recordings')
const cases = missing ? [] : JSON.parse(readFileSync(recorded('failing', 'sensor-cases.json'), 'utf8'))
const NOW_S = 1_790_000_000

describe.skipIf(missing)('from the field', () => {
  test.each(cases.filter(({ kind }) => kind === 'decode'))(
    '$id',
    async ({ command_args, input, expected }) => {
      const { code, stdout } = await runHwap(command_args, { input })
      if (expected.or_exit_code) return expect(code).toBe(expected.or_exit_code)
      const lines = stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line))
      const speeds = lines.flatMap(({ fault, speedMph, gustMph = 0 }) =>
        fault ? [] : Math.max(speedMph, gustMph),
      )
      expect(speeds).toEqual(expected.mph.map((mph) => expect.closeTo(mph, 0.9)))
      if ('faults' in expected) expect(lines.length - speeds.length).toBe(expected.faults)
    },
  )

  test.each(cases.filter(({ kind }) => kind === 'live-mqtt'))(
    '$id',
    ({ command_args: args, input, every_ms, expected }) => {
      const flag = (name) => (args.includes(name) ? args[args.indexOf(name) + 1] : undefined)
      const read = payloadReader({ field: flag('--field'), unit: flag('--unit') })
      const [feed, stamps] = [new Feed(0), new Stamps()]
      let monoMs = 0
      const current = input.split('\n').flatMap((line) => {
        const wallMs = NOW_S * 1000 + (monoMs += every_ms)
        const [, topic, text] = /^(\S+) (.*)/.exec(
          line.replace(/\{now-(\d+)\}/, (_, s) => Math.floor(wallMs / 1000) - s),
        )
        const decoded = read(text, { topic, atMs: monoMs, named: topic === flag('--topic') })
        return feed.take(stamps.judge(decoded, { monoMs, wallMs }), monoMs).filter(({ late }) => !late)
      })
      if (expected.live === false) expect(current).toEqual([])
      else if (expected.problem_or_not_live) expect(feed.problem(monoMs, 'Silent.')).toMatch(/failed/)
      else
        expect(Math.min(...current.slice(-4).map(({ gustMph }) => gustMph))).toBeGreaterThanOrEqual(
          expected.min_peak_mph,
        )
    },
  )
})
