import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { expect, onTestFinished, test } from 'vitest'
import { startProbe } from '../../cli/probe.ts'
import type { ProbeView } from '../../core/settings-view.ts'
import { HOUR_MS } from '../../core/time.ts'

/** What the set-up page first has to say of a station whose report is this old. */
async function firstWord(ageMs: number): Promise<ProbeView> {
  const report = JSON.stringify({ gust_mph: 4, time: new Date(Date.now() - ageMs).toISOString() })
  const station = createServer((_, response) => response.end(report))
  await once(station.listen(0, '127.0.0.1'), 'listening')
  const probe = startProbe({ url: `http://127.0.0.1:${(station.address() as AddressInfo).port}` }, {})
  onTestFinished(async () => {
    await probe.stop()
    station.close()
  })
  await expect.poll(() => probe.view().gustMph ?? probe.view().problem, { timeout: 10_000 }).not.toBeNull()
  return probe.view()
}

test('a sensor that is being set up shows its current wind', async () => {
  expect(await firstWord(0)).toMatchObject({ gustMph: 4, problem: null })
})

test('a sensor that is being set up does not pass an old report off as the wind now', async () => {
  expect(await firstWord(HOUR_MS)).toMatchObject({
    gustMph: null,
    problem: expect.stringContaining('dated 60 min ago'),
  })
})
