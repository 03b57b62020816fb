import { setTimeout as sleep } from 'node:timers/promises'
import { HOUR_MS, MINUTE_MS } from '../../core/time.ts'
import { nowMs, until } from './basics.ts'
import { corruptRunning, corruptStopped, fillDisk, hangDisk } from './disk.ts'
import { watchSocket } from './observers.ts'
import type { Broker, Rig, Side } from './rig.ts'
import type { Frame } from './trace.ts'

/** Causes a fault for about `forMs` and mends it. It throws where the product fails to do what this fault calls for. */
type Fault = (rig: Rig, forMs: number) => Promise<unknown>

async function killServer(rig: Rig, forMs: number): Promise<void> {
  const sinceMs = nowMs()
  await rig.endServer('SIGKILL')
  await until(
    () =>
      !rig.builtIn &&
      !rig.trace.statuses.some(({ atMs, status }) => atMs > sinceMs && status === 'offline') &&
      'the last will did not fire',
  )
  await sleep(forMs / 2)
  await rig.startServer()
}

async function unplug(rig: Rig): Promise<void> {
  const sinceMs = nowMs()
  await rig.unplug('SIGTERM')
  await until(
    () =>
      !rig.trace.posts.some(
        ({ atMs, event, alert }) => atMs > sinceMs && event === 'raised' && alert.kind === 'no-data',
      ) && 'the webhook was not told that there was no wind data',
  )
  rig.plugIn()
}

async function stopReading(rig: Rig, forMs: number): Promise<void> {
  const frames: Frame[] = []
  const socket = watchSocket(rig.served, frames)
  await until(() => frames.length === 0 && 'a second client was given no state')
  socket.pause()
  await sleep(forMs)
  const sinceMs = nowMs()
  const hasNews = (list: Frame[]): boolean => (list.at(-1)?.atMs ?? 0) > sinceMs
  await until(() => !hasNews(rig.trace.frames) && 'a client that did not read held up the others')
  socket.resume()
  await until(() => !hasNews(frames) && 'the client did not catch up')
  socket.terminate()
}

async function refusePosts(rig: Rig, forMs: number): Promise<void> {
  const outage = { fromMs: nowMs(), toMs: Infinity }
  rig.trace.webhookOutages.push(outage)
  await sleep(forMs)
  await killServer(rig, 0)
  outage.toMs = nowMs()
}

/** The first readings that the new server hears are old, and it has no prompt one to compare them with. */
async function startOnHeldLink(rig: Rig): Promise<void> {
  const { server, device } = rig.cables
  await rig.endServer('SIGKILL')
  server.brokerPort = undefined
  await rig.startServer()
  await device.holding(() => {
    server.brokerPort = device.brokerPort
    return sleep(6000)
  })
}

/** The device wakes to bytes that have waited in the port, with nothing newer behind them. */
async function wakeToOldBytes(rig: Rig, forMs: number): Promise<void> {
  const silence = sleep(1000).then(() => rig.sensor.frozen(() => sleep(forMs + 3000)))
  await Promise.all([silence, rig.device.frozen(() => sleep(forMs))])
}

function faultsOf(side: Side): Record<string, Fault> {
  const step =
    (byMs: number): Fault =>
    (rig, forMs) =>
      rig.stepClock(side, byMs).then(() => sleep(forMs / 2))
  return {
    [`${side} frozen`]: (rig, forMs) => rig[side].frozen(() => sleep(forMs)),
    [`${side} link loses bytes`]: (rig, forMs) => rig.cables[side].losing(() => sleep(forMs)),
    [`${side} link holds bytes`]: (rig, forMs) => rig.cables[side].holding(() => sleep(forMs)),
    [`${side} disk stalls`]: (rig, forMs) => hangDisk(rig, side, forMs),
    [`${side} clock +6 h`]: step(6 * HOUR_MS),
    [`${side} clock -10 min`]: step(-10 * MINUTE_MS),
  }
}

export const KINDS: Record<string, Fault> = {
  async 'sensor killed'(rig, forMs) {
    await rig.unplug('SIGKILL')
    await sleep(forMs / 2)
    rig.plugIn()
  },
  'sensor unplugged': unplug,
  'sensor silent': (rig, forMs) => rig.sensor.frozen(() => sleep(forMs)),
  async 'broker killed'(rig, forMs) {
    await rig.killBroker()
    await sleep(forMs / 2)
    await rig.startBroker()
  },
  'broker frozen': (rig, forMs) => rig.broker.frozen(() => sleep(forMs)),
  async 'device killed'(rig, forMs) {
    // With its link down first, it dies holding readings that nobody else has.
    await rig.cables.device.losing(() => sleep(forMs / 2).then(() => rig.device.end()))
    rig.startDevice()
  },
  ...faultsOf('device'),
  'device frozen, sensor silent': wakeToOldBytes,
  async 'device disk full'(rig, forMs) {
    rig.device.limitFiles(0)
    await sleep(forMs / 2)
    rig.device.limitFiles('unlimited')
  },
  'server killed': killServer,
  'server starts on a held link': startOnHeldLink,
  'server killed, webhook down': refusePosts,
  ...faultsOf('server'),
  'server disk full': (rig, forMs) => fillDisk(rig, forMs),
  'server starts on a full disk': (rig, forMs) => fillDisk(rig, forMs / 2, { atStart: true }),
  async 'server killed, disk stalled'(rig, forMs) {
    await hangDisk(rig, 'server', forMs / 2, () => rig.endServer('SIGKILL'))
    await rig.startServer()
  },
  'record overwritten, running': corruptRunning,
  'record overwritten, stopped': (rig) => corruptStopped(rig, 'header'),
  'record cut short, stopped': (rig) => corruptStopped(rig, 'cut'),
  'client stops reading': stopReading,
}

/** The built-in broker lives and dies with the server, and there is no link between them. */
export function kindsWith(broker: Broker): string[] {
  const apart = /^broker |^server link |held link$/
  return Object.keys(KINDS).filter((kind) => broker === 'mosquitto' || !apart.test(kind))
}
