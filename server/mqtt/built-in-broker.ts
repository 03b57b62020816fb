import { createServer, type Socket } from 'node:net'
import { createServer as createTlsServer } from 'node:tls'
import { Aedes, type AuthenticateError, type Client } from 'aedes'
import { writeToStream } from 'mqtt-packet'
import { heightTopic, sensorTopic } from '../../core/messages.ts'
import { EQUIPMENT_USER, heightUser, isSecret } from '../access/credentials.ts'
import { isLoopback, limitConnections } from '../access/throttle.ts'
import { LIMITS } from '../limits.ts'
import { listen } from '../listen.ts'
import { shareFairly } from './fair-share.ts'
import { matchesTopic, type Link, type Listener } from './link.ts'
import { packetCap } from './packet-cap.ts'

const NOT_AUTHORISED = 5

// Or the broker's library makes a buffer for each 16-bit number, which takes 7 MB.
writeToStream.cacheNumbers = false

interface BrokerOptions extends Listener {
  siteId: string
  host: string
  port: number
  /** A second listener, for MQTT over TLS. */
  tls?: { port: number; cert: string; key: string }
  passwords: Record<string, string>
}

/** A device publishes its own sensor only, and nobody but the server publishes the rest of `hwap/`. */
function mayPublish({ siteId, reserved }: BrokerOptions, user: string | null, topic: string): boolean {
  if (topic.startsWith('$')) return false
  if (user === null) return !topic.startsWith('hwap/') || /^hwap\/[^/]+\/(wind|device|height)\//.test(topic)
  if (user === EQUIPMENT_USER)
    return !topic.startsWith('hwap/') && !reserved.some((filter) => matchesTopic(filter, topic))
  if (user.startsWith(heightUser(''))) return topic === heightTopic(siteId, user.slice(heightUser('').length))
  return topic === sensorTopic(siteId, 'wind', user) || topic === sensorTopic(siteId, 'device', user)
}

export async function startBroker(options: BrokerOptions): Promise<Link & { port: number }> {
  const { host, passwords, tls } = options
  const open = isLoopback(host)
  const users = new WeakMap<Client, string>()

  const broker = await Aedes.createBroker({
    // A subscriber that has stopped reading holds up publishers for this long.
    drainTimeout: 1000,
    // With a limit, the broker queues what is over it, and drains that queue by recursion until the stack overflows.
    concurrency: 0,
    connectTimeout: 5000,
    maxClientsIdLength: 128,
    authenticate(client, user = '', password, done) {
      if (open) return done(null, true)
      if (!Object.hasOwn(passwords, user) || !isSecret(String(password ?? ''), passwords[user])) {
        return done(
          Object.assign(new Error('not authorised'), { returnCode: NOT_AUTHORISED }) as AuthenticateError,
          false,
        )
      }
      users.set(client, user)
      // Or one user could end another's connection by taking its client id.
      client.id = `${user}/${client.id}`
      done(null, true)
    },
    authorizePublish(client, { topic, payload, retain }, done) {
      const user = open ? null : client && users.get(client)
      if (user === undefined || (!open && user === null) || !mayPublish(options, user, topic)) {
        return done(new Error('not authorised'))
      }
      // Taken here, ahead of the fan-out, so that no subscriber can delay the monitor.
      const waitMs = options.onMessage({
        topic,
        payload: typeof payload === 'string' ? Buffer.from(payload) : payload,
        retained: retain,
      })
      // Nothing more is read from a client until its packets are done, so this slows it and loses nothing.
      if (waitMs) setTimeout(done, waitMs, null)
      else done(null)
    },
  })

  const accept = (socket: Socket): void => {
    const withinCap = packetCap(LIMITS.mqttPacketBytes)
    shareFairly(socket)
    broker.handle(socket)
    // The broker pulls with read(), and each read is echoed here before it is parsed.
    socket.on('data', (chunk: Buffer) => {
      if (withinCap(chunk)) return
      options.onOversized()
      socket.destroy()
    })
  }
  const plain = createServer({ noDelay: true }, accept)
  const secure =
    tls && createTlsServer({ cert: tls.cert, key: tls.key, noDelay: true, handshakeTimeout: 5000 }, accept)
  const servers = secure ? [plain, secure] : [plain]
  const endConnections = servers.map(limitConnections)
  const close = async (): Promise<void> => {
    for (const server of servers) server.close()
    await new Promise<void>((resolve) => broker.close(resolve))
    for (const end of endConnections) end()
  }

  try {
    const port = await listen(plain, host, options.port, '--mqtt-port')
    if (secure) await listen(secure, host, tls.port, 'mqtt_port under tls in the site file')
    return {
      port,
      connected: true,
      connections: 1,
      close,
      publish: (topic, payload, { retain = false, qos = 0 } = {}) =>
        new Promise((resolve, reject) =>
          broker.publish(
            { cmd: 'publish', topic, payload: Buffer.from(payload), qos, retain, dup: false },
            (error) => (error ? reject(error) : resolve()),
          ),
        ),
    }
  } catch (error) {
    await close()
    throw error
  }
}
