// How each kind of alert behaves. Its life cycle (alerts.ts) and its messages (the notifier) both read this table.
import { HOUR_MS, MINUTE_MS, SECOND_MS } from './time.ts'

interface AlertRule {
  /** A rise in any of these is a new alert, which needs a new answer. So is coming back after an answered end. */
  newWith: readonly ('severity' | 'episode')[]
  /** The off delay: how long it must stay ended before people are told so. */
  offMs: number
  /** The on delay, for one that comes back within its off delay: until then it is the same alert, and quiet. */
  onMs: number
  /** During an event, how long an answer lasts while the matter goes on. */
  remindMs: number
  /** Whose phone it goes to. Tablets and webhooks get every alert. */
  pages: 'chain' | 'everyone' | 'nobody'
  /** A phone hears of one matter at most this often: with no repeats, and no notice of its end. 0 for no limit. */
  rationMs: number
  /** Whether it switches on sirens and beacons. */
  sounds: boolean
  /** It tells of something past, and stands until it is answered. */
  once: boolean
  /** Kinds that name the same cause, and come at the same moment, are one message and take one answer. */
  cause?: string
}

const USUAL: AlertRule = {
  newWith: ['severity'],
  offMs: 30 * SECOND_MS,
  onMs: 0,
  remindMs: Infinity,
  pages: 'chain',
  rationMs: 0,
  sounds: true,
  once: false,
}
const FLAPPING = { onMs: 30 * SECOND_MS, offMs: 5 * MINUTE_MS }

const ALERT_RULES = {
  order: { ...USUAL, newWith: ['severity', 'episode'] },
  'not-lowered': { ...USUAL, newWith: ['episode'] },
  overdue: { ...USUAL, newWith: ['episode'] },
  // It only ever comes under an order, which has been sent already.
  'low-factor': { ...USUAL, pages: 'nobody' },
  'no-data': { ...USUAL, ...FLAPPING, remindMs: 10 * MINUTE_MS, cause: 'sensor' },
  // One silent sensor blinds some structures, and leaves others a sensor short.
  sensor: { ...USUAL, ...FLAPPING, cause: 'sensor' },
  outlook: { ...USUAL, rationMs: HOUR_MS },
  weather: USUAL,
  'weather-advice': { ...USUAL, rationMs: 30 * MINUTE_MS },
  // Thunder that returns within the hour is the same episode.
  thunder: { ...USUAL, onMs: Infinity, offMs: HOUR_MS, rationMs: HOUR_MS },
  'weather-feed': { ...USUAL, sounds: false },
  hold: USUAL,
  check: USUAL,
  overstay: USUAL,
  channel: { ...USUAL, sounds: false },
  store: USUAL,
  // It is raised only when no phone can be reached.
  unheard: { ...USUAL, pages: 'nobody', sounds: false },
  drill: USUAL,
  settings: { ...USUAL, pages: 'nobody', sounds: false },
  loosened: { ...USUAL, pages: 'nobody', sounds: false, once: true },
  // Nothing would be left to go down the chain, or to switch a siren off.
  stopped: { ...USUAL, pages: 'everyone', sounds: false, once: true },
  unwatched: { ...USUAL, newWith: ['episode'], sounds: false, once: true },
} satisfies Record<string, AlertRule>

export type AlertKind = keyof typeof ALERT_RULES
export const ALERT_KINDS = Object.keys(ALERT_RULES) as AlertKind[]

/** A program that uses the library may have kinds of its own. */
export function ruleFor({ kind }: { kind: AlertKind }): AlertRule {
  return ALERT_RULES[kind] ?? USUAL
}
