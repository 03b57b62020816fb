import type { Alert, Condition } from '../core/alerts.ts'
import { clockText } from '../core/display.ts'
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
  answered: 'confirmation of an answer',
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

/** The order comes first, so that it survives a lock screen's preview. Structures that are told the same are named together. */
export function wordsFor(all: News[], timeZone: string): Words {
  const parts = new Map<string, { headline: string; detail: string; subjects: Set<string> }>()
  for (const news of all) {
    const [headline = '', detail = ''] = headlineAndDetail(news, timeZone).map(oneLine)
    const part = parts.get(headline + detail) ?? { headline, detail, subjects: new Set() }
    part.subjects.add(oneLine(news.alert.subject))
    parts.set(headline + detail, part)
  }
  const [first, ...rest] = [...parts.values()].map(({ subjects, ...part }) => ({
    ...part,
    subject: [...subjects].join(', '),
  }))
  const { headline = '', subject = '' } = first ?? {}
  // Every headline comes before any further detail, which a service may cut.
  const also = rest.map((part) => `ALSO ${part.headline}: ${part.subject}`)
  const more = rest
    .filter((part) => part.detail !== first?.detail)
    .map((part) => `${part.subject}: ${part.detail}`)
  const detail = [first?.detail ?? '', ...also, ...more].reduce(
    (text, next) => `${text.replace(/\.$/, '')}. ${next}`,
  )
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

export function pairedAlert(site: Site, name: string, wallMs: number): Alert {
  const detail = `as ${name}. To answer one, tap its button or reply`
  return testAlert('trial', { headline: 'WIND ALERTS NOW COME HERE', subject: site.name, detail }, wallMs)
}

interface Outcome {
  settled: Alert[]
  /** Those that it was meant for, which had an answer already. */
  answered: Alert[]
  isWaiting: boolean
}

/** A second answer to an evacuation must not read as if the evacuation were over. */
function outcomeWords({ settled, answered }: Outcome): Pick<Words, 'headline' | 'detail'> {
  const list = (words: (string | null)[]): string => [...new Set(words)].join('; ')
  const what = (alerts: Alert[]): string => list(alerts.map(({ headline }) => headline))
  if (settled.length > 0) return { headline: 'ANSWER RECEIVED', detail: `for ${what(settled)}` }
  if (answered.length === 0)
    return { headline: 'NOTHING WAS ACKNOWLEDGED', detail: 'that alert has closed or has been replaced' }
  const who = list(answered.map(({ acknowledgedBy }) => acknowledgedBy))
  return { headline: 'ALREADY ANSWERED', detail: `by ${who}. Still in force: ${what(answered)}` }
}

/** What a person is told of their own answer. */
export function answerAlert(site: Site, outcome: Outcome, wallMs: number): Alert {
  const words = outcomeWords(outcome)
  const detail = `${words.detail}${outcome.isWaiting ? '. Another alert still needs an answer' : ''}`
  return testAlert(`answer-${wallMs}`, { ...words, subject: site.name, detail }, wallMs)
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
