// The first step: can this anemometer be believed, and what has it felt? Every structure that uses it shares the answer.
import type { Basis } from '../messages.ts'
import { updateOutlook, type Outlook } from '../outlook.ts'
import { MINUTE_MS, SECOND_MS, type Time } from '../time.ts'
import { hundredths } from '../units.ts'
import type { SensorDescription, SensorFault } from '../view.ts'
import {
  expectedIntervalMs,
  nextCadence,
  STALE_MS,
  staleAfterMs,
  UNKNOWN_CADENCE,
  type Cadence,
} from './cadence.ts'
import { addSpeed, meanOf, nextMeans, type Mean } from './mean.ts'
import { addPeak, dropPeaks, highestPeak, rewound, type Peak, type Peaks } from './peaks.ts'
import { followSenders, highestNow, senderLabel, together, type Company } from './senders.ts'
import { acceptJump, holdGust, type Gusts } from './spikes.ts'
import { newStillness, prolong, stillnessFault, type Stillness } from './stillness.ts'

/** After a start, devices need a moment to find the broker. */
const START_GRACE_MS = 15 * SECOND_MS
/** Radio stations report every 16 or 18 s, so a second reading is waited for this long. */
const FIRST_CONTACT_MS = 20 * SECOND_MS
const MEAN_MS = MINUTE_MS
const SHORT_GAP_MS = 10 * MINUTE_MS
/** A hold this short is for a demonstration. It is over before a stuck sensor could be told from a steady one. */
const REHEARSAL_HOLD_MS = 2 * MINUTE_MS
const NO_MEANS: readonly Mean[] = []

export interface Reading {
  sensorId: string
  gustMph: number
  /** The mean speed, where the sensor gives one beside its gust. */
  speedMph?: number | null
  /** How much further back that mean goes than the reading before. The same for all of a sensor's readings. */
  overlapMs?: number
  directionDeg?: number | null
  ageMs?: number
  /** From a backlog: never current, whatever its age. */
  late?: boolean
  /** Only a wall clock says that it is old, and that clock may be wrong: so it is held in full. */
  misdated?: boolean
  intervalMs?: number
  basis?: Basis
  /** Names the run of the device that sent it. */
  sender?: string
}

/** What the structures that use a sensor need of it. */
export interface Needs {
  /** The longest that any of them holds a gust. */
  holdMs: number
  /** Every length of hold among them. */
  holdsMs: number[]
  meanPeriodsMs: number[]
}

export interface SensorState extends Gusts, Company {
  id: string
  /** The verdict. With no fault the sensor is good, and only then is its wind current or its time counted. */
  fault: SensorFault | null
  /** The latest current reading. `monoMs` is null once the server has restarted since. */
  last: { monoMs: number | null; atMs: number; gustMph: number; directionDeg: number | null } | null
  basis: Basis | null
  cadence: Cadence
  /** The data clock: all the time for which the sensor has been good. */
  dataMs: number
  /** On the data clock: when the last gap ended. */
  unbrokenFromMs: number
  still: Stillness | null
  means: readonly Mean[]
  outlook: Outlook | null
}

export function newSensor(id: string): SensorState {
  return {
    id,
    fault: 'waiting',
    last: null,
    basis: null,
    cadence: UNKNOWN_CADENCE,
    dataMs: 0,
    unbrokenFromMs: 0,
    still: null,
    senders: [],
    twins: [],
    deserter: null,
    peaks: [],
    jump: null,
    meanMph: 0,
    means: NO_MEANS,
    outlook: null,
  }
}

export function verdictOf({ fault }: SensorState): 'good' | 'doubtful' | 'lost' {
  return fault === null ? 'good' : fault === 'waiting' || fault === 'silent' ? 'lost' : 'doubtful'
}

/** Only the site file can allow a longer one than the sensor has shown that it needs. */
export function intervalOf(
  config: SensorDescription,
  { cadence }: Pick<SensorState, 'cadence'>,
): number | null {
  return config.intervalMs ?? expectedIntervalMs(cadence)
}

/** The data clock, less any stillness that may yet turn out to be a stuck sensor. Gusts expire by this. */
export function provenMs({ still, dataMs }: Pick<SensorState, 'still' | 'dataMs'>, holdMs: number): number {
  return still && holdMs > REHEARSAL_HOLD_MS ? still.began.dataMs : dataMs
}

export function isLate(
  config: SensorDescription,
  sensor: SensorState,
  { ageMs = 0, late = false }: Reading,
  time: Time,
): boolean {
  const overtaken = time.monoMs - ageMs < (sensor.last?.monoMs ?? -Infinity) - SECOND_MS
  return late || overtaken || ageMs >= staleAfterMs(intervalOf(config, sensor))
}

/** Finds a sensor silent once it has been quiet too long. */
export function ageSensor(
  config: SensorDescription,
  sensor: SensorState,
  startedMs: number,
  time: Time,
): SensorState {
  if (sensor.fault === 'silent') return sensor
  const lastMs = sensor.last?.monoMs ?? null
  // One that is doubted for its long gaps keeps that reason through them.
  const intervalMs = sensor.fault === 'gappy' ? sensor.cadence.measuredMs : intervalOf(config, sensor)
  const limitMs = Math.max(staleAfterMs(intervalMs), lastMs === null ? START_GRACE_MS : 0)
  const quietMs = time.monoMs - (lastMs ?? startedMs)
  if (quietMs < limitMs) return sensor
  // A device gives the interval from its second reading on. Any other sender could have given it with the first.
  const isHeardOnce = sensor.senders.some(({ name }) => name !== '') && sensor.cadence.oddGapsMs.length === 0
  if (intervalMs === null && isHeardOnce && quietMs < FIRST_CONTACT_MS)
    return sensor.fault === 'waiting' ? sensor : { ...sensor, fault: 'waiting' }
  return { ...sensor, fault: 'silent' }
}

/** A reading that is not current may add to what is held, and changes nothing else. */
function takeLate(
  config: SensorDescription,
  before: SensorState,
  reading: Reading,
  holdMs: number,
  time: Time,
): SensorState {
  const ageMs = reading.misdated ? 0 : (reading.ageMs ?? 0)
  if (ageMs >= holdMs) return before
  const monoMs = time.monoMs - ageMs
  const peaks = addPeak(before.peaks, {
    gustMph: hundredths(reading.gustMph * config.gustFactor),
    atMs: time.wallMs - ageMs,
    dataMs: placeLate(config, before, monoMs, time),
  })
  if (reading.misdated) return { ...before, peaks }
  const [speedMph, forMs] = [reading.speedMph ?? reading.gustMph, intervalOf(config, before) ?? SECOND_MS]
  const means = before.means.map((mean) =>
    addSpeed(mean, speedMph, forMs, monoMs, time.monoMs, reading.overlapMs),
  )
  return { ...before, peaks, means }
}

export function takeReading(
  config: SensorDescription,
  before: SensorState,
  reading: Reading,
  { holdMs, meanPeriodsMs }: Needs,
  time: Time,
): SensorState {
  if (isLate(config, before, reading, time)) return takeLate(config, before, reading, holdMs, time)
  const { sender: name, misdated, overlapMs } = reading
  const ageMs = misdated ? 0 : (reading.ageMs ?? 0)
  const gustMph = hundredths(reading.gustMph * config.gustFactor)
  const atMs = time.wallMs - ageMs
  const lastMs = before.last?.monoMs ?? -Infinity
  const monoMs = Math.max(time.monoMs - ageMs, lastMs)
  const gapMs = monoMs - lastMs
  const isGap = gapMs > staleAfterMs(intervalOf(config, before))
  const coveredMs = isGap ? 0 : gapMs
  const gusts: Gusts = { peaks: before.peaks, jump: before.jump, meanMph: before.meanMph }

  // The verdict.
  const cadence = nextCadence(before.cadence, gapMs, reading.intervalMs ?? null)
  const intervalMs = intervalOf(config, { cadence })
  const company =
    name === undefined ? before : followSenders(before, gusts, { name, monoMs, gustMph }, reading.intervalMs)
  const { senders, twins, deserter } = company
  const nowMph = name === undefined ? gustMph : highestNow(company, gustMph)
  const stillNow = prolong(before.still, gustMph, coveredMs)
  const stuck = stillnessFault(stillNow)
  const gappy = Math.min(gapMs, cadence.measuredMs ?? 0) > staleAfterMs(intervalMs)
  const fault = deserter ? 'deserted' : (stuck ?? (gappy ? 'gappy' : null))

  // The data clock, which gives back the time since a sensor stuck.
  const wasStuck = stillnessFault(before.still) !== null
  const stuckAt = stuck && !wasStuck ? stillNow?.began : undefined
  const dataMs = stuckAt?.dataMs ?? before.dataMs + (fault || wasStuck ? 0 : coveredMs)
  const unbrokenFromMs = stuckAt || isGap || wasStuck ? dataMs : before.unbrokenFromMs
  if (stuckAt) rewind(gusts, stuckAt)
  if (isGap) {
    // What the wind did next is unknown, so a jump before a gap cannot be called a spike.
    acceptJump(gusts)
    gusts.meanMph = gustMph
  }

  // What is held. A stuck value is held already, and holding it anew would undo a person's setting it aside.
  const peak: Peak = { gustMph, atMs, dataMs }
  const isRepeat = wasStuck && stillNow !== null && gustMph <= (before.still?.highMph ?? 0)
  if (name !== undefined && (deserter || together(senders, monoMs).length > 0))
    gusts.peaks = addPeak(gusts.peaks, { ...peak, label: senderLabel(name) })
  else if (!isRepeat) holdGust(gusts, peak, Math.max(STALE_MS, 1.5 * (intervalMs ?? 0)))
  // A cable that is pulled out gives a gap and then zeros, so the wind before a short gap still counts.
  const windMph = atMs - (before.last?.atMs ?? -Infinity) <= SHORT_GAP_MS ? before.meanMph : gusts.meanMph
  const still =
    stillNow ?? newStillness(gustMph, { dataMs, meanMph: windMph, peakMph: gusts.peaks[0]?.gustMph ?? 0 })
  const expiredMs = provenMs({ still, dataMs }, holdMs) - holdMs
  // Of two devices under one id, only the higher may speak.
  const speedMph = fault || nowMph > gustMph ? null : (reading.speedMph ?? reading.gustMph)
  const forMs = coveredMs || (intervalMs ?? 0)
  const means =
    meanPeriodsMs.length > 0
      ? nextMeans(before, meanPeriodsMs, { speedMph, forMs, overlapMs, monoMs, peak, expiredMs })
      : NO_MEANS
  const share = gusts.jump || fault ? 0 : Math.min(1, coveredMs / MEAN_MS)

  return {
    id: before.id,
    fault,
    last: { monoMs, atMs, gustMph: nowMph, directionDeg: reading.directionDeg ?? null },
    basis: reading.basis ?? null,
    cadence,
    dataMs,
    unbrokenFromMs,
    still,
    senders,
    twins,
    deserter,
    peaks: dropPeaks(gusts.peaks, expiredMs),
    jump: gusts.jump,
    meanMph: gusts.meanMph + (nowMph - gusts.meanMph) * share,
    means,
    outlook: fault ? before.outlook : updateOutlook(before.outlook, nowMph, monoMs),
  }
}

/** False only for a current reading that leaves all that a structure goes by as it was. */
export function isNews(before: SensorState, after: SensorState, { holdsMs }: Needs): boolean {
  for (const holdMs of holdsMs) {
    const wasFromMs = provenMs(before, holdMs) - holdMs
    const fromMs = provenMs(after, holdMs) - holdMs
    if (heldMph(after.peaks, fromMs) !== heldMph(before.peaks, wasFromMs)) return true
    for (const { periodMs, peaks } of after.means)
      if (heldMph(peaks, fromMs) !== heldMph(meanOf(before, periodMs)?.peaks ?? [], wasFromMs)) return true
  }
  return (
    after.last === before.last ||
    after.fault !== before.fault ||
    after.outlook?.expectedMph !== before.outlook?.expectedMph
  )
}

function heldMph(peaks: Peaks, afterMs: number): number {
  return highestPeak(peaks, afterMs)?.gustMph ?? -1
}

/** Where a late gust goes on the data clock. Of its age, only the part that is known to have had data counts. */
function placeLate(config: SensorDescription, sensor: SensorState, monoMs: number, time: Time): number {
  // The data clock stands at the last current reading, and will yet count a short gap after it.
  const afterMs = monoMs - (sensor.last?.monoMs ?? time.monoMs)
  return Math.max(
    sensor.dataMs + (afterMs <= staleAfterMs(intervalOf(config, sensor)) ? afterMs : 0),
    sensor.fault ? sensor.dataMs : sensor.unbrokenFromMs,
  )
}

function rewind(draft: Gusts, { dataMs, meanMph }: Stillness['began']): void {
  acceptJump(draft)
  draft.meanMph = meanMph
  draft.peaks = rewound(draft.peaks, dataMs)
}
