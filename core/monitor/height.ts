// Where the screen is taken to be. A confirmation answers the order that it was given under, and lapses.
import type { MonitorEvent } from '../events.ts'
import type { Position } from '../structures/types.ts'
import { MINUTE_MS, type Time } from '../time.ts'
import type { MonitorConfig, Order, Owed, StructureState } from './state.ts'

/** Nobody raises a screen within this time of saying that it is down. */
export const FRESH_MS = MINUTE_MS
const POSITIONS_KEPT = 32

function tallestOf({ structure }: MonitorConfig): Position {
  return structure.plan.heights[0]?.heightFt ?? 'none'
}

function feet(position: Position): number {
  return position === 'none' ? 0 : position
}

export function isAbove(position: Position, heightFt: number | null): boolean {
  return feet(position) > (heightFt ?? Infinity)
}

/** With no confirmation that still stands, the screen is taken to be at the tallest. */
export function positionOf(config: MonitorConfig, { confirmed, measured }: StructureState): Position {
  if (measured) return measured.position
  return confirmed && !confirmed.lapsed ? confirmed.position : tallestOf(config)
}

export function positionAt(config: MonitorConfig, { positions }: StructureState, monoMs: number): Position {
  return positions.findLast(({ sinceMs }) => sinceMs <= monoMs)?.position ?? tallestOf(config)
}

/** The latest order to lower whose time has run out. */
export function overdue(
  { loweringMs }: MonitorConfig,
  { owed }: StructureState,
  time: Time,
): Owed | undefined {
  return owed.findLast(({ sinceMs }) => time.monoMs - sinceMs >= loweringMs)
}

export function lapse(draft: StructureState, events: MonitorEvent[]): void {
  if (!draft.confirmed || draft.confirmed.lapsed) return
  draft.confirmed = { ...draft.confirmed, lapsed: true }
  events.push({ type: 'height-lapsed', structureId: draft.id, position: draft.confirmed.position })
}

/** Starts the lowering time, if the screen is too high for the order and no such time is running. */
export function owe(config: MonitorConfig, draft: StructureState, time: Time): void {
  const heightFt = draft.order?.requiredHeightFt ?? null
  if (heightFt === null || !isAbove(positionOf(config, draft), heightFt)) return
  if (draft.owed.some((each) => each.heightFt === heightFt)) return
  draft.owed = [...draft.owed, { heightFt, sinceMs: time.monoMs, episode: draft.episode }]
}

/** Forgets what the screen's position, or an easing of the order, has settled. */
export function release(config: MonitorConfig, draft: StructureState): void {
  const position = positionOf(config, draft)
  const allowedFt = draft.order?.requiredHeightFt ?? Infinity
  draft.owed = draft.owed
    .map((each) => (each.heightFt < allowedFt ? { ...each, heightFt: allowedFt } : each))
    .filter(({ heightFt }) => isAbove(position, heightFt))
}

/** Call once the draft has its new order. */
export function followOrder(
  config: MonitorConfig,
  draft: StructureState,
  before: Order | null,
  time: Time,
  events: MonitorEvent[],
): void {
  const { order, confirmed } = draft
  const wasFt = before?.requiredHeightFt ?? feet(tallestOf(config))
  const nowFt = order?.requiredHeightFt ?? wasFt
  const standsAtFt = confirmed ? feet(confirmed.position) : Infinity
  release(config, draft)
  // The crew may now raise the screen, and may forget to say so. Nobody is chased until the order worsens again.
  if (nowFt > wasFt && nowFt > standsAtFt) lapse(draft, events)
  if ((order?.rank ?? 0) <= (before?.rank ?? 0) && nowFt >= wasFt) return

  // So might they have under the last order, if that allowed more than they confirmed.
  const fresh = time.monoMs - (confirmed?.monoMs ?? -Infinity) < FRESH_MS
  if (nowFt < wasFt && wasFt > standsAtFt && !fresh) lapse(draft, events)
  // A worse order is chased afresh, with a new lowering time. It does not put off a chase that has yet to begin, nor
  // call off one for the same height.
  const late = overdue(config, draft, time)
  draft.owed = draft.owed.filter(({ sinceMs }) => time.monoMs - sinceMs < config.loweringMs)
  owe(config, draft, time)
  if (late?.heightFt === nowFt) draft.owed = [late, ...draft.owed]
}

export function notePosition(config: MonitorConfig, draft: StructureState, time: Time): void {
  const position = positionOf(config, draft)
  if (position === (draft.positions.at(-1)?.position ?? tallestOf(config))) return
  draft.positions = [...draft.positions.slice(1 - POSITIONS_KEPT), { position, sinceMs: time.monoMs }]
}
