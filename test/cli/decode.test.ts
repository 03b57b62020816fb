import { describe, expect, test } from 'vitest'
import { lacks, recorded } from '../support/needs.ts'
import { runHwap, startHwap } from '../support/process.ts'

const lines = (stdout: string) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))

test('prints a JSON line for each sample and fault', async () => {
  const input =
    '12.6,M,A*3A\r\n$WIMWV,090,R,40.0,S,A*1D\r\n$WIMWV,,R,,M,V*37\r\n$WIMWV,090,R,10.0,S,A*1D\r\n$WIMWV,,R,0.0,M,A*0E\r\n$WIMWV,09'
  const { code, stdout, stderr } = await runHwap(['decode', '-'], { input })
  expect(lines(stdout)).toEqual([
    { speedMph: 40, directionDeg: 90 },
    { fault: expect.stringContaining('void') },
    { fault: expect.stringContaining('damaged') },
    { speedMph: 0 },
  ])
  expect([code, stderr]).toEqual([
    0,
    expect.stringContaining('nmea sensor WI: 2 sample(s), the highest 40.0 mph'),
  ])
})

test('reads JSON lines by a field path', async () => {
  const { stdout } = await runHwap(['decode', '-', '--field', 'object.ws', '--unit', 'KPH'], {
    input: '{"object":{"ws":80.4672}}',
  })
  expect(lines(stdout)).toEqual([{ speedMph: 50 }])
})

test.each([
  [['-'], '1\n2\n', 2, '--unit'],
  [['-', '--unit', 'mph'], '12.5\n', 1, '--from-start'],
  [['-'], '\x01\x7f\x18\x06', 1, 'baud rate'],
  [['/no/such/file'], '', 2, 'no file or port'],
])('says what is wrong with %j given %j', async (args, input, code, text) => {
  expect(await runHwap(['decode', ...args], { input })).toMatchObject({
    code,
    stderr: expect.stringContaining(text),
  })
})

test.skipIf(lacks('recordings'))('reads a Tempest capture, whose nulls are faults', async () => {
  const { stdout } = await runHwap(['decode', recorded('captures', 'tempest-udp.jsonl')])
  expect(lines(stdout)).toEqual([
    { speedMph: 5.145, directionDeg: 128 },
    { speedMph: 0.492, gustMph: 0.604, directionDeg: 144 },
    { fault: expect.any(String) },
    { fault: expect.any(String) },
  ])
})

describe.skipIf(lacks('pty'))('given a serial port', () => {
  test('shows what the simulator sends, and says when the port goes', async () => {
    const sim = startHwap(['sim', '--protocol', 'davis', '--speed', '28mph', '--turbulence', '0'])
    const [path] = await sim.printed(/^\/dev\/\S+/)
    const decode = startHwap(['decode', path, '--protocol', 'davis'])
    await decode.printed(/\}\n/)
    expect(lines(decode.output.stdout)[0]).toEqual({ speedMph: 28, directionDeg: 240 })
    expect(await sim.kill('SIGINT')).toBe(0)
    await decode.printed(/is missing|cannot be opened/)
  })
})

test('lists the serial ports as JSON', async () => {
  const { code, stdout } = await runHwap(['ports', '--json'])
  expect([code, JSON.parse(stdout).filter(({ path }) => typeof path !== 'string')]).toEqual([0, []])
})
