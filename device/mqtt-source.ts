import { Allowance } from './allowance.ts'
import { connectBroker, type BrokerAccess } from './broker-client.ts'
import { Choice } from './protocols/choice.ts'
import type { Decoded, SensorSettings } from './protocols/index.ts'
import { payloadReader } from './protocols/payloads/index.ts'
import { notPicked, type Hooks, type Source } from './source.ts'

const MAX_PAYLOAD_BYTES = 65_536
/** Under a wildcard on the same broker, a device would hear its own readings and keep a dead sensor alive. */
const OWN_TOPICS = /^hwap\/[^/]+\/(wind|stored|device)\//

export interface MqttSourceOptions extends BrokerAccess {
  topic: string
}

export function startMqttSource(
  options: MqttSourceOptions,
  settings: SensorSettings,
  { clock, log, onDecoded }: Hooks,
): Source {
  const { topic } = options
  const { client, address, problem } = connectBroker(options, 'hwap')
  const read = payloadReader(settings)
  const choice = new Choice(settings.pick)
  const allowance = new Allowance(clock, 2 * MAX_PAYLOAD_BYTES)
  let refused = false
  let silence = `Nothing arrives on the topic ${topic}.`

  client.on('connect', () =>
    client.subscribe(topic, (error, granted) => {
      refused = client.connected && (!!error || granted?.[0]?.qos === 128)
      if (!error && !refused) log(`Listening to ${topic} at ${address}.`)
    }),
  )
  // A stalled link delivers many messages at once. Passed on together, they are spread back over the stall.
  let batch: Decoded[] = []
  const flush = (): void => {
    const together = batch
    batch = []
    if (together.length > 0) onDecoded(allowance.judge(together))
  }
  client.on('message', (from, payload, { retain }) => {
    if (OWN_TOPICS.test(from) || payload.length === 0) return
    // Until it reconnects, a flood costs this program nothing.
    if (!allowance.take(payload.length)) return void client.stream.destroy()
    // The broker replays a retained message on every reconnection, however old it is.
    if (retain) return void (silence = `Only an old, retained message is on ${topic}: nothing live has come.`)
    const arrival = { topic: from, atMs: clock().monoMs, named: from === topic }
    const all = payload.length > MAX_PAYLOAD_BYTES ? undefined : read(payload.toString(), arrival)
    const decoded = all?.filter((one) => choice.keeps(one)) ?? []
    if (!all) silence = `The messages on ${topic} are not a number or JSON that can be read.`
    else if (decoded.length > 0) silence = `No new wind has come on ${topic}.`
    else if (choice.others.size > 0) silence = notPicked(settings.pick, choice.others)
    else silence = `The messages on ${topic} hold no new wind.`
    if (batch.length === 0) setImmediate(flush)
    batch.push(...decoded)
  })

  return {
    outage: () =>
      allowance.problem() ??
      problem()?.replace('the broker', "the sensor's broker") ??
      (refused ? `The sensor's broker does not allow a subscription to ${topic}.` : null),
    silence: () => silence,
    async stop() {
      await client.endAsync(true)
      flush()
    },
  }
}
