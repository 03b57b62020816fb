// The shapes of core/view.ts as schemas, for the OpenAPI description. The compiler keeps each equal to its type.
import { z } from 'zod'
import { BASES } from '../../core/messages.ts'
import { STAGES } from '../../core/plan.ts'
import type * as View from '../../core/view.ts'

/** The schemas that the description lists by name. */
export const components = z.registry<{ id: string }>()

/** Names a schema. It compiles only if the schema and `T` each fit the other. */
export function component<T>(id: string) {
  return <Schema extends z.ZodType<T>>(
    schema: Schema & ([T] extends [z.output<Schema>] ? unknown : never),
  ): Schema => {
    components.add(schema, { id })
    return schema
  }
}

const text = z.string()
const flag = z.boolean()
const figure = z.number().nullable()
export const time = z.number().describe("Unix milliseconds, by the server's clock.")
const stage = z.enum(STAGES)
const SOURCES = ['site', 'forecast', 'declared'] as const

const sensor = component<View.SensorView>('Sensor')(
  z.object({
    id: text,
    live: flag,
    intervalMs: figure,
    basis: z.enum(BASES).nullable().describe('`mean` and `spot` under-read a gust.'),
    problem: text.nullable(),
    warnings: z.array(text),
    doubtfulGustMph: figure.describe('A held gust that the responsible person may set aside.'),
  }),
)

const structure = component<View.StructureView>('StructureState')(
  z.object({
    id: text,
    name: text,
    live: flag.describe('False is not calm: the stage then holds.'),
    feed: z.enum(['waiting', 'live', 'lost']),
    gustMph: figure.describe('The 3-second gust. Null unless live.'),
    directionDeg: figure,
    lastReadingAtMs: time.nullable(),
    peakGustMph: figure.describe('The held peak.'),
    peakAtMs: time.nullable(),
    expectedGustMph: figure,
    expectedSource: z.enum(SOURCES).nullable(),
    siteOutlookMph: figure,
    declared: z.object({ gustMph: z.number(), untilMs: time, by: text }).nullable(),
    stage: stage.nullable().describe('Null until there is something to go on.'),
    stepRank: figure.describe("The step's place in the plan, from 0."),
    requiredHeightFt: figure,
    cause: z.object({ gustMph: z.number(), atMs: time, source: z.enum(['measured', ...SOURCES]) }).nullable(),
    governingGustMph: figure,
    beyondRating: flag,
    easeInS: figure.describe('Seconds of data, with no higher gust, until the step can ease.'),
    allClear: z.enum(['too-windy', 'no-data', 'needs-inspection', 'ready']).nullable(),
    confirmedHeightFt: figure.describe('Zero when the screen is off the structure.'),
    screenOff: flag,
    confirmedBy: text.nullable(),
    confirmedAtMs: time.nullable(),
    factorOfSafety: figure.describe('At the governing gust and the confirmed height, or else the tallest.'),
    factorNow: figure,
    factorOnceLowered: figure,
    requiredFactor: figure,
    governingCheck: text.nullable(),
    mayLowerSystem: flag.nullable(),
    sensors: z.array(sensor),
  }),
)

const WIND_ALERTS = ['order', 'not-lowered', 'low-factor', 'no-data', 'sensor', 'outlook', 'weather'] as const

const alert = component<View.AlertView>('Alert')(
  z.object({
    id: text,
    kind: z.enum([...WIND_ALERTS, 'hold', 'check', 'overstay', 'channel', 'store', 'drill']),
    structureId: text.nullable(),
    stage: stage.describe('The stage that it ranks with.'),
    headline: text,
    subject: text,
    detail: text,
    text,
    active: flag,
    raisedAtMs: time,
    endedAtMs: time.nullable(),
    acknowledgedBy: text.nullable(),
    silenced: flag,
  }),
)

const forecast = component<View.ForecastView>('Forecast')(
  z.object({
    hours: z.array(z.object({ fromMs: time, gustMph: figure, source: text.nullable() })),
    soon: z.object({ gustMph: z.number(), source: text }).nullable(),
    warnings: z.array(
      z.object({
        id: text,
        event: text,
        headline: text,
        endsAtMs: time.nullable(),
        gustMph: figure,
        topPriority: flag,
      }),
    ),
    airport: z.object({ station: text, gustMph: z.number(), atMs: time }).nullable(),
    services: z.array(z.object({ name: text, credit: text, ageMin: figure, problem: text.nullable() })),
  }),
)

const delivery = z.object({
  channel: text,
  status: z.enum(['queued', 'accepted', 'retrying', 'failed']),
  detail: text,
})

const drill = component<View.DrillView>('Drill')(
  z.object({
    startedAtMs: time,
    by: text,
    recipients: z.array(
      z.object({ name: text, answeredAtMs: time.nullable(), canAnswer: flag, channels: z.array(delivery) }),
    ),
  }),
)

const tick = z.object({ by: text, atMs: time, note: text }).nullable()
const holdKind = z.enum(['earthquake', 'lightning', 'other'])

const operations = component<View.OperationsView>('Operations')(
  z.object({
    event: z.object({ name: text, startedAtMs: time }).nullable(),
    responsible: text.nullable(),
    checklist: z.array(z.object({ id: text, label: text, done: tick })),
    checks: z.array(
      z.object({ id: text, label: text, status: z.enum(['due', 'overdue', 'passed', 'failed']), last: tick }),
    ),
    checksDueBy: text,
    holds: z.array(
      z.object({ kind: holdKind, reason: text, by: text, sinceMs: time, endsAtMs: time.nullable() }),
    ),
  }),
)

const replay = component<View.ReplayView>('Replay')(
  z.object({
    name: text,
    fromMs: time,
    toMs: time,
    playing: flag,
    speed: z.number(),
    peakAtMs: time,
    hasClock: flag,
  }),
)

export const siteView = component<View.SiteView>('State')(
  z.object({
    mode: z.enum(['live', 'demo', 'replay']),
    timeMs: time,
    structures: z.array(structure),
    alerts: z.array(alert).describe('Most urgent first.'),
    forecast: forecast.nullable(),
    operations,
    drill: drill.nullable(),
    replay: replay.nullable(),
    recordingProblem: text.nullable(),
  }),
)

const sent = { sentMs: z.number().describe("The server's monotonic clock.") }

export const socketMessage = component<View.SocketMessage>('SocketMessage')(
  z.discriminatedUnion('type', [
    siteView.extend({ type: z.literal('state'), ...sent }),
    siteView.partial().extend({
      type: z.literal('change'),
      structures: z.array(structure.partial().extend({ id: text })).optional(),
      ...sent,
    }),
    z.object({ type: z.literal('heartbeat'), timeMs: time, ...sent }),
  ]),
)

export const windSeries = component<View.WindSeries>('WindSeries')(
  z.object({
    bucketMs: z.number(),
    points: z.array(z.tuple([time, z.number()])).describe("Each bucket's start and its highest gust in mph."),
  }),
)

export const history = component<View.HistoryView>('History')(
  windSeries.extend({
    fromMs: time,
    toMs: time,
    gaps: z.array(z.object({ fromMs: time, toMs: time })),
    marks: z.array(
      z.object({
        atMs: time,
        kind: z.enum(['order', 'confirmation', 'all-clear']),
        stage: stage.nullable(),
        text,
      }),
    ),
  }),
)
