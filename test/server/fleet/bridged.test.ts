import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync, writeFileSync } from 'node:fs'
import { connect, createServer } from 'node:net'
import { userInfo } from 'node:os'
import { join } from 'node:path'
import { describe, expect, it, onTestFinished } from 'vitest'
import { startFleet } from '../../../server/fleet/server.ts'
import { fakeClock } from '../../support/clock.ts'
import { startLocalMosquitto } from '../../support/mosquitto.ts'
import { findProgram, lacks } from '../../support/needs.ts'
import { start } from '../../support/process.ts'
import { freePort, scratchDir } from '../../support/scratch.ts'
import { mqttClient, startSite } from '../../support/server.ts'

const shipped = (name) => readFileSync(new URL(`../../../deploy/mosquitto/${name}`, import.meta.url), 'utf8')

/** The shipped company broker, with TLS and passwords, in a scratch folder. */
async function startCompany(users: string[]) {
  const [dir, port] = [scratchDir(), await freePort()]
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout broker.key -out broker.pem'
  const subject = '-subj /CN=127.0.0.1 -addext subjectAltName=IP:127.0.0.1'
  execFileSync('openssl', `${request} ${subject}`.split(' '), { cwd: dir, stdio: 'ignore' })
  writeFileSync(join(dir, 'passwords'), users.map((user) => `${user}:secret\n`).join(''), { mode: 0o600 })
  execFileSync('mosquitto_passwd', ['-U', join(dir, 'passwords')])
  writeFileSync(join(dir, 'company.acl'), shipped('company.acl'))
  const config = shipped('company.conf')
    .replace('8883', `${port} 127.0.0.1`)
    .replace(/\/mosquitto\/\w+/g, dir)
  writeFileSync(join(dir, 'company.conf'), `user ${userInfo().username}\n${config}`)
  await start(findProgram('mosquitto'), ['-c', join(dir, 'company.conf')]).printed(/running/)
  const caPath = join(dir, 'broker.pem')
  return { port, url: `mqtts://127.0.0.1:${port}`, caPath, ca: readFileSync(caPath, 'utf8') }
}

/** A site's line to the company, which can be cut. */
async function startLine(toPort: number) {
  const sockets = new Set()
  let up = true
  const server = createServer((near) => {
    if (!up) return near.destroy()
    const far = connect(toPort, '127.0.0.1')
    for (const socket of [near, far]) sockets.add(socket.on('error', () => {}))
    near.pipe(far).pipe(near)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const cut = () => ((up = false), sockets.forEach((socket) => socket.destroy()))
  onTestFinished(() => void (cut(), server.close()))
  return { port: server.address().port, cut, mend: () => (up = true) }
}

async function startBridgedSite(id, company, clock) {
  const line = await startLine(company.port)
  const bridge = shipped('bridge.conf')
    .replaceAll('main-stage', id)
    .replace('broker.example.com:8883', `127.0.0.1:${line.port}`)
    .replace('/mosquitto/config/company-ca.pem', company.caPath)
    .replace('CHANGE-ME', 'secret')
  const broker = await startLocalMosquitto({ config: `allow_anonymous true\n${bridge}` })
  const server = await startSite({ yaml: `id: ${id}`, brokerUrl: broker.url, clock })
  const sensor = await mqttClient(broker.url)
  const blow = (gustMph) =>
    sensor.publishAsync(`hwap/${id}/wind/tower`, JSON.stringify({ gustMph }), { qos: 1 })
  return { ...server, line, blow }
}

describe.skipIf(lacks('local-mosquitto', 'openssl'))('sites on a company broker', () => {
  async function setUp(ids) {
    const clock = fakeClock()
    const company = await startCompany([...ids, 'hwap.fleet'])
    const broker = { url: company.url, ca: company.ca, username: 'hwap.fleet', password: 'secret' }
    const fleet = await startFleet({ broker, host: '127.0.0.1', port: 0, clock, log() {} })
    onTestFinished(fleet.stop)
    const seen = async () => {
      const { sites } = await (await fetch(`${fleet.url}/api/fleet`)).json()
      return sites.map(({ id, contact, summary }) => `${id} ${contact} ${summary?.order}`)
    }
    return { clock, company, broker, seen }
  }

  it('shows three bridged servers worst first, through a cut line, a stale re-send and a stop', async () => {
    const ids = ['arena', 'beach', 'castle']
    const { clock, company, broker, seen } = await setUp(ids)
    const [arena, beach, castle] = await Promise.all(ids.map((id) => startBridgedSite(id, company, clock)))
    const winds = new Map([
      [arena, 10],
      [beach, 32],
      [castle, 47],
    ])
    /** Each look is half a second on the shared clock. */
    const later = async () => {
      clock.advance(500)
      for (const [site, gustMph] of winds) await site.blow(gustMph - (clock().monoMs % 1000) / 5000)
      return seen()
    }
    const until = (...lines) => expect.poll(later, { interval: 100, timeout: 30_000 }).toEqual(lines)

    await until('castle heard EVACUATE', 'beach heard LOWER SCREEN TO 25 FT', 'arena heard NO ACTION')

    // A bridge has no will for the site, so only the silence tells.
    arena.line.cut()
    castle.line.cut()
    await until('castle silent EVACUATE', 'beach heard LOWER SCREEN TO 25 FT', 'arena silent null')

    // Arena's server stops while it is cut off. Its bridge then sends the calm that it kept, not marked as retained.
    const witness = await mqttClient(company.url, broker)
    const resent = []
    witness.on('message', (_topic, payload, { retain }) => retain || resent.push(JSON.parse(payload)))
    await witness.subscribeAsync('hwap/arena/state')
    winds.delete(arena)
    await arena.stop()
    arena.line.mend()
    castle.line.mend()
    await until('castle heard EVACUATE', 'beach heard LOWER SCREEN TO 25 FT', 'arena offline null')
    await expect.poll(() => resent).toMatchObject([{ structures: [{ live: true, stage: 'normal' }] }])

    winds.delete(beach)
    await beach.stop()
    await until('castle heard EVACUATE', 'beach offline LOWER SCREEN TO 25 FT', 'arena offline null')
  }, 120_000)

  it("hears a site's own uplink over TLS, and lets no site speak for another", async () => {
    const { clock, company, seen } = await setUp(['arena', 'beach'])
    const secret = join(scratchDir(), 'password')
    writeFileSync(secret, 'secret')
    const yaml = JSON.stringify({
      uplink: { url: company.url, username: 'arena', password: { file: secret }, ca: company.caPath },
      id: 'arena',
    })
    const beach = await mqttClient(company.url, { ca: company.ca, username: 'beach', password: 'secret' })
    await beach.publishAsync('hwap/castle/status', 'offline', { qos: 1, retain: true })
    await startSite({ yaml, clock })
    await expect.poll(() => (clock.advance(500), seen()), { interval: 100 }).toEqual(['arena heard null'])
  })
})
