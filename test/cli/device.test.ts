import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { startListener } from '../device/receipts.ts'
import { startLocalMosquitto } from '../support/mosquitto.ts'
import { lacks } from '../support/needs.ts'
import { runHwap, startHwap } from '../support/process.ts'
import { freePort, scratchDir, scratchFile } from '../support/scratch.ts'

test.skipIf(lacks('pty', 'local-mosquitto'))(
  'loses no reading to a missing broker, a kill -9 or an absent server',
  async () => {
    const [dir, port] = [scratchDir(), await freePort()]
    const link = join(dir, 'tty')
    const startDevice = () =>
      startHwap(['device', '--serial', link, '--broker', `mqtt://127.0.0.1:${port}`, '--data', dir])
    const folder = join(dir, 'spool', 'site.tower')
    const spooled = () =>
      readdirSync(folder).flatMap((name) => readFileSync(join(folder, name), 'utf8').trim().split('\n'))

    const first = startDevice()
    await first.printed(/is missing/)
    startHwap(['sim', '--link', link, '--protocol', 'gill', '--speed', '32mph', '--turbulence', '0'])
    await expect.poll(() => spooled().length).toBeGreaterThan(5)
    await first.kill()
    const leftBehind = spooled().length

    const { url } = await startLocalMosquitto({ port })
    const second = startDevice()
    await second.printed(/Publishing/)
    await expect.poll(() => spooled().length).toBeGreaterThan(leftBehind + 3)
    const { winds, statuses } = await startListener(url)
    const [, oldStream] = /-(\w+)\.jsonl/.exec(readdirSync(folder)[0])
    const seqsOf = (isOld: boolean) => [
      ...new Set(winds.filter(({ stream }) => (stream === oldStream) === isOld).map(({ seq }) => seq)),
    ]

    await expect.poll(() => seqsOf(true).length).toBe(leftBehind)
    await expect.poll(() => seqsOf(false).length - 1 === Math.max(...seqsOf(false))).toBe(true)
    await expect.poll(() => readdirSync(folder).join()).not.toContain(oldStream)
    expect(winds.filter(({ stream, late }) => stream === oldStream && !late)).toEqual([])
    expect(winds.filter(({ gustMph }) => Math.abs(gustMph - 32) > 0.02)).toEqual([])

    await second.kill()
    await expect
      .poll(() => statuses.at(-1))
      .toEqual({ online: false, problem: expect.stringContaining('off the network') })
  },
)

const device = ['device', '--broker', 'BROKER']
const serial = ['--serial', '/no/such/port']

test.each([
  [device, '--serial PATH'],
  [[...device, ...serial, '--sensor', 'a/b'], 'sensor id'],
  [[...device, ...serial, '--protocol', 'modbus', '--address', 'x'], '1 to 247'],
  [[...device, ...serial, '--ca', '/no/such/file'], '--ca'],
  [[...device, '--source', 'BROKER', '--topic', 'a/#/b'], 'not a topic'],
  [['device', ...serial, '--broker', 'mqtt://tower:12/secret@127.0.0.1'], 'broker address'],
  [['sim', '--speed', '30'], 'with its unit'],
  [['sim', '--broker', 'BROKER', '--protocol', 'davis'], 'json or number'],
])('refuses %j', async (args, text) => {
  const url = `mqtt://127.0.0.1:${await freePort()}`
  const { code, stderr } = await runHwap(args.map((arg) => arg.replace('BROKER', url)))
  expect([code, stderr]).toEqual([2, expect.stringContaining(text)])
  expect(stderr).not.toContain('secret')
})

test.skipIf(lacks('pty'))("the simulator's link never replaces a file", async () => {
  const file = scratchFile('notes', 'keep')
  expect(await runHwap(['sim', '--link', file])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('in the way'),
  })
  expect(readFileSync(file, 'utf8')).toBe('keep')
})
