import type { SensorDescription } from '../events.ts'
import type { Basis } from '../messages.ts'
import { updateOutlook, type Outlook } from '../outlook.ts'
import { MINUTE_MS, SECOND_MS, type Time } from '../time.ts'
import { tenths } from '../units.ts'
import { measureGap, UNKNOWN_CADENCE, type Cadence } from './cadence.ts'
import { addPeak, dropPeaks, higherPeak, type Peak, type Peaks } from './peaks.ts'

const STALE_MS = 5 * SECOND_MS
/** After a start, devices need a moment to find the broker. */
export const START_GRACE_MS = 15 * SECOND_MS
const MEAN_MS = MINUTE_MS
const JUMP_MPH = 15
const FROZEN_MS = 10 * MINUTE_MS
/** Spikes that keep coming are not isolated, so past this many readings of them they are ordinary gusts. */
const MOST_SPIKE_READINGS = 64
const NONE: Peaks = []

export interface Reading {
  sensorId: string
  gustMph: number
  directionDeg?: number | null
  ageMs?: number
  /** From a backlog: never current, whatever its age. */
  late?: boolean
  intervalMs?: number
  basis?: Basis
}

export interface SensorState {
  status: 'waiting' | 'live' | 'lost'
  /** The latest current reading. `monoMs` is null once the server has restarted since. */
  last: { monoMs: number | null; atMs: number; gustMph: number; directionDeg: number | null } | null
  cadence: Cadence
  basis: Basis | null
  /** The data clock: all the time for which there has been data. */
  dataMs: number
  /** On the data clock: when the last gap ended, and when the value last changed. */
  unbrokenFromMs: number
  changedMs: number
  meanMph: number
  peaks: Peaks
  /** Readings far above the mean, kept apart until it is clear whether they were a spike. They count meanwhile. */
  jump: { fromMs: number; overMph: number; peaks: Peaks } | null
  /** Isolated spikes, oldest first, each from its top down. They count like any gust, but a person may set one aside. */
  spikes: readonly Peak[]
  outlook: Outlook | null
}

export const NEW_SENSOR: SensorState = {
  status: 'waiting',
  last: null,
  cadence: UNKNOWN_CADENCE,
  basis: null,
  dataMs: 0,
  unbrokenFromMs: 0,
  changedMs: 0,
  meanMph: 0,
  peaks: NONE,
  jump: null,
  spikes: NONE,
  outlook: null,
}

export function intervalOf(config: SensorDescription, sensor: SensorState): number | null {
  return config.intervalMs ?? sensor.cadence.intervalMs
}

/** How long a reading stays current: 5 s, or 3 intervals for a slower sensor. */
export function staleAfterMs(config: SensorDescription, sensor: SensorState): number {
  return Math.max(STALE_MS, 3 * (intervalOf(config, sensor) ?? 0))
}

export function isLate(
  config: SensorDescription,
  sensor: SensorState,
  reading: Reading,
  time: Time,
): boolean {
  const ageMs = reading.ageMs ?? 0
  const overtaken = time.monoMs - ageMs < (sensor.last?.monoMs ?? -Infinity) - SECOND_MS
  return reading.late === true || ageMs >= staleAfterMs(config, sensor) || overtaken
}

export function isFrozen(sensor: SensorState): boolean {
  return sensor.dataMs - sensor.changedMs >= FROZEN_MS
}

/** A cut cable or a seized rotor goes on reporting zero, which says nothing of the wind. */
export function isStuckAtZero(sensor: SensorState): boolean {
  return sensor.last?.gustMph === 0 && isFrozen(sensor)
}

/** The longest that a spike lasts. */
export function spikeMsOf(config: SensorDescription, sensor: SensorState): number {
  return Math.max(STALE_MS, 1.5 * (intervalOf(config, sensor) ?? 0))
}

export function highestSpike({ spikes }: SensorState): Peak | undefined {
  return spikes.length === 0 ? undefined : spikes.reduce<Peak | undefined>(higherPeak, undefined)
}

export function heldPeak(sensor: SensorState): Peak | undefined {
  return higherPeak(higherPeak(sensor.peaks[0], highestSpike(sensor)), sensor.jump?.peaks[0])
}

export function allPeaks(sensor: SensorState): Peaks {
  return [...sensor.peaks, ...sensor.spikes, ...(sensor.jump?.peaks ?? NONE)]
}

/** Marks a sensor lost once it has been quiet too long. */
export function ageSensor(
  config: SensorDescription,
  sensor: SensorState,
  startedMs: number,
  time: Time,
): SensorState {
  if (sensor.status === 'lost') return sensor
  const limitMs = Math.max(staleAfterMs(config, sensor), sensor.status === 'waiting' ? START_GRACE_MS : 0)
  return time.monoMs - (sensor.last?.monoMs ?? startedMs) < limitMs ? sensor : { ...sensor, status: 'lost' }
}

/** Files a gust with the ordinary peaks or, where it leaps from the mean and falls straight back, with the spikes. */
function hold(sensor: SensorState, peak: Peak, spikeMs: number): void {
  const { jump, meanMph } = sensor
  const leapMph = Math.max(JUMP_MPH, meanMph)
  if (!jump && peak.gustMph - meanMph >= leapMph) {
    sensor.jump = { fromMs: peak.dataMs, overMph: meanMph + leapMph / 2, peaks: [peak] }
    return
  }
  if (jump) {
    const brief = peak.dataMs - jump.fromMs <= spikeMs
    if (brief && peak.gustMph > jump.overMph) {
      sensor.jump = { ...jump, peaks: addPeak(jump.peaks, peak) }
      return
    }
    if (brief && sensor.spikes.length < MOST_SPIKE_READINGS) sensor.spikes = [...sensor.spikes, ...jump.peaks]
    else sensor.peaks = jump.peaks.reduce(addPeak, sensor.peaks)
    // The wind has really risen, so its level is the new mean.
    if (!brief) sensor.meanMph = peak.gustMph
    sensor.jump = null
  }
  sensor.peaks = addPeak(sensor.peaks, peak)
}

/** Spelt out because a spread of it costs several times as much, on every reading. */
function copyOf(from: SensorState): SensorState {
  return {
    status: from.status,
    last: from.last,
    cadence: from.cadence,
    basis: from.basis,
    dataMs: from.dataMs,
    unbrokenFromMs: from.unbrokenFromMs,
    changedMs: from.changedMs,
    meanMph: from.meanMph,
    peaks: from.peaks,
    jump: from.jump,
    spikes: from.spikes,
    outlook: from.outlook,
  }
}

export function takeReading(
  config: SensorDescription,
  before: SensorState,
  reading: Reading,
  holdMs: number,
  time: Time,
): SensorState {
  const gustMph = tenths(reading.gustMph * config.gustFactor)
  const ageMs = reading.ageMs ?? 0
  const atMs = time.wallMs - ageMs
  const sensor = copyOf(before)

  if (isLate(config, before, reading, time)) {
    // The data clock stands at the last current reading, and will yet count a short gap after it.
    const afterMs = time.monoMs - ageMs - (before.last?.monoMs ?? time.monoMs)
    // Of its age, only the part that is known to have had data counts toward its hold.
    const dataMs = Math.max(
      before.dataMs + (afterMs <= staleAfterMs(config, before) ? afterMs : 0),
      before.status === 'live' ? before.unbrokenFromMs : before.dataMs,
    )
    if (ageMs < holdMs) sensor.peaks = addPeak(before.peaks, { gustMph, dataMs, atMs })
    return sensor
  }

  const lastMs = before.last?.monoMs ?? null
  const monoMs = Math.max(time.monoMs - ageMs, lastMs ?? -Infinity)
  const gapMs = lastMs === null ? Infinity : monoMs - lastMs
  if (reading.intervalMs !== undefined)
    sensor.cadence = { intervalMs: reading.intervalMs, oddGapsMs: UNKNOWN_CADENCE.oddGapsMs }
  else if (lastMs !== null) sensor.cadence = measureGap(before.cadence, gapMs)

  if (gapMs <= staleAfterMs(config, before)) {
    if (gustMph > 0 || !isStuckAtZero(before)) sensor.dataMs += gapMs
  } else {
    // What the wind did next is unknown, so a jump before a gap cannot be called a spike.
    sensor.peaks = (before.jump?.peaks ?? NONE).reduce(addPeak, before.peaks)
    sensor.jump = null
    sensor.unbrokenFromMs = sensor.dataMs
    sensor.meanMph = gustMph
  }
  hold(sensor, { gustMph, dataMs: sensor.dataMs, atMs }, spikeMsOf(config, sensor))
  if (!sensor.jump) sensor.meanMph += (gustMph - sensor.meanMph) * Math.min(1, gapMs / MEAN_MS)
  sensor.peaks = dropPeaks(sensor.peaks, sensor.dataMs - holdMs)
  sensor.spikes = dropPeaks(sensor.spikes, sensor.dataMs - holdMs)

  if (gustMph !== before.last?.gustMph) sensor.changedMs = sensor.dataMs
  sensor.status = 'live'
  sensor.basis = reading.basis ?? null
  sensor.last = { monoMs, atMs, gustMph, directionDeg: reading.directionDeg ?? null }
  sensor.outlook = updateOutlook(before.outlook, gustMph, monoMs)
  return sensor
}
