import { randomBytes } from 'node:crypto'
import { join } from 'node:path'
import { InputError } from '../core/errors.ts'
import {
  idSchema,
  parseMessage,
  sensorTopic,
  storedMessageSchema,
  type DeviceMessage,
} from '../core/messages.ts'
import { DAY_MS, SECOND_MS } from '../core/time.ts'
import { connectBroker, DROPPED_AT_ONCE_MS, parseBrokerUrl, type BrokerAccess } from './broker-client.ts'
import { bootClock, bootId } from './clock.ts'
import { startListener } from './listener.ts'
import type { SensorSettings, Strike } from './protocols/index.ts'
import type { Log } from './source.ts'
import { checkSource, type SourceOptions } from './sources.ts'
import { Outbox } from './spool/outbox.ts'
import { Spool } from './spool/spool.ts'
import { Stalls } from './stalls.ts'
import { Strikes } from './strikes.ts'
import { SLOT_MS, Throttle } from './throttle.ts'

const TICK_MS = 100
/** More than this unsent means that the broker has stopped reading, and anything added would arrive stale. */
const MAX_UNSENT_BYTES = 32_768
const GOODBYE_MS = 1000

export interface DeviceOptions {
  /** A serial port, a network address, or a topic on a broker. */
  source: SourceOptions
  /** Where to publish. A password with no username goes with the sensor's id. */
  broker: BrokerAccess
  siteId: string
  sensorId: string
  /** Protocol, unit and the like. */
  settings?: SensorSettings
  /** The spool goes in `spool/` under this. */
  dataDir: string
  /** How much the spool holds, at four readings a second. A day by default. */
  spoolMs?: number
  log: Log
}

export interface Device {
  stop(): Promise<void>
}

function check({ source, broker, siteId, sensorId, settings = {} }: DeviceOptions): void {
  for (const id of [siteId, sensorId]) {
    const issue = idSchema.safeParse(id).error?.issues[0]
    if (issue) throw new InputError(`"${id}" cannot be a site or sensor id: ${issue.message}.`)
  }
  parseBrokerUrl(broker.url)
  checkSource(source, settings)
}

/** Gives a function that passes on a sentence only when it differs from the last. */
function onChange(act: (text: string | null) => void): (text: string | null) => void {
  let last: string | null = null
  return (text) => {
    if (text !== last) act((last = text))
  }
}

/** Reads one anemometer and publishes its gusts. It returns at once, and waits for ever for its sensor and broker. */
export function startDevice(options: DeviceOptions): Device {
  check(options)
  const { siteId, sensorId, settings = {}, spoolMs = DAY_MS, log } = options
  const topic = (kind: 'wind' | 'stored' | 'device'): string => sensorTopic(siteId, kind, sensorId)
  const clock = bootClock()
  const run = { stream: randomBytes(6).toString('hex'), boot: bootId(), startedMs: clock().monoMs }

  const will: DeviceMessage = {
    online: false,
    problem: "The sensor's device is off the network, or has lost power.",
  }
  const broker = connectBroker(options.broker, sensorId, {
    // The same on each reconnection, so the broker ends a dead connection first and its will cannot come late.
    clientId: `hwap-${run.stream}`,
    will: { topic: topic('device'), payload: Buffer.from(JSON.stringify(will)), retain: true, qos: 0 },
  })
  const { client } = broker
  const tell = (status: DeviceMessage): void => {
    if (client.connected) client.publish(topic('device'), JSON.stringify(status), { retain: true })
  }

  const spool = new Spool(
    join(options.dataDir, 'spool', `${siteId}.${sensorId}`),
    run.stream,
    spoolMs / SLOT_MS,
  )
  void spool.hadFiles.then(
    (had) => had && log('Readings from an earlier run are in the spool, and will be sent.'),
  )
  const outbox = new Outbox(run, spool, clock, (message) => {
    if (client.connected && client.stream.writableLength < MAX_UNSENT_BYTES)
      client.publish(topic('wind'), JSON.stringify(message))
  })
  const stalls = new Stalls(run.startedMs)
  const throttle = new Throttle((reading) =>
    outbox.add(reading, { late: stalls.mayHaveWaited(reading.monoMs, clock().monoMs) }),
  )
  const strikes = new Strikes()
  const onStrike = (strike: Strike): void => strikes.hear(strike, clock().wallMs)
  const listener = startListener(
    options.source,
    { ...settings, onStrike },
    { clock, log, onHeard: (readings) => throttle.add(readings) },
  )

  const spoolProblem = (): string | null =>
    spool.diskError &&
    `The device cannot write its spool (${spool.diskError}), so a long outage would lose readings.`
  const problem = (): string | null => (listener.problem() ?? spoolProblem())?.slice(0, 300) ?? null
  const health = (): DeviceMessage => ({ online: true, problem: problem(), status: listener.status() })
  const reportStatus = onChange(() => tell(health()))
  const reportProblem = onChange((text) => {
    log(text ?? 'That problem has cleared.')
    tell(health())
  })
  const reportBroker = onChange((text) => text && log(text))
  let connectedMs = 0
  // A connection counts only once it has lasted, as a broker that refuses the topic lets the device in first.
  const brokerNews = (): string | null => {
    const trouble = broker.problem()
    if (trouble) return `${trouble} Readings are spooled meanwhile.`
    const lasted = client.connected && clock().monoMs - connectedMs >= DROPPED_AT_ONCE_MS
    return lasted ? `Publishing to ${topic('wind')} at ${broker.address}.` : null
  }
  const reportDropping = onChange((text) => text && log(text))

  client.on('connect', () => {
    connectedMs = clock().monoMs
    client.subscribe(topic('stored'), () => {})
    tell(health())
    outbox.connected()
  })
  client.on('close', () => outbox.disconnected())
  client.on('message', (_topic, payload) => {
    const receipt = parseMessage(storedMessageSchema, payload)
    if (receipt) outbox.stored(receipt)
  })
  const timer = setInterval(() => {
    stalls.note(clock().monoMs)
    outbox.sendBacklog()
    reportProblem(problem())
    const news = brokerNews()
    if (news) reportBroker(news)
    reportDropping(
      spool.droppedFiles > 0 ? 'The spool is full: its oldest readings are being dropped.' : null,
    )
  }, TICK_MS)
  const syncTimer = setInterval(() => {
    void spool.sync()
    reportStatus(listener.status() ?? null)
    const struck = client.connected && strikes.take()
    if (struck) client.publish(topic('device'), JSON.stringify({ ...health(), strikes: struck }))
  }, SECOND_MS)

  return {
    async stop() {
      clearInterval(timer)
      clearInterval(syncTimer)
      await listener.stop()
      throttle.stop()
      tell({ online: false, problem: "The sensor's device was stopped." })
      // A broker that has frozen would never see the polite ending through.
      const impatient = setTimeout(() => client.stream.destroy(), GOODBYE_MS)
      await client.endAsync(!client.connected)
      clearTimeout(impatient)
      spool.close()
      await spool.work()
      await spool.sync()
    },
  }
}
