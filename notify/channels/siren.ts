import { EventEmitter, once } from 'node:events'
import { z } from 'zod'
import { parseMessage } from '../../core/messages.ts'
import { defineChannel, DeliveryError } from '../channel.ts'

/** How long a relay has to report by itself, and then how long after it has been asked. */
const WAITS_MS = [500, 1500]

const address = z.strictObject({
  relay: z.enum(['shelly', 'shelly-gen1', 'tasmota']),
  /** The relay's name on the broker: Shelly's MQTT prefix or device id, or Tasmota's topic. */
  device: z.string().regex(/^[^\s#+$\p{Cc}]+$/u, "expected the relay's MQTT name, with no spaces, #, + or $"),
  output: z.int().min(1).max(32).default(1),
  until: z.enum(['acknowledged', 'ended']).default('acknowledged'),
})

interface Dialect {
  command: string
  words: [off: string, on: string]
  /** Sent as a command, it makes the relay report its state. */
  ask?: string
  /** Its last will. */
  online: string
  /** By topic: how to find the output's state in a message. */
  reports: Record<string, (text: string) => unknown>
  /** Every topic on which it takes orders. */
  commands: string[]
}

const plain = (text: string): string => text
const field = (text: string, ...path: string[]): unknown =>
  path.reduce<unknown>(
    (value, key) => (value as Record<string, unknown> | null | undefined)?.[key],
    parseMessage(z.unknown(), Buffer.from(text)),
  )

/** Shelly counts outputs from 0 and Tasmota from 1, leaving the number off where there is only one. */
function dialectOf({ relay, device, output }: z.output<typeof address>): Dialect {
  const index = output - 1
  const powers = output === 1 ? ['POWER1', 'POWER'] : [`POWER${output}`]
  const dialects: Record<typeof relay, Dialect> = {
    shelly: {
      command: `${device}/command/switch:${index}`,
      words: ['off', 'on'],
      ask: 'status_update',
      online: `${device}/online`,
      reports: {
        [`${device}/status/switch:${index}`]: (text) => field(text, 'output'),
        [`${device}/events/rpc`]: (text) => field(text, 'params', `switch:${index}`, 'output'),
      },
      commands: [`${device}/command/#`, `${device}/rpc`, 'shellies/command'],
    },
    'shelly-gen1': {
      command: `shellies/${device}/relay/${index}/command`,
      words: ['off', 'on'],
      online: `shellies/${device}/online`,
      reports: { [`shellies/${device}/relay/${index}`]: plain },
      commands: [`shellies/${device}/relay/+/command`, `shellies/${device}/command`, 'shellies/command'],
    },
    tasmota: {
      command: `cmnd/${device}/POWER${output}`,
      words: ['OFF', 'ON'],
      online: `tele/${device}/LWT`,
      reports: {
        ...Object.fromEntries(powers.map((name) => [`stat/${device}/${name}`, plain])),
        [`stat/${device}/RESULT`]: (text) => powers.map((name) => field(text, name)).find(Boolean),
      },
      commands: [`cmnd/${device}/#`, 'cmnd/tasmotas/#'],
    },
  }
  return dialects[relay]
}

function truthOf(word: unknown): boolean | undefined {
  if (/^(on|true|online)$/i.test(String(word))) return true
  return /^(off|false|offline)$/i.test(String(word)) ? false : undefined
}

/** A broker takes a command gladly even when the siren is unplugged, so only the relay's own word counts. */
export const siren = defineChannel({
  machine: true,
  address,
  open(given, context) {
    const { command, words, ask, online, reports, commands } = dialectOf(given)
    const known: { online?: boolean; on: boolean } = { on: false }
    const heard = new EventEmitter().setMaxListeners(0)

    const say = (payload: string): Promise<void> =>
      context.publishMqtt(command, payload).catch(() => {
        throw new DeliveryError('the command did not reach the relay; check the broker and the relay')
      })

    return {
      onUntil: given.until,
      mqtt: {
        topics: [online, ...Object.keys(reports)],
        commands,
        hear(topic, text) {
          // A relay that has been away has forgotten its state.
          if (topic === online) return void Object.assign(known, { online: truthOf(text), on: false })
          const on = truthOf(reports[topic]?.(text))
          if (on !== undefined) heard.emit(String((known.on = on)))
        },
      },
      async send({ urgent }) {
        const confirmed = (ms: number): Promise<boolean> =>
          once(heard, String(urgent), { signal: AbortSignal.timeout(ms) }).then(Boolean, () => false)
        // Some relays report only a change. Until one is wanted, the broker's last will has to vouch for them.
        const unchanged = known.online === true && known.on === urgent
        const [first, second] = unchanged ? [] : WAITS_MS.map(confirmed)
        await say(words[urgent ? 1 : 0])
        if (unchanged || (await first)) return
        if (ask) await say(ask)
        if (await second) return
        throw new DeliveryError(
          known.online === false ? 'the relay is offline' : 'the relay did not report that it switched',
        )
      },
    }
  },
})
