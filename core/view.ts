// What the server tells dashboards and other programs. What is unknown is null, never zero.
import type { Alert } from './alerts.ts'
import type { HoldKind, OutlookSource } from './events.ts'
import type { Basis } from './messages.ts'
import type { Stage } from './plan.ts'

export type Role = 'crew' | 'responsible'

export interface SensorView {
  id: string
  live: boolean
  intervalMs: number | null
  basis: Basis | null
  /** Why it is silent, where its device knows. */
  problem: string | null
  /** Sentences: too slow for a gust, frozen, badly placed, in disagreement, a spike. */
  warnings: string[]
  /** A held gust that the responsible person may set aside: an isolated spike, or the peak of a silent or stuck sensor. */
  doubtfulGustMph: number | null
}

export interface StructureView {
  id: string
  name: string
  live: boolean
  /** `waiting` until the first reading, and for a moment after a restart; `lost` when readings have stopped. */
  feed: 'waiting' | 'live' | 'lost'
  /** Null unless live. */
  gustMph: number | null
  directionDeg: number | null
  /** Null while live. */
  lastReadingAtMs: number | null
  peakGustMph: number | null
  peakAtMs: number | null
  expectedGustMph: number | null
  expectedSource: OutlookSource | null
  /** The site's own outlook for the next 10 minutes, whichever source is highest. */
  siteOutlookMph: number | null
  declared: { gustMph: number; untilMs: number; by: string } | null
  stage: Stage | null
  /** The place of the step in force in `planSteps(plan)`. */
  stepRank: number | null
  requiredHeightFt: number | null
  /** The gust that brought the step on, and when. */
  cause: { gustMph: number; atMs: number; source: 'measured' | OutlookSource } | null
  /** The held peak, or a binding expectation if that is higher. */
  governingGustMph: number | null
  /** The governing gust is past even the bare structure's rating. */
  beyondRating: boolean
  /** Whole seconds of data, with no higher gust, until the step can ease or an all-clear be given. */
  easeInS: number | null
  /** Null unless an evacuation stands, or a gust that was reported too late for one awaits its inspection. */
  allClear: 'too-windy' | 'no-data' | 'needs-inspection' | 'ready' | null
  /** Zero when the screen is off the structure. */
  confirmedHeightFt: number | null
  screenOff: boolean
  confirmedBy: string | null
  confirmedAtMs: number | null
  /** At the governing gust and the confirmed height, or the tallest if none is confirmed. */
  factorOfSafety: number | null
  /** The same at the gust now. */
  factorNow: number | null
  /** At the governing gust and the required height. */
  factorOnceLowered: number | null
  requiredFactor: number | null
  governingCheck: string | null
  /** Whether the wind has stayed low enough, for a whole hold, to lower the whole system. */
  mayLowerSystem: boolean | null
  sensors: SensorView[]
}

export type AlertView = Omit<Alert, 'key' | 'replaces' | 'severity' | 'silencedUntilMs'> & {
  silenced: boolean
}

export interface WeatherWarning {
  id: string
  /** `Severe Thunderstorm Warning`. */
  event: string
  headline: string
  endsAtMs: number | null
  gustMph: number | null
  /** A severe thunderstorm, tornado or high wind warning, as against a watch or an advisory. */
  topPriority: boolean
}

export interface ForecastView {
  /** This hour and the eleven after it, each with the highest gust that any service forecasts. */
  hours: { fromMs: number; gustMph: number | null; source: string | null }[]
  /** The highest gust forecast, warned of or seen at the airport, for now and the next hour. */
  soon: { gustMph: number; source: string } | null
  warnings: WeatherWarning[]
  airport: { station: string; gustMph: number; atMs: number } | null
  /** `ageMin` is whole minutes since the service last gave a usable answer. */
  services: { name: string; credit: string; ageMin: number | null; problem: string | null }[]
}

export interface DrillView {
  startedAtMs: number
  by: string
  recipients: {
    name: string
    answeredAtMs: number | null
    /** A siren, a webhook and the like cannot answer. */
    canAnswer: boolean
    channels: { channel: string; status: 'queued' | 'accepted' | 'retrying' | 'failed'; detail: string }[]
  }[]
}

export interface Tick {
  by: string
  atMs: number
  note: string
}

export interface OperationsView {
  event: { name: string; startedAtMs: number } | null
  responsible: string | null
  /** Empty with no event running, as `checks` is. */
  checklist: { id: string; label: string; done: Tick | null }[]
  /** Today's checks. */
  checks: { id: string; label: string; status: 'due' | 'overdue' | 'passed' | 'failed'; last: Tick | null }[]
  /** `10:00`, local time. */
  checksDueBy: string
  holds: { kind: HoldKind; reason: string; by: string; sinceMs: number; endsAtMs: number | null }[]
}

export interface ReplayView {
  name: string
  fromMs: number
  toMs: number
  playing: boolean
  speed: number
  /** Where the log's highest gust is, to seek to. */
  peakAtMs: number
  /** False for a log of elapsed seconds, whose times count from the start of 1970. */
  hasClock: boolean
}

export interface SiteView {
  /** Anything but `live` must be labelled on screen. */
  mode: 'live' | 'demo' | 'replay'
  /** The server's wall clock; in a replay, the log's. */
  timeMs: number
  structures: StructureView[]
  /** Most urgent first. */
  alerts: AlertView[]
  /** Null where the site gives no location. */
  forecast: ForecastView | null
  operations: OperationsView
  drill: DrillView | null
  replay: ReplayView | null
  /** Why nothing is being recorded. */
  recordingProblem: string | null
}

export type SiteChange = Partial<Omit<SiteView, 'structures'>> & {
  structures?: (Partial<StructureView> & { id: string })[]
}

/**
 * On `/ws`: the whole state, then only what changed, and a heartbeat each second. `sentMs` is the server's monotonic
 * clock, by which a client can tell that it has fallen behind. A `state` may come again at any time.
 */
export type SocketMessage = { sentMs: number } & (
  ({ type: 'state' } & SiteView) | ({ type: 'change' } & SiteChange) | { type: 'heartbeat'; timeMs: number }
)

/** Each point is the highest gust of the bucket that starts at its time. A bucket with no data has no point. */
export interface WindSeries {
  bucketMs: number
  points: [atMs: number, gustMph: number][]
}

export interface HistoryView extends WindSeries {
  fromMs: number
  toMs: number
  gaps: { fromMs: number; toMs: number }[]
  marks: { atMs: number; kind: 'order' | 'confirmation' | 'all-clear'; stage: Stage | null; text: string }[]
}
