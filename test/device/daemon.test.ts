import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { startDevice } from '../../device/daemon.ts'
import { startMqttAnemometer } from '../../sim/anemometer.ts'
import { startLocalMosquitto, startMosquitto } from '../support/mosquitto.ts'
import { lacks } from '../support/needs.ts'
import { freePort, scratchDir, scratchFile } from '../support/scratch.ts'
import { startListener } from './receipts.ts'

function start(source, broker, settings = {}) {
  const log = []
  const options = { source, broker, settings, siteId: 'site', sensorId: 'tower', dataDir: scratchDir() }
  const device = startDevice({ ...options, log: (line) => log.push(line) })
  onTestFinished(() => device.stop())
  const logged = (pattern: RegExp) => expect.poll(() => log.join('\n')).toMatch(pattern)
  return { ...device, log, logged }
}

function simulate(url: string) {
  const anemometer = startMqttAnemometer({
    url,
    topic: 'sim/wind',
    wind: () => ({ speedMph: 27, directionDeg: 90 }),
  })
  onTestFinished(() => anemometer.stop())
  return { url, topic: 'sim/wind' }
}

const noPort = { path: '/no/such/port' }

describe.skipIf(lacks('mosquitto'))('with Mosquitto', () => {
  test("publishes an MQTT sensor's gusts, and says when it is stopped", async () => {
    const { url } = await startMosquitto()
    const { winds, statuses } = await startListener(url)
    const device = start(simulate(url), { url })
    await expect
      .poll(() => winds.at(-1))
      .toMatchObject({ gustMph: 27, directionDeg: 90, basis: 'gust', intervalMs: expect.any(Number) })
    await device.stop()
    await expect
      .poll(() => statuses.at(-1))
      .toEqual({ online: false, problem: "The sensor's device was stopped." })
  })

  test('never takes a retained message, or its own output, for a reading', async () => {
    const { url } = await startMosquitto()
    const { client, winds, problem } = await startListener(url)
    await client.publishAsync('mast/wind_speed', '2', { retain: true, qos: 1 })
    start({ url, topic: '#' }, { url }, { unit: 'mph' })
    await expect.poll(problem).toMatch(/old, retained message/)
    await client.publishAsync('mast/wind_speed', '41', { retain: true })
    await expect.poll(problem).toBeNull()
    expect(winds.map(({ gustMph }) => gustMph)).toEqual([41])
  })

  test('keeps to the picked radio sensor and drops its repeats', async () => {
    const { url } = await startMosquitto()
    const { client, winds } = await startListener(url)
    const { logged } = start({ url, topic: 'rtl_433/+/events' }, { url }, { pick: 'WH65B/41' })
    await logged(/(?=[^]*Listening)(?=[^]*Publishing)/)
    const send = (id: number, gust: number) =>
      client.publishAsync(
        'rtl_433/pi/events',
        JSON.stringify({ model: 'WH65B', id, wind_avg_mi_h: 9, wind_max_mi_h: gust }),
      )
    await send(7, 80)
    for (const count of [1, 2]) {
      for (let repeat = 0; repeat < 3; repeat++) await send(41, 30 + count)
      await expect.poll(() => winds.length).toBe(count)
    }
    expect(winds).toMatchObject([{ gustMph: 31, basis: 'peak' }, { gustMph: 32 }])
  })

  test('says that a unit is needed', async () => {
    const { url } = await startMosquitto()
    const { client, problem, winds } = await startListener(url)
    await start({ url, topic: 'cups' }, { url }).logged(/Listening/)
    await client.publishAsync('cups', '12')
    await expect.poll(problem).toMatch(/--unit/)
    expect(winds).toEqual([])
  })
})

describe.skipIf(lacks('local-mosquitto', 'mosquitto_passwd', 'openssl'))('with a guarded Mosquitto', () => {
  test('keeps trying after a refusal, signs in as the sensor, and never logs the password', async () => {
    const port = await freePort()
    const refusing = await startLocalMosquitto({ port, config: 'allow_anonymous false' })
    const { log, logged } = start(noPort, { url: `mqtt://:p%40ss-word@127.0.0.1:${port}` })
    await logged(/refuses the username or password/)
    await refusing.kill()
    const file = scratchFile('passwords', '')
    execFileSync('mosquitto_passwd', ['-b', file, 'tower', 'p@ss-word'], { stdio: 'ignore' })
    const { url } = await startLocalMosquitto({ port, config: `password_file ${file}` })
    const { problem } = await startListener(url, { username: 'tower', password: 'p@ss-word' })
    await expect.poll(problem).toMatch(/\/no\/such\/port is missing/)
    expect(log.join()).not.toContain('ss-word')
  })

  test('trusts a TLS broker only with its certificate', async () => {
    const key = join(scratchDir(), 'key.pem')
    const request =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=broker -addext subjectAltName=IP:127.0.0.1'
    const ca = execFileSync('openssl', [...request.split(' '), '-keyout', key], { stdio: 'pipe' })
    const { port } = await startLocalMosquitto({
      config: `allow_anonymous true\ncertfile ${scratchFile('ca.pem', ca)}\nkeyfile ${key}`,
    })
    const url = `mqtts://127.0.0.1:${port}`
    await start(noPort, { url }).logged(/certificate is not trusted.*--ca/)
    await start(noPort, { url, ca }).logged(/Publishing/)
  })

  test('stops even when the broker has frozen', async () => {
    const { url, child } = await startLocalMosquitto()
    const device = start(noPort, { url })
    await device.logged(/Publishing/)
    child.kill('SIGSTOP')
    await expect(device.stop()).resolves.toBeUndefined()
  })
})
