import { execFileSync } from 'node:child_process'
import { closeSync, constants, openSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { closePort, openPort } from '../../device/port.ts'
import { SerialSource } from '../../device/serial-source.ts'
import { checkSource, sourceAt } from '../../device/sources.ts'
import { startSerialAnemometer } from '../../sim/anemometer.ts'
import { openPseudoTerminal } from '../../sim/pseudo-terminal.ts'
import { VOICE_NAMES } from '../../sim/voices.ts'
import { lacks } from '../support/needs.ts'
import { scratchDir } from '../support/scratch.ts'
import { sentence } from './frames.ts'

/** `faster` runs the source's clock ahead of the real one, to bring its long waits within reach. */
function listen(path: string, settings = {}, { faster = 1, baud = undefined, parity = undefined } = {}) {
  const heard = { decoded: [], log: [] }
  const source = new SerialSource({ path, baud, parity }, settings, {
    clock: () => ({ monoMs: performance.now() * faster, wallMs: 0 }),
    log: (line) => heard.log.push(line),
    onDecoded: (decoded) => heard.decoded.push(...decoded),
  }).start()
  onTestFinished(() => source.stop())
  return { ...heard, source, speed: () => heard.decoded.at(-1)?.speedMph }
}

/** A sensor that sends whatever `bytes` gives, twenty times a second. */
function sensor(bytes: (path: string) => string | Buffer, link = undefined) {
  const terminal = openPseudoTerminal(link)
  const received = []
  terminal.onData((data) => received.push(data))
  const timer = setInterval(() => terminal.write(bytes(terminal.path)), 50)
  const unplug = () => (clearInterval(timer), terminal.close())
  onTestFinished(unplug)
  return { path: terminal.path, received, unplug }
}
const wind = (mph: number) => () => sentence(`WIMWV,10,R,${mph},S,A`)

test.each(['COM3', 'com12', '\\\\.\\COM12'])('%s is a serial port, and takes its settings', (path) => {
  const settings = { baud: 9600, parity: 'even' }
  expect(sourceAt(path, settings)).toEqual({ path, ...settings })
  expect(() => checkSource(sourceAt(path, settings), settings)).not.toThrow()
})

describe.skipIf(lacks('pty'))('on a pseudo-terminal', () => {
  test('reads each protocol that the simulator speaks, the polled ones too', async () => {
    const sources = VOICE_NAMES.map((protocol) => {
      const anemometer = startSerialAnemometer({
        wind: () => ({ speedMph: 33, directionDeg: 120 }),
        protocol,
        unit: 'kt',
      })
      onTestFinished(() => anemometer.stop())
      const named = /polled|young-uv|modbus|davis|t24/.test(protocol)
      return listen(anemometer.path, {
        protocol: named ? protocol.replace('-ascii', '') : 'auto',
        unit: /modbus/.test(protocol) ? undefined : 'kt',
        pick: /t24/.test(protocol) ? '25DF' : undefined,
      })
    })
    const summary = () =>
      sources.map(({ speed, decoded }, i) => [
        VOICE_NAMES[i],
        Math.round(speed()),
        Math.round(decoded.at(-1)?.directionDeg),
      ])
    await expect
      .poll(summary)
      .toEqual(VOICE_NAMES.map((name) => [name, 33, /young-uv|modbus|number|t24/.test(name) ? NaN : 120]))
  })

  test('finds the baud rate by listening alone', async () => {
    const baudOf = (path: string) => {
      const fd = openSync(path, constants.O_RDONLY | constants.O_NOCTTY)
      const baud = String(execFileSync('stty', ['speed'], { stdio: [fd] })).trim()
      closeSync(fd)
      return baud
    }
    const { path, received } = sensor((path) =>
      baudOf(path) === '19200' ? wind(31)() : Buffer.from('f8807e0a98e6', 'hex'),
    )
    const { log, speed } = listen(path, {}, { faster: 3 })
    await expect.poll(speed).toBe(31)
    expect(log).toContain('Reading nmea at 19200 baud.')
    expect(received).toEqual([])
  })

  // A pseudo-terminal sends no parity bit, but keeps its sense.
  test.each([
    ['odd', ' parodd'],
    ['even', '-parodd'],
  ])('sets %s parity on the line', async (parity, flag) => {
    const { path } = sensor(wind(31))
    const { source, speed } = listen(path, {}, { baud: 9600, parity })
    await expect.poll(speed).toBe(31)
    const { port } = source.connection
    expect(port.settings.parity).toBe(parity)
    const fd = openSync(path, constants.O_RDONLY | constants.O_NOCTTY)
    onTestFinished(() => closeSync(fd))
    expect(String(execFileSync('stty', ['-a'], { stdio: [fd] }))).toContain(flag)
  })

  test('waits for a missing port, and follows it through re-plugging', async () => {
    const link = join(scratchDir(), 'tty')
    const { source, speed } = listen(link, {}, { faster: 4 })
    for (const mph of [21, 22]) {
      await expect.poll(() => source.outage()).toMatch(/is missing/)
      const { unplug } = sensor(wind(mph), link)
      await expect.poll(speed).toBe(mph)
      expect(source.outage()).toBeNull()
      unplug()
    }
  })

  test('notices that the path leads elsewhere though the old port raised no event', async () => {
    const link = join(scratchDir(), 'tty')
    symlinkSync(sensor(wind(5)).path, link)
    const { speed } = listen(link)
    await expect.poll(speed).toBe(5)
    rmSync(link)
    symlinkSync(sensor(wind(35)).path, link)
    await expect.poll(speed).toBe(35)
  })

  test('reopens a port that has gone silent', async () => {
    const { source } = listen(sensor(() => '').path, {}, { faster: 30 })
    await expect.poll(() => source.connection).toBeDefined()
    const { port } = source.connection
    await expect.poll(() => !port.isOpen && source.connection?.port.isOpen).toBe(true)
    expect(source.silence()).toMatch(/Nothing arrives/)
  })

  test('reopens a port whose closing never calls back', async () => {
    const { source } = listen(sensor(() => '').path, {}, { faster: 30 })
    await expect.poll(() => source.connection).toBeDefined()
    const { port } = source.connection
    const close = port.close.bind(port)
    port.close = () => close()
    await expect.poll(() => !port.isOpen && source.connection?.port.isOpen).toBe(true)
  })

  test('says that a port is locked, and takes it once it is free', async () => {
    const { path } = sensor(wind(18))
    const other = await openPort(path, 4800)
    const { source, speed } = listen(path)
    await expect.poll(() => source.outage()).toMatch(/locked by another program/)
    await closePort(other)
    await expect.poll(speed).toBe(18)
  })

  test('does not take what was buffered before it opened for the wind now', async () => {
    const terminal = openPseudoTerminal()
    onTestFinished(terminal.close)
    // More than the terminal can hold, which must not block the writer either.
    for (let i = 0; i < 5000; i++) terminal.write(wind(2)())
    const { log, decoded, speed } = listen(terminal.path)
    await expect.poll(() => log).toHaveLength(1)
    terminal.write(wind(44)())
    await expect.poll(speed).toBe(44)
    expect(decoded).toHaveLength(1)
  })

  test('drops a flood, and says so', async () => {
    const { source, decoded } = listen(sensor(() => wind(2)().repeat(150)).path, {}, { faster: 0.01 })
    await expect.poll(() => source.outage()).toMatch(/Far more arrives/)
    expect(decoded.length).toBeLessThan(1500)
  })

  test('tells noise, strange text and windless sentences apart', async () => {
    const sends = [Buffer.from('f8807e', 'hex'), 'temperature 12 C\r\n', sentence('IIMTW,+07.5,C')]
    const sources = sends.map((bytes) => listen(sensor(() => bytes).path, {}, { baud: 9600 }).source)
    await expect
      .poll(() => sources.map((source) => source.silence()))
      .toEqual(
        [/not recognised.*--baud/, /Text arrives/, /none holds wind/].map((text) =>
          expect.stringMatching(text),
        ),
      )
  })
})
