// All that is seen of one site from outside. Every time is on the machine's monotonic clock.
import type { SiteView } from '../../core/view.ts'
import type { Span } from './basics.ts'

export interface Sample {
  atMs: number
  speedMph: number
  directionDeg: number
}

/** A line that a process prints for the campaign. `originMs` is when its `performance.now()` was zero. */
export interface Report {
  sample?: Sample
  stall?: Span
  originMs?: number
  stepMs?: number
}

export interface Reading {
  stream: string
  seq: number
  gustMph: number
  directionDeg: number
}

/** A reading written to the server's socket. */
export interface Delivery extends Reading {
  atMs: number
  /** By the device's own account. */
  ageMs: number
  /** Counts the server's starts. */
  run: number
  connection: { closedMs: number }
}

/** What a WebSocket client holds after a message, and when the server sent that message. */
export interface Frame {
  atMs: number
  run: number
  heartbeat: boolean
  view: SiteView
}

export interface Post {
  atMs: number
  event: string
  alert: { kind: string; stage: string; headline: string }
}

export class Trace {
  readonly samples: Sample[] = []
  readonly deliveries: Delivery[] = []
  readonly frames: Frame[] = []
  /** What the webhook took, and when it took nothing. */
  readonly posts: Post[] = []
  readonly webhookOutages: Span[] = []
  /** From asking for an all-clear to its answer. Refused ones are left out. */
  readonly allClears: Span[] = []
  /** The site's status topic. */
  readonly statuses: { atMs: number; status: string }[] = []
  /** Times that the machine kept a process waiting. A freeze that the campaign caused is not among them. */
  readonly stalls: Span[] = []
  /** From each freeze of the server until it had finished the step that it was frozen in. */
  readonly interruptions: Span[] = []
}
