// All that a seed settles before a run begins: the site, the weather, and what goes wrong when.
import { MINUTE_MS, SECOND_MS } from '../../core/time.ts'
import { drawPlan, type TruePlan } from './plans.ts'
import type { Random } from './random.ts'

export const SENSOR_FAULTS = [
  'silent',
  'stuck',
  'dropped',
  'slowed',
  'repeating',
  'held up',
  'backlog',
  'twin',
] as const
export type SensorFault = (typeof SENSOR_FAULTS)[number]

export interface Spell<Kind> {
  kind: Kind
  fromMs: number
  toMs: number
}

export interface SensorPlan {
  intervalMs: number
  /** Whether the site file gives its interval. */
  declared: boolean
  /** How much of the wind it feels. */
  exposure: number
  faults: Spell<SensorFault>[]
}

export interface Restart extends Spell<'stop' | 'crash'> {
  change: 'nothing' | 'limits' | 'hold' | 'sensor renamed' | 'structure added'
}

export interface Schedule {
  stepMs: number
  lengthMs: number
  holdMs: number
  loweringMs: number
  marginMph: number
  sensors: SensorPlan[]
  structures: { plan: TruePlan; sensors: number[] }[]
  baseMph: number
  squalls: { atMs: number; widthMs: number; mph: number }[]
  restarts: Restart[]
  clockSteps: { atMs: number; byMs: number }[]
  /** When each of the two people cannot be reached. */
  outages: Spell<number>[]
}

/** Some spells, one after another, from the second minute on. */
function spells<Kind>(
  random: Random,
  lengthMs: number,
  most: number,
  draw: () => [kind: Kind, forMs: number],
): Spell<Kind>[] {
  const list: Spell<Kind>[] = []
  for (let left = random.whole(0, most), atMs = MINUTE_MS; left > 0; left--) {
    const [kind, forMs] = draw()
    const fromMs = atMs + random.between(0, lengthMs / (most + 1))
    list.push({ kind, fromMs, toMs: (atMs = fromMs + forMs) })
    atMs += 20 * SECOND_MS
  }
  return list
}

export function during<S extends Spell<unknown>>(list: S[], nowMs: number): S | undefined {
  return list.find(({ fromMs, toMs }) => nowMs >= fromMs && nowMs < toMs)
}

export function drawSchedule(random: Random): Schedule {
  const stepMs = random.pick([1000, 2000, 2000])
  const lengthMs = random.between(18, 28) * MINUTE_MS
  const lengths = (): number => random.pick([6, 20, 70, 200, 420, 800]) * SECOND_MS
  const sensor = (intervalMs: number): SensorPlan => ({
    intervalMs,
    declared: random.chance(0.3),
    exposure: random.between(0.7, 1),
    faults: spells(random, lengthMs, 3, () => [random.pick(SENSOR_FAULTS), lengths()]),
  })
  const second = random.pick([[], [stepMs], [30 * SECOND_MS]])
  const sensors = [stepMs, ...second].map(sensor)
  const all = sensors.map((_, i) => i)
  return {
    stepMs,
    lengthMs,
    holdMs: random.pick([150, 240, 360]) * SECOND_MS,
    loweringMs: random.pick([40, 90]) * SECOND_MS,
    marginMph: random.pick([0, 3]),
    sensors,
    structures: [all, ...random.pick([[], [[0]], [all]])].map((own) => ({
      plan: drawPlan(random),
      sensors: own,
    })),
    baseMph: random.between(6, 24),
    squalls: Array.from({ length: random.whole(2, 5) }, () => ({
      atMs: random.between(0, lengthMs),
      widthMs: random.pick([3, 20, 90, 240]) * SECOND_MS,
      mph: random.between(8, 48),
    })),
    restarts: spells(random, lengthMs, 2, () => [
      random.pick(['stop', 'crash'] as const),
      random.pick([2, 15, 100]) * SECOND_MS,
    ]).map((spell) => ({
      ...spell,
      change: random.pick(['nothing', 'limits', 'hold', 'sensor renamed', 'structure added'] as const),
    })),
    clockSteps: Array.from({ length: random.whole(0, 2) }, () => ({
      atMs: random.between(0, lengthMs),
      byMs: random.pick([-10, 360, -1440]) * MINUTE_MS,
    })),
    outages: [0, 1].flatMap((person) => spells(random, lengthMs, 2, () => [person, lengths()])),
  }
}

/** The true 3-second gust on open ground. */
export function windAt({ baseMph, squalls }: Schedule, nowMs: number, random: Random): number {
  const squallMph = squalls.map(({ atMs, widthMs, mph }) => mph * (1 - Math.abs(nowMs - atMs) / widthMs))
  return (baseMph + Math.max(0, ...squallMph)) * random.between(0.8, 1.1)
}
