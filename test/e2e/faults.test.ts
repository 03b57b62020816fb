import { resolve } from 'node:path'
import { describe, expect, it, onTestFinished } from 'vitest'
import { kindsWith } from '../../bench/faults/kinds.ts'
import { lacks } from '../support/needs.ts'
import { start } from '../support/process.ts'

const CAMPAIGN = resolve(import.meta.dirname, '../../dist/bench/faults.js')

describe.skipIf(lacks('pty', 'local-mosquitto', 'prlimit', 'strace'))('a site in a storm', () => {
  it.for([
    ['mosquitto', kindsWith('mosquitto')],
    ['built-in', ['server killed', 'server frozen', 'device killed', 'device link holds bytes']],
  ])(
    'keeps its orders, its record and its alerts through faults, with the broker %s',
    { timeout: 900_000 },
    async ([broker, kinds]) => {
      const campaign = start(process.execPath, [
        CAMPAIGN,
        '--faults',
        String(kinds.length),
        '--sites',
        '4',
        '--broker',
        broker,
        '--only',
        ...kinds,
      ])
      // So that it can end the processes that it started.
      onTestFinished(() => campaign.kill('SIGTERM').then(() => {}))
      const code = await campaign.exited
      const { stdout, stderr } = campaign.output
      expect(code, `${stderr}\n${stdout}`).toBe(0)

      const table = new Map(
        stdout
          .split('\n')
          .map((line) => line.split(/ {2,}/))
          .map(([name, ...cells]) => [name, cells]),
      )
      const figure = (row, title) => Number(table.get(row)[table.get('Fault').indexOf(title)])
      for (const kind of kinds) {
        expect(figure(kind, 'Runs'), kind).toBe(1)
        expect(figure(kind, 'Frames'), kind).toBeGreaterThan(0)
      }
      expect(figure('all', 'Readings')).toBeGreaterThan(100)
      expect(figure('all', 'Orders')).toBeGreaterThan(0)
    },
  )
})
