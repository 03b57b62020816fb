import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { createServer } from 'node:net'
import { expect, onTestFinished, test } from 'vitest'
import { NetworkSource } from '../../device/network-source.ts'
import { startNetworkAnemometer } from '../../sim/anemometer.ts'
import { freePort } from '../support/scratch.ts'
import { sentence } from './frames.ts'

function listen(url: string, settings = {}, faster = 4) {
  const heard = { decoded: [], log: [] }
  const source = new NetworkSource({ url }, settings, {
    clock: () => ({ monoMs: performance.now() * faster, wallMs: 0 }),
    log: (line) => heard.log.push(line),
    onDecoded: (decoded) => heard.decoded.push(...decoded),
  }).start()
  onTestFinished(() => source.stop())
  return { ...heard, source, speed: () => Math.round(heard.decoded.findLast(({ late }) => !late)?.speedMph) }
}

async function gateway(onConnection) {
  const server = createServer((socket) => onConnection(socket.on('error', () => {})))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  return `tcp://127.0.0.1:${server.address().port}`
}
const wind = (mph: number) => sentence(`WIMWV,10,R,${mph},S,A`)

test.each([
  ['tcp', 'nmea', {}],
  ['tcp', 'modbus', { protocol: 'modbus' }],
  ['tcp', 'modbus-tcp', { protocol: 'modbus-tcp' }],
  ['udp', 'tempest', {}],
  ['http', 'weatherlink', { poll: 250 }],
  ['ws', 'signalk', { protocol: 'signalk' }],
  ['listen', 'ecowitt', {}],
])('reads %s with %s, and again after a cut', async (scheme, protocol, settings) => {
  const source = `${scheme}://127.0.0.1:${await freePort()}`
  const { speed } = listen(source, settings)
  for (const speedMph of [21, 38]) {
    const sensor = await startNetworkAnemometer({
      source,
      protocol,
      wind: () => ({ speedMph, directionDeg: 9 }),
    })
    await expect.poll(speed).toBe(speedMph).finally(sensor.stop)
  }
})

test('what a gateway had buffered is late, and a silent connection is made afresh', async () => {
  let connections = 0
  const { decoded } = listen(await gateway((socket) => socket.write(wind(++connections))), {}, 8)
  await expect.poll(() => decoded.length).toBeGreaterThan(1)
  expect(decoded.slice(0, 2)).toMatchObject([
    { speedMph: 1, late: true },
    { speedMph: 2, late: true },
  ])
})

test('a flood is dropped and named', async () => {
  const { source, decoded } = listen(await gateway((socket) => socket.write(wind(0).repeat(400_000))), {}, 1)
  await expect.poll(() => source.outage()).toMatch(/Far more arrives/)
  expect(decoded.length).toBeLessThan(20_000)
  expect(decoded.filter(({ late }) => !late)).toEqual([])
})

test('an address with a secret in it is shown without', async () => {
  const port = await freePort()
  const { source } = listen(`http://user:secret@127.0.0.1:${port}/secret?key=secret`)
  await expect
    .poll(() => source.outage())
    .toBe(`Cannot read http://127.0.0.1:${port}: nothing is listening there.`)
})

test('an upload is read with no "?" before its fields', async () => {
  const port = await freePort()
  const { log, decoded } = listen(`listen://127.0.0.1:${port}`)
  await expect.poll(() => log).toHaveLength(1)
  await fetch(
    `http://127.0.0.1:${port}/data/windgustmph=41.5&PASSKEY=secret&dateutc=2026-06-09+10:13:20&windspeedmph=20`,
  )
  expect(decoded).toEqual([
    { source: '127.0.0.1', speedMph: 20, gustMph: 41.5, averaged: true, timeMs: 1781000000000 },
  ])
})

test('a sentence may span datagrams, and its sender can be picked by address', async () => {
  const port = await freePort()
  const { log, decoded } = listen(`udp://127.0.0.1:${port}`, { pick: '127.0.0.1' })
  await expect.poll(() => log).toHaveLength(1)
  const socket = createSocket('udp4')
  onTestFinished(() => void socket.close())
  for (const part of [wind(33).slice(0, 14), wind(33).slice(14)]) socket.send(part, port, '127.0.0.1')
  await expect.poll(() => decoded).toMatchObject([{ source: '127.0.0.1/WI', speedMph: 33 }])
})
