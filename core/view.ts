// What the server tells dashboards and other programs. What is unknown is null, never zero.
// Each view is described once, here: its type and its OpenAPI schema both follow. Import it with `import type`.
import { z } from 'zod'
import { ALERT_KINDS } from './alert-kinds.ts'
import { DISPLAY_LENGTHS, DISPLAY_SPEEDS } from './display.ts'
import { BASES } from './messages.ts'
import { HOLD_KINDS } from './operations/hold-kinds.ts'
import { STAGES } from './plan.ts'
import { forecast } from './weather/view.ts'

/** The schemas that the OpenAPI description lists by name. */
export const components = z.registry<{ id: string }>()

export function named<Schema extends z.ZodType>(id: string, schema: Schema): Schema {
  components.add(schema, { id })
  return schema
}

const text = z.string()
const flag = z.boolean()
const figure = z.number().nullable()
const time = z.number().describe("Unix milliseconds, by the server's clock.")
const stage = z.enum(STAGES)

const role = z.enum(['crew', 'responsible'])
export type Role = z.infer<typeof role>

export const units = z.object({ speed: z.enum(DISPLAY_SPEEDS), length: z.enum(DISPLAY_LENGTHS) })

/** Who says that a gust is coming: the site's own wind, a weather service, or the responsible person. */
const outlookSource = z.enum(['site', 'forecast', 'declared'])
export type OutlookSource = z.infer<typeof outlookSource>

const cause = z.object({
  gustMph: z.number(),
  meanMph: z.number().optional().describe('Where it was the mean, and not a gust, that did it.'),
  atMs: time,
  source: z.enum(['measured', ...outlookSource.options]),
})
export type Cause = z.infer<typeof cause>

export const sensorDescription = z.object({
  id: text,
  name: text.optional(),
  gustFactor: z.number().describe('Multiplies each reading. Stored readings are as the sensor gave them.'),
  heightFt: figure,
  distanceFt: figure,
  intervalMs: figure,
})
export type SensorDescription = z.infer<typeof sensorDescription>

const sensorFault = z.enum(['waiting', 'silent', 'stuck', 'dropped', 'gappy', 'deserted'])
export type SensorFault = z.infer<typeof sensorFault>

const sensorView = named(
  'Sensor',
  z.object({
    id: text,
    name: text.describe('What people call it.'),
    live: flag.describe('Whether its verdict is `good`.'),
    verdict: z.enum(['good', 'doubtful', 'lost']),
    fault: sensorFault.nullable().describe('The reason for the verdict. Null while it is good.'),
    intervalMs: figure,
    basis: z.enum(BASES).nullable().describe('`mean` and `spot` under-read a gust.'),
    problem: text.nullable().describe('What its device says is wrong.'),
    status: text.nullable().describe('What else its device says, such as its battery and signal.'),
    warnings: z.array(text),
    heightScale: z
      .number()
      .describe('What its wind is multiplied by for this structure, as it stands low. Otherwise 1.'),
    doubtfulGustMph: figure.describe('A held gust that the responsible person may set aside.'),
  }),
)
export type SensorView = z.infer<typeof sensorView>

export const structureView = named(
  'StructureState',
  z.object({
    id: text,
    name: text,
    live: flag.describe('False is not calm: the stage then holds.'),
    feed: z
      .enum(['waiting', 'live', 'lost'])
      .describe('`waiting` until the first reading, and for a moment after a restart.'),
    gustMph: figure.describe('The 3-second gust. Null unless live.'),
    meanMph: figure.describe("Over the plan's period. Null unless live and the plan has a limit on it."),
    directionDeg: figure,
    lastReadingAtMs: time.nullable().describe('Null while live.'),
    peakGustMph: figure.describe('The held peak.'),
    peakAtMs: time.nullable(),
    expectedGustMph: figure,
    expectedSource: outlookSource.nullable(),
    expectedReason: text.nullable().describe('Such as `thunder at KDAL`, where it is more than a forecast.'),
    siteOutlookMph: figure.describe("The site's own outlook, whichever source is highest."),
    outlookOdds: z
      .object({ limitMph: z.number(), share: z.number() })
      .nullable()
      .describe(
        "While the site's own outlook is over the next limit: the measured share of such times at which that was passed within 15 minutes.",
      ),
    declared: z.object({ gustMph: z.number(), untilMs: time, by: text }).nullable(),
    stage: stage.nullable().describe('Null until there is something to go on.'),
    stepRank: figure.describe("The step's place in the plan, from 0."),
    level: text.nullable().describe("The step's name. Null under no action."),
    actions: z
      .array(
        z.object({
          id: text,
          who: text.nullable(),
          what: text,
          dueAtMs: time.nullable(),
          doneBy: text.nullable(),
        }),
      )
      .describe('Those of this level and of the ones below it, mildest first.'),
    carriedOut: flag.describe('All that the order asks to have confirmed is confirmed.'),
    requiredHeightFt: figure,
    cause: cause.nullable().describe('The gust that brought the step on.'),
    governingGustMph: figure.describe('The held peak, or a binding expectation if that is higher.'),
    beyondRating: flag.describe("The held peak is past even the bare structure's rating."),
    easeInS: figure.describe('Seconds of good data, with no higher gust, until the step can end.'),
    easeWaitsFor: text.nullable().describe('A sensor that keeps that time from running.'),
    allClear: z
      .enum(['too-windy', 'no-data', 'needs-inspection', 'ready'])
      .nullable()
      .describe('Null unless an evacuation stands, or a missed gust awaits its inspection.'),
    confirmation: z.enum(['unknown', 'confirmed', 'lapsed']).describe('Of the height.'),
    lowering: z
      .enum(['due', 'done', 'eased'])
      .nullable()
      .describe('`eased`: it was done, and the order has allowed more since. Null where none is called for.'),
    loweringDueAtMs: time.nullable(),
    confirmedHeightFt: figure.describe('Zero when the screen is off the structure. Null once lapsed.'),
    screenOff: flag,
    confirmedBy: text.nullable(),
    confirmedAtMs: time.nullable(),
    factorOfSafety: figure.describe('At the governing gust and the confirmed height, or else the tallest.'),
    factorNow: figure.describe('The same at the gust now.'),
    factorOnceLowered: figure.describe('At the governing gust and the required height.'),
    cautiousFactorOfSafety: figure.describe(
      '`factorOfSafety` without the assumptions that favour it. It orders nothing.',
    ),
    frictionNeeded: figure.describe(
      'The friction at which sliding has the required factor, at the same gust and height.',
    ),
    factorTooHigh: flag.describe(
      'The factors are from means or single readings, which fall short of the gusts.',
    ),
    failedChecks: z.array(text).describe('The member checks that fail, whatever the wind.'),
    requiredFactor: figure,
    governingCheck: text.nullable(),
    mayLowerSystem: flag.nullable().describe('The wind has been low enough, for a whole hold.'),
    sensors: z.array(sensorView),
    sensorWind: z
      .array(z.object({ id: text, gustMph: z.number(), meanMph: figure, directionDeg: figure }))
      .describe('What each working sensor reads, before any scaling for height. The mean is of one minute.'),
  }),
)
export type StructureView = z.infer<typeof structureView>

export const alertView = named(
  'Alert',
  z.object({
    id: text,
    kind: z.enum(ALERT_KINDS),
    structureId: text.nullable(),
    stage: stage.describe('The stage that it ranks with.'),
    headline: text,
    subject: text,
    detail: text,
    instruction: text.optional().describe('What to do about it.'),
    text,
    active: flag,
    raisedAtMs: time,
    endedAtMs: time.nullable(),
    acknowledgedBy: text.nullable(),
    silenced: flag,
    quiet: flag.optional().describe('It is only shown: too unlikely for a sound, a siren or a phone.'),
  }),
)
export type AlertView = z.infer<typeof alertView>

const forecastView = named('Forecast', forecast)
export type { ForecastView } from './weather/view.ts'

const drillView = named(
  'Drill',
  z.object({
    startedAtMs: time,
    by: text,
    recipients: z.array(
      z.object({
        name: text,
        answeredAtMs: time.nullable(),
        canAnswer: flag.describe('A siren, a webhook and the like cannot.'),
        channels: z.array(
          z.object({
            channel: text,
            status: z.enum(['queued', 'accepted', 'retrying', 'failed']),
            detail: text,
          }),
        ),
      }),
    ),
  }),
)
export type DrillView = z.infer<typeof drillView>

const tick = z.object({ by: text, atMs: time, note: text, notApplicable: z.literal(true).optional() })
export type Tick = z.infer<typeof tick>

const holdKind = z.enum(HOLD_KINDS)
export type HoldKind = z.infer<typeof holdKind>

const operationsView = named(
  'Operations',
  z.object({
    event: z.object({ name: text, startedAtMs: time }).nullable(),
    responsible: text.nullable(),
    checklist: z
      .array(z.object({ id: text, label: text, done: tick.nullable() }))
      .describe('Empty with no event running, as `checks` is.'),
    checks: z
      .array(
        z.object({
          id: text,
          label: text,
          status: z.enum(['due', 'overdue', 'passed', 'failed', 'not-applicable']),
          last: tick.nullable(),
        }),
      )
      .describe("Today's."),
    checksDueBy: text.describe('Local time, as `10:00`.'),
    holds: z.array(
      z.object({ kind: holdKind, reason: text, by: text, sinceMs: time, endsAtMs: time.nullable() }),
    ),
  }),
)
export type OperationsView = z.infer<typeof operationsView>

const replayView = named(
  'Replay',
  z.object({
    name: text,
    fromMs: time,
    toMs: time,
    playing: flag,
    speed: z.number(),
    peakAtMs: time.describe("Where the log's highest gust is."),
    hasClock: flag.describe('False for a log of elapsed seconds, whose times count from the start of 1970.'),
  }),
)
export type ReplayView = z.infer<typeof replayView>

export const siteView = named(
  'State',
  z.object({
    mode: z
      .enum(['live', 'demo', 'replay', 'setup'])
      .describe('Anything but `live` must be labelled on screen. In `setup` no structure is watched yet.'),
    timeMs: time.describe("The server's wall clock; in a replay, the log's."),
    structures: z.array(structureView),
    alerts: z.array(alertView).describe('Most urgent first.'),
    forecast: forecastView
      .nullable()
      .describe('Null where the site follows no weather and has had no recent strike.'),
    operations: operationsView,
    drill: drillView.nullable(),
    replay: replayView.nullable(),
    recordingProblem: text.nullable().describe('Why nothing is being recorded.'),
  }),
)
export type SiteView = z.infer<typeof siteView>

const siteChange = siteView
  .partial()
  .extend({ structures: z.array(structureView.partial().extend({ id: text })).optional() })
export type SiteChange = z.infer<typeof siteChange>

const sent = { sentMs: z.number().describe("The server's monotonic clock, by which to tell a delay.") }

/** On `/ws`: the whole state, then only what changed, and a heartbeat each second. A `state` may come again. */
export const socketMessage = named(
  'SocketMessage',
  z.discriminatedUnion('type', [
    siteView.extend({ type: z.literal('state'), ...sent }),
    siteChange.extend({ type: z.literal('change'), ...sent }),
    z.object({ type: z.literal('heartbeat'), timeMs: time, ...sent }),
  ]),
)
export type SocketMessage = z.infer<typeof socketMessage>

export const windSeries = named(
  'WindSeries',
  z.object({
    bucketMs: z.number(),
    points: z
      .array(z.tuple([time, z.number()]))
      .describe("Each bucket's start and its highest gust in mph. A bucket with no data has no point."),
    means: z
      .array(z.tuple([time, z.number()]))
      .optional()
      .describe('The mean, where the plan has a limit on it.'),
  }),
)
export type WindSeries = z.infer<typeof windSeries>

export const historyView = named(
  'History',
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
export type HistoryView = z.infer<typeof historyView>

export const personView = named('Person', z.object({ name: text, role }))
export type Person = z.infer<typeof personView>

export const signInView = named('SignIn', personView.extend({ id: text, atMs: time }))
export type SignIn = z.infer<typeof signInView>
