// What a user would otherwise assemble: a Node-RED flow that holds the peak, reads the plan, records and serves.
import { execSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const FOLDER = join(tmpdir(), 'hwap-bench-node-red')
const PACKAGE = join(FOLDER, 'node_modules', 'node-red')

const PLAN = `
const now = Date.now(), { gustMph } = msg.payload
const peaks = (context.get('peaks') ?? []).filter((peak) => peak.gustMph > gustMph && now - peak.at < 1800000)
peaks.push({ gustMph, at: now })
context.set('peaks', peaks)
const peak = peaks[0].gustMph
const stage = peak > 50 ? 'keep-clear' : peak > 45 ? 'evacuate' : peak >= 30 ? 'lower' : peak > 20 ? 'standby' : 'normal'
const requiredHeightFt = peak > 40 ? 12 : peak > 35 ? 20 : peak > 30 ? 25 : 30
const factorOfSafety = 30.553 / (30.859 * (peak / 40) ** 2)
return { payload: JSON.stringify({ time: now, gustMph, peakGustMph: peak, stage, requiredHeightFt, factorOfSafety }) }`

/** Installs it outside the project, once, and gives its version. */
export function installNodeRed(): string {
  if (!existsSync(join(PACKAGE, 'red.js'))) {
    console.error('Installing Node-RED 4 for comparison…')
    mkdirSync(FOLDER, { recursive: true })
    writeFileSync(join(FOLDER, 'package.json'), '{}')
    execSync('npm install node-red@4 --ignore-scripts --no-audit --no-fund --loglevel error', {
      cwd: FOLDER,
      stdio: ['ignore', 2, 2],
    })
  }
  return (JSON.parse(readFileSync(join(PACKAGE, 'package.json'), 'utf8')) as { version: string }).version
}

/** Writes the flow and gives Node's arguments to run it. */
export function nodeRedArguments(dir: string, brokerPort: number, topic: string, port: number): string[] {
  const z = 'flow'
  const flow = [
    { id: z, type: 'tab' },
    {
      id: 'broker',
      type: 'mqtt-broker',
      broker: '127.0.0.1',
      port: brokerPort,
      autoConnect: true,
      cleansession: true,
    },
    { id: 'socket', type: 'websocket-listener', path: '/ws', wholemsg: 'false' },
    { id: 'in', z, type: 'mqtt in', broker: 'broker', topic, qos: '0', datatype: 'json', wires: [['plan']] },
    { id: 'plan', z, type: 'function', func: PLAN, outputs: 1, wires: [['out', 'record']] },
    { id: 'out', z, type: 'websocket out', server: 'socket', wires: [] },
    {
      id: 'record',
      z,
      type: 'file',
      filename: join(dir, 'wind.jsonl'),
      filenameType: 'str',
      appendNewline: true,
      overwriteFile: 'false',
      wires: [],
    },
  ]
  const settings = {
    uiHost: '127.0.0.1',
    uiPort: port,
    flowFile: 'flows.json',
    credentialSecret: false,
    telemetry: { enabled: false },
  }
  writeFileSync(join(dir, 'flows.json'), JSON.stringify(flow))
  writeFileSync(join(dir, 'settings.js'), `module.exports = ${JSON.stringify(settings)}`)
  return [join(PACKAGE, 'red.js'), '--userDir', dir, '--settings', join(dir, 'settings.js')]
}
