import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { lacks } from '../support/needs.ts'
import { start, startHwap } from '../support/process.ts'
import { scratchDir } from '../support/scratch.ts'
import { clientOf, siteFolder } from '../support/server.ts'
import { ROOT } from './checkout.ts'

const unit = (name) => join(ROOT, 'deploy/systemd', name)

/** Runs a unit's command on loopback, with what systemd would fill in. */
function startUnit(name: string, flags: string) {
  const [, command] = /^ExecStart=\/usr\/bin\/env hwap (.*)/m.exec(readFileSync(unit(name), 'utf8'))
  const filled = command
    .replace('/etc/hwap', siteFolder())
    .replace('${STATE_DIRECTORY}', scratchDir())
    .replace('%i', 'tower')
    .replace('0.0.0.0', '127.0.0.1')
    .replace('$HWAP_FLAGS', flags)
  return startHwap(filled.split(' '))
}

describe('the systemd units', () => {
  it.skipIf(lacks('systemd-analyze'))('pass systemd-analyze verify without a word', async () => {
    const { exited, output } = start('systemd-analyze', [
      'verify',
      unit('hwap.service'),
      unit('hwap-device@.service'),
    ])
    expect(await exited, output.stderr).toBe(0)
    expect(output.stderr).not.toContain('hwap')
  })

  it.skipIf(lacks('pty'))('have commands that carry wind from a sensor to the server', async () => {
    const [, port] = await startHwap(['sim', '--speed', '32mph', '--turbulence', '0']).printed(
      /--serial (\S+)/,
    )
    const server = startUnit('hwap.service', '--port 0 --mqtt-port 0')
    const [, url, broker] = await server.printed(/Dashboard: +(\S+)\nBroker: +(\S+)/)
    startUnit('hwap-device@.service', `--serial ${port} --broker ${broker}`)
    await expect.poll(clientOf(url).structure).toMatchObject({ live: true, requiredHeightFt: 25 })
  })
})
