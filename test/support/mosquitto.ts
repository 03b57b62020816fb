import { existsSync } from 'node:fs'
import { userInfo } from 'node:os'
import { onTestFinished } from 'vitest'
import { findProgram } from './needs.ts'
import { start } from './process.ts'
import { freePort, scratchFile } from './scratch.ts'

/** The local binary, for tests that stop it, freeze it or give it files. `config` follows the listener's line. */
export async function startLocalMosquitto({ port = 0, config = 'allow_anonymous true' } = {}) {
  port ||= await freePort()
  const file = scratchFile(
    'mosquitto.conf',
    `user ${userInfo().username}\nlistener ${port} 127.0.0.1\n${config}\n`,
  )
  const broker = start(findProgram('mosquitto'), ['-c', file])
  await broker.printed(/running/)
  return { ...broker, port, url: `mqtt://127.0.0.1:${port}` }
}

async function engineAnswers() {
  if (!existsSync('/var/run/docker.sock') || !findProgram('docker')) return false
  return (await start('docker', ['info']).exited) === 0
}

/** Real Mosquitto for one test: in a container where a Docker engine answers, else the local binary. */
export async function startMosquitto(): Promise<{ url: string }> {
  if (!(await engineAnswers())) return startLocalMosquitto()
  const { GenericContainer } = await import('testcontainers')
  const container = await new GenericContainer('eclipse-mosquitto:2')
    .withCommand(['mosquitto', '-c', '/mosquitto-no-auth.conf'])
    .withExposedPorts(1883)
    .start()
  onTestFinished(async () => void (await container.stop()))
  return { url: `mqtt://${container.getHost()}:${container.getMappedPort(1883)}` }
}
