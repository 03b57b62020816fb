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
import { addSpeed, newMean, type Mean } from './mean.ts'
import { addPeak, dropPeaks, highestPeak, type Peak, type Peaks } from './peaks.ts'
import { hear, senderLabel, together, twinsAmong, type Senders } from './senders.ts'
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

export interface Reading {
  sensorId: string
  gustMph: number
  /** The mean speed, where the sensor gives one beside its gust. */
  speedMph?: number | null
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

export interface SensorState extends Gusts {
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
  senders: Senders
  /** The names of the senders that share this id just now. */
  twins: readonly string[]
  /** The label of a twin that held the peak and has stopped. */
  deserter: string | null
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
    means: [],
    outlook: null,
  }
}

export function verdictOf({ fault }: SensorState): 'good' | 'doubtful' | 'lost' {
  return fault === null ? 'good' : fault === 'waiting' || fault === 'silent' ? 'lost' : 'doubtful'
}

/** Only the site file can allow a longer one than the sensor has shown that it needs. */
export function intervalOf(config: SensorDescription, sensor: SensorState): number | null {
  return config.intervalMs ?? expectedIntervalMs(sensor.cadence)
}

/** The data clock, less any stillness that may yet turn out to be a stuck sensor. Gusts expire by this. */
export function provenMs({ still, dataMs }: SensorState, holdMs: number): number {
  return still && holdMs > REHEARSAL_HOLD_MS ? still.began.dataMs : dataMs
}

export function meanOf({ means }: SensorState, periodMs: number): Mean | undefined {
  return means.find((mean) => mean.periodMs === periodMs) ?? means[0]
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

export function takeReading(
  config: SensorDescription,
  before: SensorState,
  reading: Reading,
  { holdMs, meanPeriodsMs }: Needs,
  time: Time,
): SensorState {
  const ageMs = reading.misdated ? 0 : (reading.ageMs ?? 0)
  const gustMph = hundredths(reading.gustMph * config.gustFactor)
  const speedMph = reading.speedMph ?? reading.gustMph
  const atMs = time.wallMs - ageMs
  if (isLate(config, before, reading, time)) {
    const peak = { gustMph, atMs, dataMs: placeLate(config, before, time.monoMs - ageMs, time) }
    if (ageMs >= holdMs) return before
    const forMs = intervalOf(config, before) ?? SECOND_MS
    const means = before.means.map((mean) =>
      addSpeed(mean, speedMph, forMs, time.monoMs - ageMs, time.monoMs),
    )
    return { ...before, peaks: addPeak(before.peaks, peak), means: reading.misdated ? before.means : means }
  }

  const sensor = Object.assign(newSensor(before.id), before)
  const lastMs = before.last?.monoMs ?? -Infinity
  const monoMs = Math.max(time.monoMs - ageMs, lastMs)
  const gapMs = monoMs - lastMs
  const allowedMs = staleAfterMs(intervalOf(config, before))
  const coveredMs = gapMs <= allowedMs ? gapMs : 0
  const still = prolong(before.still, gustMph, coveredMs)

  sensor.cadence = nextCadence(before.cadence, gapMs, reading.intervalMs ?? null)
  const nowMph = reading.sender === undefined ? gustMph : followSenders(sensor, reading, gustMph, monoMs)
  const gappy = Math.min(gapMs, sensor.cadence.measuredMs ?? 0) > staleAfterMs(intervalOf(config, sensor))
  sensor.fault = sensor.deserter ? 'deserted' : (stillnessFault(still) ?? (gappy ? 'gappy' : null))

  const wasStuck = stillnessFault(before.still) !== null
  if (sensor.fault === null && !wasStuck) sensor.dataMs += coveredMs
  if (still && !wasStuck && stillnessFault(still)) rewind(sensor, still)
  if (gapMs > allowedMs || wasStuck) sensor.unbrokenFromMs = sensor.dataMs
  if (gapMs > allowedMs) {
    // What the wind did next is unknown, so a jump before a gap cannot be called a spike.
    acceptJump(sensor)
    sensor.meanMph = gustMph
  }

  const peak: Peak = { gustMph, atMs, dataMs: sensor.dataMs }
  // A stuck value is held already, and holding it anew would undo a person's setting it aside.
  const isRepeat = wasStuck && still !== null && gustMph <= (before.still?.highMph ?? 0)
  if (reading.sender !== undefined && (sensor.deserter || together(sensor.senders, monoMs).length > 0))
    sensor.peaks = addPeak(sensor.peaks, { ...peak, label: senderLabel(reading.sender) })
  else if (!isRepeat) holdGust(sensor, peak, Math.max(STALE_MS, 1.5 * (intervalOf(config, sensor) ?? 0)))

  // A cable that is pulled out gives a gap and then zeros, so the wind before a short gap still counts.
  const meanMph = atMs - (before.last?.atMs ?? -Infinity) <= SHORT_GAP_MS ? before.meanMph : sensor.meanMph
  sensor.still =
    still ??
    newStillness(gustMph, {
      dataMs: sensor.dataMs,
      meanMph,
      peakMph: highestPeak(sensor.peaks)?.gustMph ?? 0,
    })
  const expiredMs = provenMs(sensor, holdMs) - holdMs
  sensor.peaks = dropPeaks(sensor.peaks, expiredMs)
  sensor.means = meanPeriodsMs.map((periodMs) => {
    // Under a new period, what the old one held still stands.
    const old = meanOf(before, periodMs) ?? newMean(periodMs)
    let mean = old.periodMs === periodMs ? old : newMean(periodMs, old.peaks)
    // Of two devices under one id, only the higher may speak.
    if (sensor.fault || nowMph > gustMph) return { ...mean, peaks: rewound(mean.peaks, sensor.dataMs) }
    mean = addSpeed(mean, speedMph, coveredMs || (intervalOf(config, sensor) ?? 0), monoMs, monoMs)
    const peaks =
      mean.mph === null ? mean.peaks : addPeak(mean.peaks, { ...peak, gustMph: hundredths(mean.mph) })
    return { ...mean, peaks: dropPeaks(peaks, expiredMs) }
  })
  if (!sensor.jump && !sensor.fault)
    sensor.meanMph += (nowMph - sensor.meanMph) * Math.min(1, coveredMs / MEAN_MS)
  if (!sensor.fault) sensor.outlook = updateOutlook(before.outlook, nowMph, monoMs)
  sensor.basis = reading.basis ?? null
  sensor.last = { monoMs, atMs, gustMph: nowMph, directionDeg: reading.directionDeg ?? null }
  return sensor
}

/** False only for a current reading that leaves all that a structure goes by as it was. */
export function isNews(before: SensorState, after: SensorState, { holdsMs }: Needs): boolean {
  const heldMph = (sensor: SensorState, holdMs: number): number | undefined =>
    highestPeak(sensor.peaks, provenMs(sensor, holdMs) - holdMs)?.gustMph
  return (
    after.last === before.last ||
    after.fault !== before.fault ||
    after.outlook !== before.outlook ||
    after.means.length > 0 ||
    holdsMs.some((holdMs) => heldMph(after, holdMs) !== heldMph(before, holdMs))
  )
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

/** Takes back the time since a sensor stuck. */
function rewind(draft: SensorState, { began: { dataMs, meanMph } }: Stillness): void {
  acceptJump(draft)
  draft.meanMph = meanMph
  draft.dataMs = draft.unbrokenFromMs = dataMs
  draft.peaks = rewound(draft.peaks, dataMs)
}

function rewound(peaks: Peaks, dataMs: number): Peaks {
  return peaks.map((peak) => ({ ...peak, dataMs: Math.min(peak.dataMs, dataMs) }))
}

/** Gives the gust now, which is the highest of any twins'. */
function followSenders(draft: SensorState, reading: Reading, gustMph: number, monoMs: number): number {
  const name = reading.sender ?? ''
  // One device's high reading between another's low ones is no spike.
  if (name !== draft.senders[0]?.name) acceptJump(draft)
  draft.senders = hear(draft.senders, { name, monoMs, gustMph }, reading.intervalMs)
  const twins = twinsAmong(draft.senders, monoMs)
  const topMph = (label: string | null): number =>
    highestPeak(draft.peaks.filter((peak) => peak.label === label))?.gustMph ?? -1
  const isBack = twins.length > 0 || draft.deserter === senderLabel(name)
  if (draft.deserter && (isBack || topMph(draft.deserter) < 0)) draft.deserter = null
  for (const gone of draft.twins.filter(
    (each) => each !== name && !twins.some((twin) => twin.name === each),
  )) {
    // What is left may be the sheltered one, and must not run down the other's hold.
    const label = senderLabel(gone)
    if (topMph(label) > Math.max(topMph(senderLabel(name)), topMph(draft.deserter))) draft.deserter = label
  }
  draft.twins = twins.map((twin) => twin.name)
  return Math.max(gustMph, ...twins.map((twin) => twin.gustMph))
}
