import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { createServer as createHttpServer } from 'node:http'
import { createServer as createHttpsServer } from 'node:https'
import { createServer } from 'node:net'
import { expect, onTestFinished, test } from 'vitest'
import { WebSocketServer } from 'ws'
import { NetworkSource } from '../../device/network-source.ts'
import { asLine } from '../../device/transports/types.ts'
import { startNetworkAnemometer } from '../../sim/anemometer.ts'
import { selfSigned } from '../support/certificate.ts'
import { lacks } from '../support/needs.ts'
import { freePort } from '../support/scratch.ts'
import { sentence } from './frames.ts'

function listen(url: string, settings = {}, faster = 4, access = {}) {
  const heard = { decoded: [], log: [] }
  const source = new NetworkSource({ url, ...access }, settings, {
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
  ['http', 'ecowitt-gateway', { poll: 250 }],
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

test('an upload is named by a digest of its key, and read with no "?" before its fields', async () => {
  const port = await freePort()
  const { log, decoded } = listen(`listen://127.0.0.1:${port}`)
  await expect.poll(() => log).toHaveLength(1)
  await fetch(
    `http://127.0.0.1:${port}/data/windgustmph=41.5&PASSKEY=secret&dateutc=2026-06-09+10:13:20&windspeedmph=20`,
  )
  expect(decoded).toEqual([
    // The SHA-256 of "secret" begins 2bb8.
    { source: '127.0.0.1/2bb8', speedMph: 20, gustMph: 41.5, averaged: true, timeMs: 1781000000000 },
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

async function portOf(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  return server.address().port
}

test.each([
  ['udp', 'tempest'],
  ['listen', 'ecowitt'],
  ['http', 'ecowitt-gateway'],
])("the simulator's lightning is heard by %s from %s", async (scheme, protocol) => {
  const [source, strikes] = [`${scheme}://127.0.0.1:${await freePort()}`, []]
  listen(source, { onStrike: (strike) => strikes.push(strike) })
  const wind = () => ({ speedMph: 9, directionDeg: 9 })
  const sensor = await startNetworkAnemometer({ source, protocol, wind, lightningKm: 12 })
  await expect
    .poll(() => strikes[0]?.distanceKm)
    .toBe(12)
    .finally(sensor.stop)
  expect(Math.abs(strikes[0].timeMs - Date.now())).toBeLessThan(60_000)
})

test('a polled answer that never changes draws a warning', async () => {
  const port = await portOf(createHttpServer((_, response) => response.end('{"wind_speed_mph":3}')))
  const { decoded } = listen(`http://127.0.0.1:${port}`, { poll: 50 }, 15)
  await expect.poll(() => decoded.at(-1)?.warning).toMatch(/same wind for a minute/)
  expect(decoded[0].warning).toBeUndefined()
})

test('a WeatherLink is asked to broadcast, and only its own broadcasts are read', async () => {
  const [udpPort, socket] = [await freePort(), createSocket('udp4')]
  const report = (did, more) => ({ did, conditions: [{ data_structure_type: 1, txid: 1, ...more }] })
  let timer
  onTestFinished(() => (clearInterval(timer), void socket.close()))
  const broadcast = () => {
    for (const [did, mph] of [
      ['OTHER', 1],
      ['OURS', 31],
    ])
      socket.send(JSON.stringify(report(did, { wind_speed_last: mph })), udpPort, '127.0.0.1')
  }
  const port = await portOf(
    createHttpServer(({ url }, response) => {
      const isPoll = url === '/v1/current_conditions'
      if (url === '/v1/real_time') timer ??= setInterval(broadcast, 50)
      const data = isPoll ? report('OURS', { rx_state: 0, wind_speed_last: 20 }) : { broadcast_port: udpPort }
      response.end(JSON.stringify({ data }))
    }),
  )
  const { decoded, speed } = listen(`http://127.0.0.1:${port}/v1/real_time`, {}, 1)
  await expect.poll(speed).toBe(31)
  expect(new Set(decoded.map(({ speedMph }) => speedMph))).toEqual(new Set([20, 31]))
})

test('the simulated WeatherLink broadcasts when it is asked to', async () => {
  const source = `http://127.0.0.1:${await freePort()}/v1/real_time`
  const wind = () => ({ speedMph: 23, directionDeg: 9 })
  onTestFinished((await startNetworkAnemometer({ source, protocol: 'weatherlink', wind, rateHz: 50 })).stop)
  await expect.poll(async () => (await fetch(new URL('/', source))).text()).toContain('rx_state')
  const { decoded } = listen(source, {}, 1)
  await expect
    .poll(() => decoded.slice(0, 2).map(({ speedMph, gustMph, late }) => [speedMph, gustMph, late]))
    .toEqual([
      [23, 23, undefined],
      [23, undefined, undefined],
    ])
})

test.skipIf(lacks('openssl')).each(['https', 'wss'])(
  '%s needs a trusted certificate, and sends its token or login',
  async (scheme) => {
    const { cert, key } = selfSigned()
    const logins = new Set()
    const report = ({ headers }) => (logins.add(headers.authorization), '{"wind_speed_mph":27}')
    const server = createHttpsServer({ cert, key }, (request, response) => response.end(report(request)))
    new WebSocketServer({ server }).on('connection', (socket, request) =>
      socket.on('error', () => {}).send(report(request)),
    )
    const url = `${scheme}://127.0.0.1:${await portOf(server)}`

    const { source } = listen(url, {}, 1, { password: 'never-sent' })
    await expect.poll(() => source.outage()).toMatch(/certificate is not trusted.*--ca/)
    for (const login of [{ password: 't0ken' }, { username: 'crew', password: 'pw' }]) {
      const { decoded } = listen(url, {}, 1, { ...login, ca: cert })
      await expect.poll(() => decoded[0]?.speedMph).toBe(27)
    }
    expect([...logins]).toEqual(['Bearer t0ken', 'Basic Y3Jldzpwdw=='])
  },
)

test('a password in the address with no username is a token', async () => {
  const logins = []
  const port = await portOf(
    createHttpServer(({ headers }, response) => (logins.push(headers.authorization), response.end())),
  )
  listen(`http://:t0k%2Fen@127.0.0.1:${port}`)
  await expect.poll(() => logins[0]).toBe('Bearer t0k/en')
})

test.each([
  ['{\r\n  "a": [\n    {},\n    {}\n  ]\n}\n', '{"a": [{},{}]}\n'],
  ['{"a":1}\n{"a":2}', '{"a":1}\n{"a":2}\n'],
  [`{}${'\n'.repeat(60_000)}}`, '{}}\n'],
])('a message becomes one line if it is one object (%#)', (message, line) => {
  expect(String(asLine(Buffer.from(message)))).toBe(line)
})
