import { mqttClient } from './server.ts'

/** What each make of relay publishes, as its maker documents it, for a device named `horn`. */
export const RELAYS = {
  tasmota: {
    command: 'cmnd/horn/POWER1',
    will: ['tele/horn/LWT', 'Online', 'Offline'],
    report: (on) => ['stat/horn/POWER', on ? 'ON' : 'OFF'],
  },
  shelly: {
    command: 'horn/command/switch:0',
    will: ['horn/online', 'true', 'false'],
    report: (output) => ['horn/status/switch:0', JSON.stringify({ id: 0, source: 'MQTT', output })],
  },
  'shelly-gen1': {
    command: 'shellies/horn/relay/0/command',
    will: ['shellies/horn/online', 'true', 'false'],
    report: (on) => ['shellies/horn/relay/0', on ? 'on' : 'off'],
  },
}

/** A relay that reports only when it changes or is asked. `switched` lists each change. */
export async function plugInRelay(brokerUrl: string, make = 'tasmota', options = {}) {
  const { command, will, report } = RELAYS[make]
  const client = await mqttClient(brokerUrl, {
    ...options,
    will: { topic: will[0], payload: will[2], retain: true },
  })
  const switched: boolean[] = []
  client.on('message', (_, payload) => {
    const word = String(payload).toLowerCase()
    const was = switched.at(-1) ?? false
    if (word === 'status_update') return void client.publish(...report(was))
    if ((word === 'on') === was) return
    switched.push(!was)
    client.publish(...report(!was))
  })
  await client.subscribeAsync(command)
  await client.publishAsync(will[0], will[1], { retain: true, qos: 1 })
  return { switched, unplug: () => client.stream.destroy() }
}
