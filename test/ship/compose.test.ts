// There may be no container engine, so each service runs as a local process, with its paths and ports translated.
import { execFileSync } from 'node:child_process'
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { userInfo } from 'node:os'
import { delimiter, dirname, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { parse } from 'yaml'
import { findProgram, lacks } from '../support/needs.ts'
import { start, startHwap } from '../support/process.ts'
import { freePort, scratchDir, scratchFile } from '../support/scratch.ts'
import { clientOf, mqttClient } from '../support/server.ts'
import { ROOT } from './checkout.ts'

const ENV =
  'HWAP_SERVER_PASSWORD=one\nHWAP_SENSOR_PASSWORD=two\nHWAP_SIMULATOR_PASSWORD=three\nHWAP_MORE_USERS=roof:four\n'
const DOCKERFILE = readFileSync(join(ROOT, 'Dockerfile'), 'utf8')

function servicesWith(env: string) {
  const args = ['--env-file', scratchFile('env', env), '--profile', 'simulator', 'config']
  const text = execFileSync('docker-compose', args, { cwd: ROOT, encoding: 'utf8', stdio: 'pipe' })
  return parse(text.replaceAll('$$', '$')).services
}

/** A service's view of this machine: a scratch folder for its own files, and ports of its own. */
async function localise(service, brokerPort: number) {
  const [root, port] = [scratchDir(), await freePort()]
  const local = (text: string) =>
    text
      .replace(/(?<=^|\s)\/(mosquitto|site|data|host|tmp)\b/g, `${root}/$1`)
      .replace(/^\/app\//, `${ROOT}/`)
      .replace('//mosquitto:', '//127.0.0.1:')
      .replace('0.0.0.0', '127.0.0.1')
      .replace(/\b(1883|8080)\b/, (found) => String(found === '1883' ? brokerPort : port))
  for (const volume of service.volumes ?? []) {
    const [source, target] = typeof volume === 'string' ? volume.split(':') : [volume.source, volume.target]
    mkdirSync(local(target), { recursive: true })
    if (source.endsWith('/deploy/site')) {
      for (const name of ['site.yaml', 'goal-post.yaml'])
        copyFileSync(join(ROOT, 'examples', name), join(local(target), name))
    } else if (source.includes('/deploy/')) {
      for (const entry of readdirSync(source, { withFileTypes: true }).filter((each) => each.isFile())) {
        const text = readFileSync(join(source, entry.name), 'utf8')
          .replaceAll('/mosquitto/', `${root}/mosquitto/`)
          .replace('listener 1883', `user ${userInfo().username}\nlistener ${brokerPort} 127.0.0.1`)
        writeFileSync(join(local(target), entry.name), text)
      }
    }
  }
  const env = {
    ...service.environment,
    PATH: process.env.PATH + delimiter + dirname(findProgram('mosquitto')),
  }
  const run = (words: string[]) => start(words[0], words.slice(1).map(local), { env, cwd: root })
  const words = (value = []) => (typeof value === 'string' ? value.trim().split(/\s+/) : value)
  const entrypoint = service.entrypoint ?? JSON.parse(/^ENTRYPOINT (.*)/m.exec(DOCKERFILE)[1])
  const { test } = service.healthcheck
  const check =
    typeof test === 'string' ? ['sh', '-c', test] : test[0] === 'CMD' ? test.slice(1) : ['sh', '-c', test[1]]
  return {
    ...clientOf(`http://127.0.0.1:${port}`),
    root,
    up: () => run([...entrypoint, ...words(service.command)]),
    healthy: async () => (await run(check).exited) === 0,
  }
}

async function stack() {
  const port = await freePort()
  const services = {}
  for (const [name, service] of Object.entries(servicesWith(ENV)))
    services[name] = await localise(service, port)
  return { services, url: `mqtt://127.0.0.1:${port}` }
}

describe.skipIf(lacks('docker-compose', 'local-mosquitto', 'mosquitto_pub', 'pty'))(
  'docker-compose.yml',
  () => {
    it('has no password of its own, and runs nothing as root', () => {
      expect(() => servicesWith('')).toThrow(/put it in \.env/)
      expect(servicesWith(ENV).mosquitto.user).toBe('mosquitto')
      expect(DOCKERFILE.split(/^FROM/m).at(-1)).toMatch(/^USER node$/m)
    })

    it('carries real and simulated wind to separate servers, and each health check tells up from down', async () => {
      const { services } = await stack()
      const { mosquitto, server, device, 'simulated-server': simulated } = services
      const running = Object.fromEntries(
        Object.entries(services).map(([name, service]) => [name, service.up()]),
      )
      const patiently = { timeout: 120_000, interval: 500 }
      await expect.poll(simulated.structure, patiently).toMatchObject({ live: true })
      await expect.poll(server.structure, patiently).toMatchObject({ live: false, stage: null })

      startHwap([
        'sim',
        '--speed',
        '32mph',
        '--turbulence',
        '0',
        '--link',
        join(device.root, 'host/dev/ttyUSB0'),
      ])
      await expect.poll(server.structure, patiently).toMatchObject({ live: true, requiredHeightFt: 25 })
      for (const service of Object.values(services)) await expect.poll(service.healthy, patiently).toBe(true)

      for (const name of ['device', 'server']) await running[name].kill()
      expect([await device.healthy(), await server.healthy()]).toEqual([false, false])
      await running.mosquitto.kill()
      expect([await mosquitto.healthy(), await services.simulator.healthy()]).toEqual([false, false])
    }, 400_000)

    it('lets a device publish its own sensor and read its own receipts, and nothing else', async () => {
      const { services, url } = await stack()
      await services.mosquitto.up().printed(/running/)
      await expect(mqttClient(url)).rejects.toThrow(/Not authorized/)
      await expect(mqttClient(url, { username: 'tower', password: 'four' })).rejects.toThrow(/Not authorized/)

      const listener = async (username, password) => {
        const [client, heard] = [await mqttClient(url, { username, password }), []]
        await client.on('message', (topic, payload) => heard.push(`${payload} ${topic}`)).subscribeAsync('#')
        return { heard, say: (topic) => client.publishAsync(`hwap/site/${topic}`, username, { qos: 1 }) }
      }
      const [server, tower, roof] = [
        await listener('hwap.server', 'one'),
        await listener('tower', 'two'),
        await listener('roof', 'four'),
      ]
      for (const topic of ['wind/roof', 'device/roof', 'state', 'status', 'stored/tower', 'wind/tower'])
        await tower.say(topic)
      await roof.say('wind/roof')
      await expect
        .poll(() => server.heard)
        .toEqual(['tower hwap/site/wind/tower', 'roof hwap/site/wind/roof'])
      for (const topic of ['state', 'stored/roof', 'stored/tower']) await server.say(topic)
      await expect.poll(() => tower.heard).toEqual(['hwap.server hwap/site/stored/tower'])
    })
  },
)
