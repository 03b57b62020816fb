import type { Alert, Condition } from '../../core/alerts.ts'
import { clockText } from '../../core/display.ts'
import type { Message, News } from './channel.ts'

export interface Site {
  id: string
  name: string
  timeZone: string
}

type Words = Pick<Message, 'headline' | 'subject' | 'detail' | 'text'>

const MESSAGE_NAMES: Record<News['change'], string> = {
  raised: 'alert',
  repeated: 'repeat',
  eased: 'notice of easing',
  acknowledged: 'notice of acknowledgement',
  ended: 'notice of the end',
  drill: 'drill',
  restored: 'trial',
}

export function isUrgent({ change }: News): boolean {
  return change === 'raised' || change === 'repeated' || change === 'drill'
}

/** Line breaks could forge a header or a second message, and direction overrides could disguise an order. */
function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\s\u202a-\u202e\u2066-\u2069]+/gu, ' ').trim()
}

function headlineAndDetail({ change, alert, othersStand }: News, timeZone: string): [string, string] {
  const detail = alert.instruction ? `${alert.detail}. ${alert.instruction}` : alert.detail
  if (change === 'eased') return [`EASED TO ${alert.headline}`, detail]
  if (change === 'acknowledged') return [alert.headline, `acknowledged by ${alert.acknowledgedBy}`]
  if (change !== 'ended') return [alert.headline, detail]
  const at = clockText(alert.endedAtMs ?? alert.raisedAtMs, timeZone)
  return [`ENDED (was ${alert.headline})`, `at ${at}${othersStand ? '. Other alerts still stand' : ''}`]
}

/** The order comes first, so that it survives a lock screen's preview. */
export function wordsFor(news: News, timeZone: string): Words {
  const [headline = '', detail = ''] = headlineAndDetail(news, timeZone).map(oneLine)
  const subject = oneLine(news.alert.subject)
  return { headline, subject, detail, text: `${headline}: ${subject}, ${detail}` }
}

/** Cuts text to a service's limit without splitting a character. */
export function cut(text: string, length: number): string {
  const characters = [...text]
  return characters.length <= length ? text : `${characters.slice(0, length - 3).join('')}...`
}

/** What a message is about when no alert is behind it: a drill, or a trial of a channel. */
export function testAlert(id: string, words: Omit<Words, 'text'>, raisedAtMs: number): Alert {
  return {
    ...words,
    text: `${words.headline}: ${words.subject}, ${words.detail}`,
    id,
    key: id,
    kind: 'drill',
    structureId: null,
    stage: 'normal',
    severity: 0,
    active: true,
    raisedAtMs,
    endedAtMs: null,
    acknowledgedBy: null,
    silencedUntilMs: null,
  }
}

/** It arrives only if the channel works, so that is what it says. */
export function trialAlert(site: Site, wallMs: number): Alert {
  const detail = `at ${clockText(wallMs, site.timeZone)}. You may have missed some: look at the dashboard`
  return testAlert('trial', { headline: 'ALERTS REACH YOU AGAIN', subject: site.name, detail }, wallMs)
}

/** For the record: which message this was, and what went wrong with it. */
export function deliveryDetail(news: News, relay: boolean, reason: string): string {
  const what = relay ? `switch ${isUrgent(news) ? 'on' : 'off'}` : MESSAGE_NAMES[news.change]
  return reason ? `${what}: ${reason}` : what
}

export function faultCondition(siteName: string, fault: string): Condition {
  return {
    key: 'channel:all',
    kind: 'channel',
    structureId: null,
    stage: 'lower',
    severity: 1,
    headline: 'ALERTS MAY NOT BE GOING OUT',
    subject: siteName,
    detail: `a fault in hwap: ${fault}`,
  }
}
