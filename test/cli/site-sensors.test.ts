import { createSocket } from 'node:dgram'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { startNetworkAnemometer, startSerialAnemometer } from '../../sim/anemometer.ts'
import { lacks } from '../support/needs.ts'
import { runHwap } from '../support/process.ts'
import { freePort, scratchDir } from '../support/scratch.ts'
import { serveHwap, siteFolder, TOKEN } from '../support/server.ts'

test.skipIf(lacks('pty'))(
  'one server reads two ports, a gateway and a Tempest, and each recovers from a cut',
  async () => {
    const [dir, udpPort] = [scratchDir(), await freePort()]
    const sensors = [
      { id: 'a', source: join(dir, 'a') },
      { id: 'b', source: join(dir, 'b'), protocol: 't24', pick: '25DF', unit: 'm/s', gust_window: '3 s' },
      { id: 'c', source: `tcp://127.0.0.1:${await freePort()}` },
      { id: 'd', source: `udp://127.0.0.1:${udpPort}`, protocol: 'tempest' },
    ]
    const structures = sensors.map(({ id }) => ({ id, sensors: [id] }))
    const site = await serveHwap({ yaml: JSON.stringify({ sensors, structures }) })
    const shown = async () =>
      (await site.state()).structures.map(({ live, peakGustMph }) => live && Math.round(peakGustMph))

    for (const least of [10, 14]) {
      const running = await Promise.all(
        sensors.map(({ source, protocol }, i) => {
          const options = { protocol, wind: () => ({ speedMph: least + i, directionDeg: 9 }) }
          return i < 2
            ? startSerialAnemometer({ ...options, link: source })
            : startNetworkAnemometer({ ...options, source })
        }),
      )
      await expect
        .poll(async () => [
          await shown(),
          JSON.stringify(await site.state()).includes('Battery good, signal -61 dBm'),
        ])
        .toEqual([[0, 1, 2, 3].map((i) => least + i), true])
        .finally(() => Promise.all(running.map((sensor) => sensor.stop())))
      if (least === 10) await expect.poll(shown).toEqual([false, false, false, false])
    }

    const socket = createSocket('udp4')
    onTestFinished(() => void socket.close())
    const evt = [Math.floor(Date.now() / 1000), 12, 900]
    socket.send(
      JSON.stringify({ serial_number: 'ST-00000000', type: 'evt_strike', evt }),
      udpPort,
      '127.0.0.1',
    )
    const journal = async () =>
      (await fetch(`${site.url}/api/events.csv`, { headers: { authorization: `Bearer ${TOKEN}` } })).text()
    await expect.poll(journal).toMatch(/lightning.*distanceKm\W+12/)
    expect(JSON.stringify(await site.get('/api/site')) + (await journal())).not.toContain('tcp://')
  },
)

test.each([
  ['sensors: [{id: a, source: "tcp://127.0.0.1"}]', [], /sensor "a".*needs its port/],
  ['sensors: [{id: a, source: /no/port, protocol: nmae}]', [], /no protocol "nmae"/],
  ['sensors: [{id: a, source: /no/port, scale: 2}]', [], /--scale applies only to/],
  ['sensors: [{id: a, source: /no/port, pick: 25E0}]', [], /in quotes/],
  ['sensors: [{id: a, unit: mph}]', [], /needs a source/],
  ['sensors: [{id: a, source: /no/port}, {id: b, source: /no/port}]', [], /only one can hold it/],
  ['{}', ['--serial', '/no/a', '--serial', '/no/b'], /given twice/],
  ['{}', ['--unit', 'mph'], /goes with --serial/],
])('refuses %s %j', async (yaml, args, text) => {
  const { code, stderr } = await runHwap(['serve', '--port', '0', '--mqtt-port', '0', ...args], {
    cwd: siteFolder(yaml),
  })
  expect([code, stderr]).toEqual([2, expect.stringMatching(text)])
})

test('the opening checklist records a sensor beside a hand-held meter, and needs both figures', async () => {
  const site = await serveHwap()
  const item = async () => (await site.state()).operations.checklist.find(({ id }) => id === 'compare-tower')
  await site.post('/api/event/start', { name: 'Show', responsible: 'Stage manager' })
  await site.post('/api/event/checklist/compare-tower', { sensor: '12 mph' }).catch(() => {})
  expect((await item()).done).toBeNull()
  await site.post('/api/event/checklist/compare-tower', { sensor: '12 mph', meter: '13 mph' })
  expect((await item()).done.note).toBe('Sensor 12 mph, hand-held meter 13 mph.')
})
