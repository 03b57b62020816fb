import { z } from 'zod'
import { defineChannel, DeliveryError } from '../channel.ts'

export const siren = defineChannel({
  machine: true,
  address: z.strictObject({
    relay: z.enum(['shelly', 'shelly-gen1', 'tasmota']),
    /** The relay's name on the broker: Shelly's MQTT prefix or device id, or Tasmota's topic. */
    device: z
      .string()
      .regex(/^[^\s#+$\p{Cc}]+$/u, "expected the relay's MQTT name, with no spaces, #, + or $"),
    output: z.int().min(1).max(32).default(1),
    until: z.enum(['acknowledged', 'ended']).default('acknowledged'),
  }),
  open({ relay, device, output, until }, context) {
    // Shelly counts outputs from 0 and Tasmota from 1.
    const topic = {
      shelly: `${device}/command/switch:${output - 1}`,
      'shelly-gen1': `shellies/${device}/relay/${output - 1}/command`,
      tasmota: `cmnd/${device}/POWER${output}`,
    }[relay]
    return {
      onUntil: until,
      async send({ urgent }) {
        const state = urgent ? 'on' : 'off'
        try {
          await context.publishMqtt(topic, relay === 'tasmota' ? state.toUpperCase() : state)
        } catch {
          throw new DeliveryError('the command did not reach the relay; check the broker and the relay')
        }
      },
    }
  },
})
