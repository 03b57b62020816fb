import { onTestFinished, vi } from 'vitest'
import { z } from 'zod'
import { acknowledge, reconcile, silence } from '../../core/alerts.ts'
import { Notifier } from '../../notify/notifier.ts'
import { notifyShape } from '../../notify/settings.ts'
import { memoryShelf } from '../../core/shelf.ts'
import { fakeClock } from '../support/clock.ts'
import { SECRETS, serviceSettings, SLACK_PATH, startServices, startSmtp } from '../support/services.ts'

export const ADDRESSES = {
  ntfy: { env: 'NTFY_TOPIC' },
  pushover: { env: 'PUSHOVER_USER' },
  sms: '+1 (202) 555-0100',
  telegram: 7,
  email: 'stage@example.com',
  slack: { env: 'SLACK_URL' },
  webhook: { url: { env: 'WEBHOOK_URL' }, secret: { env: 'WEBHOOK_SECRET' } },
  siren: { relay: 'tasmota', device: 'horn' },
}

/** A recipient on the channels named. */
export const on = (name, ...channels) => ({
  name,
  channels: Object.fromEntries(channels.map((channel) => [channel, ADDRESSES[channel]])),
})

const order = (stage, severity, headline) => ({
  key: 'order:screen',
  kind: 'order',
  structureId: 'screen',
  subject: 'Main screen',
  detail: 'gust 32.0 mph at 14:05',
  stage,
  severity,
  headline,
})
export const STANDBY = order('standby', 1, 'CREW TO STANDBY')
export const LOWER = order('lower', 2, 'LOWER SCREEN TO 25 FT')
export const LOWER_MORE = order('lower', 3, 'LOWER SCREEN TO 20 FT')
export const EVACUATE = order('evacuate', 4, 'EVACUATE')
export const KEEP_CLEAR = order('keep-clear', 5, 'KEEP CLEAR')
export const NO_DATA = { ...order('lower', 0, 'NO WIND DATA'), key: 'no-data:screen', kind: 'no-data' }
export const LOWER_TEXT = 'LOWER SCREEN TO 25 FT: Main screen, gust 32.0 mph at 14:05'

export const tokenIn = (message) =>
  /(?:\/a\/|callback_data":")([a-z0-9-]+)/.exec(message.body.replaceAll('%2F', '/'))?.[1]

/** A notifier wired to the real alert book as the server wires it, on a fake clock, with every service stood in for. */
export async function startRig(recipients, { smtp = {}, email = {}, ntfy = {}, env = {}, ...options } = {}) {
  const services = await startServices()
  if (recipients.some(({ channels }) => channels.email)) await startSmtp(services, smtp)
  const urls = { SLACK_URL: services.url + SLACK_PATH, WEBHOOK_URL: `${services.url}/webhook/pathhush9` }
  for (const [name, value] of Object.entries({ ...SECRETS, ...urls, ...env })) vi.stubEnv(name, value)
  onTestFinished(() => void vi.unstubAllEnvs())
  const accounts = serviceSettings(services)
  Object.assign(accounts.ntfy, ntfy)
  if (accounts.email) Object.assign(accounts.email, email)

  async function publishMqtt(topic, payload) {
    services.tries.push('siren')
    if (services.faults.siren === 'hang') await new Promise(() => {})
    if (services.faults.siren) throw new Error('mqtt://user:brokerhush@127.0.0.1 is down')
    services.accepted.push({ channel: 'siren', to: topic, text: payload, body: payload })
    for (const { hear } of rig.notifier.devices) hear(topic.replace('cmnd/', 'stat/'), payload)
  }

  const clock = fakeClock()
  const rig = {
    ...services,
    clock,
    shelf: options.shelf ?? memoryShelf(),
    book: { alerts: [], nextId: 1 },
    conditions: [],
    events: [],
    notifier: undefined,
    /** A new notifier on the same shelf. The old one is given no chance to save, as after `kill -9`. */
    boot(people = recipients) {
      rig.notifier?.calls.abandon()
      rig.notifier?.inbox.stop()
      rig.notifier = new Notifier({
        settings: z.strictObject(notifyShape).parse({ recipients: people, services: accounts }),
        siteDir: '.',
        site: { id: 'site', name: 'Fairground', timeZone: 'America/Chicago' },
        linkSecret: 'linkhush',
        publicUrl: () => 'http://192.168.100.200:8080',
        record: (event) => rig.events.push({ ...event, atS: clock().monoMs / 1000 }),
        acknowledge: (id, name) => (rig.book = acknowledge(rig.book, id, name).book),
        clock,
        publishMqtt,
        ...options,
        shelf: rig.shelf,
      })
    },
    sync() {
      rig.book = reconcile(rig.book, [...rig.conditions, ...rig.notifier.conditions()], clock()).book
      rig.notifier.sync(rig.book.alerts)
    },
    async settle() {
      rig.sync()
      await rig.notifier.calls.settled()
    },
    /** Makes these, and only these, true. */
    set(...conditions) {
      rig.conditions = conditions
      return rig.settle()
    },
    async pass(seconds, stepS = 1) {
      for (let s = 0; s < seconds; s += stepS) {
        clock.advance(stepS * 1000)
        await rig.settle()
      }
    },
    alert: (kind = 'order') => rig.book.alerts.find((alert) => alert.kind === kind),
    acknowledge(kind = 'order') {
      rig.book = acknowledge(rig.book, rig.alert(kind).id, 'Crew').book
      return rig.settle()
    },
    silence() {
      rig.book = silence(rig.book, rig.alert().id, 'Crew', clock()).book
      return rig.settle()
    },
    got: (channel) => services.accepted.filter((message) => message.channel === channel),
    headlines: (channel) => rig.got(channel).map(({ text }) => text.split(':')[0]),
    /** The seconds at which a service took a message about that alert for that recipient. */
    times: (name, alertId = '1') =>
      rig.events
        .filter(
          (event) => event.recipient === name && event.alertId === alertId && event.outcome === 'accepted',
        )
        .map(({ atS }) => atS),
  }
  rig.boot()
  onTestFinished(() => rig.notifier.stop())
  return rig
}
