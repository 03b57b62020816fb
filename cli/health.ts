// A container's health check. It asks whether the process works, not whether there is wind: a restart would not mend a sensor.
import type { Command } from 'commander'
import { connectAsync } from 'mqtt'
import { deviceMessageSchema, parseMessage } from '../core/messages.ts'
import { brokerLogin } from '../system/broker-login.ts'

const PATIENCE_MS = 8000

function finish(healthy: boolean): never {
  process.exit(healthy ? 0 : 1)
}

async function check(url: string, topic: string | undefined): Promise<void> {
  if (topic === undefined) finish((await fetch(url)).ok)
  const client = await connectAsync(url, brokerLogin(), false)
  // A device's or a server's status is retained, and its last will replaces it.
  client.on('message', (_, payload) =>
    finish(String(payload) !== 'offline' && parseMessage(deviceMessageSchema, payload)?.online !== false),
  )
  await client.subscribeAsync(topic)
}

export function define(command: Command): void {
  command
    .argument('<url>', "a server's /healthz, or a broker")
    .argument('[topic]', 'on that broker, the topic that the process publishes on')
    .action(async (url: string, topic: string | undefined) => {
      setTimeout(finish, PATIENCE_MS, false)
      await check(url, topic).catch(() => finish(false))
    })
}
