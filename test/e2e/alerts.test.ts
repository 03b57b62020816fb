import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { lacks } from '../support/needs.ts'
import { runHwap, startHwap } from '../support/process.ts'
import { scratchDir } from '../support/scratch.ts'
import { blow, mqttClient, serveHwap, siteFolder, TOKEN } from '../support/server.ts'
import { SECRETS, serviceSettings, SLACK_PATH, startServices, startSmtp } from '../support/services.ts'

const MANAGER = { name: 'Stage manager', channels: { ntfy: { env: 'NTFY_TOPIC' } } }
const RIGGER = { name: 'Head rigger', channels: { slack: { env: 'SLACK_URL' } } }
const SIREN = { name: 'Siren', channels: { siren: { relay: 'tasmota', device: 'horn' } } }
const ORDER = /^LOWER SCREEN TO \d+ FT: .*gust 32\.0 mph at \d\d:\d\d/

const linkIn = ({ body }) => /http:[^"|\s]+\/a\/[a-z0-9-]+/.exec(body)[0]
const orders = async (server) => (await server.state()).alerts.filter(({ kind }) => kind === 'order')
const heard = (services, channel, pattern) =>
  services.accepted.filter((message) => message.channel === channel && pattern.test(message.text))

function siteWith(services, recipients, accounts = serviceSettings(services)) {
  return {
    yaml: JSON.stringify({ recipients, services: accounts }),
    env: { ...SECRETS, SLACK_URL: services.url + SLACK_PATH },
    args: ['--webhook', `${services.url}/webhook`],
  }
}

describe('after kill -9', () => {
  test('a queued message is delivered, and nothing is raised or sent anew', async () => {
    const services = await startServices()
    services.faults.webhook = 'hang'
    const site = siteWith(services, [MANAGER])
    const first = await serveHwap(site)
    await blow(first.brokerUrl, 32)
    await expect.poll(() => services.tries).toContain('webhook')
    await expect.poll(() => first.text('/api/events.csv')).toMatch(/Stage manager/)
    const [raised] = await orders(first)
    await first.kill('SIGKILL')

    delete services.faults.webhook
    const second = await serveHwap({ ...site, dir: first.dir })
    await blow(second.brokerUrl, 32)
    await expect.poll(() => heard(services, 'webhook', ORDER)).toHaveLength(1)
    expect(await orders(second)).toEqual([raised])

    await second.post(`/api/alerts/${raised.id}/ack`)
    await expect.poll(() => heard(services, 'webhook', /acknowledged by/)).toHaveLength(1)
    await second.kill('SIGKILL')
    const third = await serveHwap({ ...site, dir: first.dir })
    await blow(third.brokerUrl, 32)
    await expect.poll(async () => (await third.structure()).live).toBe(true)
    expect(await orders(third)).toEqual([{ ...raised, acknowledgedBy: expect.any(String) }])
    expect([heard(services, 'webhook', ORDER).length, heard(services, 'ntfy', ORDER).length]).toEqual([1, 1])
  })
})

test('the link acknowledges on POST alone, as its person, and the siren stops', async () => {
  const services = await startServices()
  const server = await serveHwap(siteWith(services, [MANAGER, { ...SIREN, from_stage: 'lower' }]))
  const relay = await mqttClient(server.brokerUrl)
  const commands = []
  relay.on('message', (_, payload) => commands.push(String(payload)))
  await relay.subscribeAsync('cmnd/horn/POWER1')
  await blow(server.brokerUrl, 32)
  await expect.poll(() => heard(services, 'ntfy', ORDER)).toHaveLength(1)
  await expect.poll(() => commands.at(-1)).toBe('ON')
  const link = linkIn(heard(services, 'ntfy', ORDER)[0])

  expect(await (await fetch(link)).text()).toContain('Acknowledge as Stage manager')
  await fetch(link, { method: 'HEAD' })
  const altered = link.slice(0, -1) + (link.endsWith('0') ? '1' : '0')
  expect((await fetch(altered, { method: 'POST' })).status).toBe(404)
  expect(await orders(server)).toMatchObject([{ acknowledgedBy: null }])

  expect((await fetch(link, { method: 'POST' })).status).toBe(200)
  expect(await orders(server)).toMatchObject([{ acknowledgedBy: 'Stage manager' }])
  for (const { id } of (await server.state()).alerts) await server.post(`/api/alerts/${id}/ack`)
  await expect.poll(() => commands.at(-1)).toBe('OFF')
})

test('a failing channel is on the dashboard, and no secret is anywhere', async () => {
  const services = await startServices()
  services.faults.ntfy = services.faults.slack = { status: 403 }
  const server = await serveHwap(siteWith(services, [MANAGER, RIGGER]))
  await blow(server.brokerUrl, 32)
  const failing = async () => (await server.state()).alerts.filter(({ kind }) => kind === 'channel')
  await expect.poll(failing).toHaveLength(2)
  const pages = await Promise.all(['/api/state', '/api/site', '/api/events.csv', '/metrics'].map(server.text))
  expect(JSON.stringify([pages, server.output])).not.toContain('hush')
})

test('a missing secret stops the server at start-up', async () => {
  const cwd = siteFolder(JSON.stringify({ recipients: [RIGGER] }))
  const { code, stderr } = await runHwap(['serve', '--port', '0', '--mqtt-port', '0'], {
    cwd,
    env: { SLACK_URL: '' },
  })
  expect(code).toBe(2)
  expect(stderr).toContain('Head rigger > slack: The environment variable SLACK_URL is not set')
})

describe('hwap drill', () => {
  test('shows who answered, and passes only when everyone has', async () => {
    const services = await startServices()
    const server = await serveHwap(siteWith(services, [MANAGER, RIGGER]))
    await blow(server.brokerUrl, 5)

    async function drill(wait, ...channels) {
      services.accepted.length = 0
      const run = startHwap(['drill', '--url', server.url, '--wait', wait], { env: { HWAP_TOKEN: TOKEN } })
      for (const channel of channels) {
        await expect.poll(() => heard(services, channel, /^TEST ONLY/)).toHaveLength(1)
        await fetch(linkIn(heard(services, channel, /^TEST ONLY/)[0]), { method: 'POST' })
      }
      return { code: await run.exited, stdout: run.output.stdout }
    }

    expect(await drill('40s', 'ntfy', 'slack')).toEqual({
      code: 0,
      stdout: expect.stringMatching(/Stage manager: answered.*Head rigger: answered.*Webhook: reached/s),
    })
    expect(await drill('1s')).toEqual({ code: 1, stdout: expect.stringContaining('Head rigger: NO ANSWER') })
  })
})

test.skipIf(lacks('openssl')).each(['starttls', 'tls'])('email goes out under %s', async (security) => {
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(scratchDir(), name))
  const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=mail -addext subjectAltName=IP:127.0.0.1'
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' })
  const services = await startServices()
  const files = { key: readFileSync(key), cert: readFileSync(cert) }
  await startSmtp(services, { ...files, secure: security === 'tls', disabledCommands: [] })
  const email = { ...serviceSettings(services).email, security }
  const site = siteWith(services, [{ name: 'Producer', channels: { email: 'a@example.com' } }], { email })
  const server = await serveHwap({ ...site, env: { ...site.env, NODE_EXTRA_CA_CERTS: cert } })
  await blow(server.brokerUrl, 32)
  await expect.poll(() => heard(services, 'email', ORDER)).toMatchObject([{ secure: true }])
})
