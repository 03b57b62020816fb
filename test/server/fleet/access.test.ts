import { once } from 'node:events'
import { get } from 'node:http'
import { expect, it, onTestFinished } from 'vitest'
import { startFleet } from '../../../server/fleet/server.ts'
import { fakeClock } from '../../support/clock.ts'
import { freePort } from '../../support/scratch.ts'

async function page(options = {}) {
  const broker = { url: `mqtt://127.0.0.1:${await freePort()}` }
  const { url, stop } = await startFleet({
    broker,
    host: '127.0.0.1',
    port: 0,
    clock: fakeClock(),
    log() {},
    ...options,
  })
  onTestFinished(stop)
  return async (request = {}, path = '/api/fleet') =>
    (await once(get(url + path, request), 'response'))[0].resume().statusCode
}

it("answers to its own names, and to no stranger's", async () => {
  const status = await page({ hosts: ['fleet.example.com'] })
  const hosts = ['localhost', 'fleet.example.com:8090', 'other.example.com']
  expect(await Promise.all(hosts.map((host) => status({ headers: { host } })))).toEqual([200, 200, 403])
})

it('asks for its password, where it has one, and limits wrong guesses', async () => {
  const status = await page({ password: 'wind:y é' })
  for (const path of ['/', '/board', '/api/fleet']) expect(await status({}, path)).toBe(401)
  expect(await status({ auth: 'office:wind:y é' })).toBe(200)
  for (let guess = 0; guess < 10; guess++) expect(await status({ auth: 'office:calm' })).toBe(401)
  expect(await status({ auth: 'office:calm' })).toBe(429)
})
