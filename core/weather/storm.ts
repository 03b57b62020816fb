// Where a tracked storm is now, and how soon it could be here. The margins are a judgement, and have not been scored.
import { HOUR_MS, MINUTE_MS } from '../time.ts'
import { KM_PER_MILE, nearestOn, polar, rounded, toward, type Offset } from './geometry.ts'
import type { Storm } from './view.ts'

/** A position is that of the storm's core. Its edge is taken to be this much nearer. */
const EDGE_KM = 5
/** It may also run faster than stated, or stray from its course, by this share of the way that it travels. */
const STRAY_SHARE = 0.25
const LOOK_AHEAD_MIN = 60

export interface Track {
  atMs: number
  towardDeg: number
  speedMph: number
  line: Offset[]
}

export function stormAt(track: Track, nowMs: number): Omit<Storm, 'id' | 'event' | 'gustMph'> {
  const { atMs, towardDeg, speedMph } = track
  const travelledKm = (byMs: number): number => (speedMph * KM_PER_MILE * Math.max(0, byMs - atMs)) / HOUR_MS
  const lineAt = (byMs: number): Offset[] => track.line.map((at) => toward(towardDeg, travelledKm(byMs), at))
  const couldBeHere = (byMs: number): boolean =>
    Math.hypot(...nearestOn(lineAt(byMs))) <= EDGE_KM + STRAY_SHARE * travelledKm(byMs)
  // On whole minutes, so that the time stays the same as the storm comes on.
  const minutes = Array.from(
    { length: LOOK_AHEAD_MIN + 1 },
    (_, minute) => (Math.floor(nowMs / MINUTE_MS) + minute) * MINUTE_MS,
  )
  const line = lineAt(nowMs)
  return {
    line: line.map(rounded),
    towardDeg,
    speedMph,
    ...polar(nearestOn(line)),
    arrivesAtMs: minutes.find((minuteMs) => couldBeHere(minuteMs + MINUTE_MS)) ?? null,
  }
}
