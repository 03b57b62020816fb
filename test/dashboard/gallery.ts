// Every state of the live screen, as the server would describe it.
import { stepFor } from '../../core/plan.ts'
import { cautionsAt } from '../../core/structures/cautions.ts'
import { assess } from '../../core/structures/index.ts'
import { loadStructure } from '../../system/structure-file.ts'

export const MINUTE_MS = 60_000
/** 19:42:10 in Chicago. */
export const NOW_MS = Date.parse('2026-06-14T00:42:10Z')
export const GOAL_POST = loadStructure()

export function siteOf(view) {
  if (view.site) return view.site
  return {
    id: 'site',
    name: 'Riverside main stage',
    timeZone: 'America/Chicago',
    units: { speed: 'mph', length: 'ft' },
    holdMs: 30 * MINUTE_MS,
    loweringMs: 5 * MINUTE_MS,
    bindingOutlook: false,
    sensors: [],
    structures: view.structures.map(({ id, name }) => ({
      id,
      sensorIds: ['tower'],
      structure: { ...GOAL_POST, name },
    })),
  }
}

const sensor = (more = {}) => ({
  id: 'tower',
  name: more.id ?? 'tower',
  status: null,
  live: true,
  verdict: 'good',
  fault: null,
  intervalMs: 250,
  basis: null,
  problem: null,
  warnings: [],
  heightScale: 1,
  doubtfulGustMph: null,
  ...more,
})

/** A structure whose held peak is `peakMph`, with its screen confirmed at `heightFt`. */
export function at(peakMph: number, heightFt: number | null = 30, more = {}) {
  const step = stepFor(GOAL_POST.plan, peakMph)
  const factor = (position) =>
    assess(GOAL_POST, { gustMph: peakMph, position: position || 'none' }).governing.factor
  const cautions = cautionsAt(GOAL_POST, { gustMph: peakMph, position: (heightFt ?? 30) || 'none' })
  const peakAtMs = NOW_MS - 2 * MINUTE_MS
  return {
    id: 'screen',
    name: 'Stage left screen',
    live: true,
    feed: 'live',
    gustMph: Math.round(peakMph * 8.3) / 10,
    directionDeg: 248,
    lastReadingAtMs: null,
    peakGustMph: peakMph,
    peakAtMs,
    expectedGustMph: peakMph * 0.98,
    expectedSource: 'site',
    siteOutlookMph: peakMph * 0.98,
    outlookOdds: null,
    declared: null,
    stage: step.stage,
    stepRank: step.rank,
    meanMph: null,
    actions: [],
    carriedOut: false,
    requiredHeightFt: step.requiredHeightFt,
    cause: { gustMph: peakMph, atMs: peakAtMs, source: 'measured' },
    governingGustMph: peakMph,
    beyondRating: peakMph > 60,
    easeInS: step.rank > 0 ? 1680 : null,
    allClear: peakMph > 45 ? 'too-windy' : null,
    easeWaitsFor: null,
    confirmation: heightFt === null ? 'unknown' : 'confirmed',
    lowering:
      (heightFt ?? 30) > step.requiredHeightFt
        ? 'due'
        : step.rank > 0 && (heightFt ?? 30) < 30
          ? 'done'
          : null,
    loweringDueAtMs: null,
    confirmedHeightFt: heightFt,
    screenOff: heightFt === 0,
    confirmedBy: heightFt === null ? null : 'Head rigger',
    confirmedAtMs: heightFt === null ? null : NOW_MS - MINUTE_MS,
    factorOfSafety: factor(heightFt ?? 30),
    factorNow: null,
    factorOnceLowered: factor(Math.min(heightFt ?? 30, step.requiredHeightFt)),
    cautiousFactorOfSafety: cautions.cautiousFactor,
    frictionNeeded: cautions.frictionNeeded,
    factorTooHigh: false,
    failedChecks: [],
    requiredFactor: 1.5,
    governingCheck: 'overturning',
    mayLowerSystem: peakMph < 15,
    sensors: [sensor()],
    sensorWind: [
      { id: 'tower', gustMph: Math.round(peakMph * 8.3) / 10, meanMph: peakMph * 0.6, directionDeg: 248 },
    ],
    outlookOdds: null,
    ...more,
  }
}

let alertId = 0
export function alert(kind, stage, headline, more = {}) {
  return {
    id: String(++alertId),
    kind,
    stage,
    headline,
    structureId: 'screen',
    subject: 'Stage left screen',
    detail: 'at 19:40',
    text: headline,
    active: true,
    raisedAtMs: NOW_MS,
    endedAtMs: null,
    acknowledgedBy: null,
    silenced: false,
    ...more,
  }
}

const operations = (holds = []) => ({
  event: { name: 'Summer festival', startedAtMs: NOW_MS },
  responsible: 'Stage manager',
  checklist: [],
  checks: [],
  checksDueBy: '10:00',
  holds,
})

export function viewOf(structures, alerts = [], more = {}) {
  return {
    mode: 'live',
    timeMs: NOW_MS,
    structures: [structures].flat(),
    alerts,
    forecast: null,
    operations: operations(),
    drill: null,
    replay: null,
    recordingProblem: null,
    ...more,
  }
}

export const forecast = (more = {}) => ({
  hours: [14, 17, 22, 27, 33, 38, 47, 41, 29, 18, null, null].map((gustMph, hour) => ({
    fromMs: NOW_MS - 2_530_000 + hour * 60 * MINUTE_MS,
    gustMph,
    source: 'NWS',
  })),
  timeMs: NOW_MS,
  soon: null,
  ...{ warnings: [], storms: [], areas: [], neighbours: [], notes: [], thunder: null, lightning: null },
  airport: { station: 'KDAL', gustMph: 16, atMs: NOW_MS },
  services: [
    { name: 'NWS forecast', credit: 'US National Weather Service', ageMin: 4, problem: null },
    { name: 'Airport', credit: 'NOAA Aviation Weather Center', ageMin: 2, problem: null },
  ],
  ...more,
})

/** A line of storms to the west, with all that the plan view can draw. */
export const stormy = () =>
  forecast({
    storms: [
      {
        ...{ id: 'line', event: 'Special Weather Statement', gustMph: 50, towardDeg: 80, speedMph: 35 },
        ...{ distanceKm: 24, bearingDeg: 270, arrivesAtMs: NOW_MS + 15 * MINUTE_MS },
        line: [
          [-26, 14],
          [-24, 0],
          [-27, -12],
        ],
      },
    ],
    areas: [
      {
        ring: [
          [-34, 18],
          [-8, 20],
          [-6, -14],
          [-34, -16],
        ],
        severe: false,
      },
    ],
    neighbours: [{ name: 'KDFW', distanceKm: 26, bearingDeg: 60, gustMph: 17 }],
    thunder: { station: 'KDAL', sign: 'thunder', atMs: NOW_MS, gustMph: 45 },
    lightning: { adviseKm: 32, holdKm: 13, strikes: 1, nearest: STRIKE, latest: STRIKE },
  })
const STRIKE = { distanceKm: 22, atMs: NOW_MS }

export const LOST = {
  live: false,
  feed: 'lost',
  gustMph: null,
  directionDeg: null,
  lastReadingAtMs: NOW_MS - MINUTE_MS,
  expectedGustMph: null,
  expectedSource: null,
  mayLowerSystem: null,
  sensors: [sensor({ live: false, verdict: 'lost', fault: 'silent' })],
  sensorWind: [],
}
const WAITING = {
  ...LOST,
  feed: 'waiting',
  lastReadingAtMs: null,
  peakGustMph: null,
  peakAtMs: null,
  stage: null,
  stepRank: null,
  requiredHeightFt: null,
  cause: null,
  factorOfSafety: null,
  factorOnceLowered: null,
  requiredFactor: null,
}
export const STORM = {
  id: '1',
  event: 'Severe Thunderstorm Warning',
  headline: 'Issued by NWS Fort Worth TX',
  endsAtMs: NOW_MS + 40 * MINUTE_MS,
  gustMph: 70,
  topPriority: true,
}
const LIGHTNING = {
  kind: 'lightning',
  reason: '',
  by: 'Stage manager',
  sinceMs: NOW_MS - 4 * MINUTE_MS,
  endsAtMs: NOW_MS + 26 * MINUTE_MS,
}
export const REPLAY = {
  mode: 'replay',
  replay: {
    name: 'kdal-200906.dat',
    fromMs: NOW_MS - 9e6,
    toMs: NOW_MS + 4e6,
    playing: true,
    speed: 60,
    peakAtMs: NOW_MS + 1e6,
    hasClock: true,
  },
}
const lower = () => alert('order', 'lower', 'LOWER SCREEN TO 25 FT', { detail: 'gust 33.4 mph at 19:40' })
const lowFactor = () => alert('low-factor', 'lower', 'FACTOR OF SAFETY UNDER 1.5')
const noData = () => alert('no-data', 'lower', 'NO WIND DATA')
const SLOW = 'Reports every 60 s and cannot give a 3-second gust: it likely reads about 19% low.'
export const LONG = 'Assistant production manager for the north field and both delay towers'

/** Each state, with the headline that must stand in the largest type. */
export const GALLERY = {
  calm: ['NO ACTION', viewOf(at(12.6), [], { forecast: forecast() })],
  hopeful: [
    'NO ACTION',
    viewOf(
      at(12.6, 30, {
        factorTooHigh: true,
        failedChecks: ['Truss shear'],
        sensors: [sensor({ heightScale: 1.192 })],
      }),
    ),
  ],
  waiting: ['WAITING FOR WIND DATA', viewOf(at(0, null, WAITING))],
  advice: [
    'CREW TO STANDBY',
    viewOf(at(18, 30, { expectedGustMph: 23.5, outlookOdds: { limitMph: 20, share: 0.14 } }), [
      alert('outlook', 'standby', 'Expect over 20 mph soon: crew to standby', {
        detail: "from the site's own wind",
      }),
    ]),
  ],
  standby: [
    'CREW TO STANDBY',
    viewOf(
      at(24.2, null),
      [alert('order', 'standby', 'CREW TO STANDBY', { acknowledgedBy: 'Head rigger' })],
      { mode: 'demo' },
    ),
  ],
  'at-limit': ['SCREEN NO HIGHER THAN 30 FT', viewOf(at(30))],
  lower: ['LOWER SCREEN TO 25 FT', viewOf(at(33.4), [lower(), lowFactor()], { forecast: forecast() })],
  lowered: ['KEEP SCREEN AT 25 FT', viewOf(at(33.4, 25), [{ ...lower(), acknowledgedBy: 'Head rigger' }])],
  'screen-off': ['KEEP SCREEN DOWN', viewOf(at(43, 0))],
  declared: [
    'LOWER SCREEN TO 20 FT',
    viewOf(
      at(38, 30, {
        gustMph: 9,
        peakGustMph: 13,
        expectedGustMph: 38,
        expectedSource: 'declared',
        declared: { gustMph: 38, untilMs: NOW_MS + 9e6, by: 'Stage manager' },
        cause: { gustMph: 38, atMs: NOW_MS, source: 'declared' },
      }),
    ),
  ],
  evacuate: ['EVACUATE', viewOf(at(47.1, 20), [alert('order', 'evacuate', 'EVACUATE'), lowFactor()])],
  'keep-clear': [
    'KEEP CLEAR',
    viewOf(at(64.8, 25), [alert('order', 'keep-clear', 'KEEP CLEAR'), lowFactor()]),
  ],
  inspection: [
    'KEEP CLEAR',
    viewOf(
      at(52, 12, {
        gustMph: 11,
        peakGustMph: 19,
        expectedGustMph: 17,
        allClear: 'needs-inspection',
        easeInS: 0,
      }),
    ),
  ],
  'all-clear': [
    'EVACUATE',
    viewOf(at(47, 12, { gustMph: 11, peakGustMph: 19, expectedGustMph: 17, allClear: 'ready', easeInS: 0 })),
  ],
  lost: ['NO WIND DATA', viewOf(at(12.6, 30, LOST), [noData()])],
  'lost-standby': ['NO WIND DATA', viewOf(at(24, 30, LOST), [noData()])],
  'lost-lower': ['LOWER SCREEN TO 25 FT', viewOf(at(33.4, 30, LOST), [lower(), noData()])],
  lightning: [
    'LIGHTNING: TAKE SHELTER',
    viewOf(at(12.6), [alert('hold', 'evacuate', 'LIGHTNING: TAKE SHELTER')], {
      operations: operations([LIGHTNING]),
    }),
  ],
  weather: [
    'SEVERE THUNDERSTORM WARNING',
    viewOf(
      at(9, 30, { expectedGustMph: 70, expectedSource: 'forecast' }),
      [alert('weather', 'evacuate', 'SEVERE THUNDERSTORM WARNING')],
      { forecast: forecast({ warnings: [STORM] }) },
    ),
  ],
  storm: [
    'LOWER SCREEN TO 25 FT',
    viewOf(at(33.4, 30, { outlookOdds: { limitMph: 35, share: 0.24 } }), [lower()], { forecast: stormy() }),
  ],
  stuck: [
    'A SENSOR MAY BE STUCK',
    viewOf(at(4), [
      alert('sensor', 'standby', 'A SENSOR MAY BE STUCK', {
        detail: 'tower has read 3.3 mph for over 10 min',
      }),
    ]),
  ],
  sensor: [
    'CREW TO STANDBY',
    viewOf(at(26, 30, { sensors: [sensor({ intervalMs: 60_000, warnings: [SLOW], doubtfulGustMph: 26 })] })),
  ],
  replay: [
    'LOWER SCREEN TO 12 FT',
    viewOf(at(43.7, null), [alert('order', 'lower', 'LOWER SCREEN TO 12 FT')], REPLAY),
  ],
  overview: [
    'EVACUATE',
    viewOf(
      [
        at(14, 30, { id: 'a', name: 'Entrance sign' }),
        at(33.4, 30, { id: 'b', name: 'Stage right screen' }),
        at(12, null, { ...LOST, id: 'c', name: 'Delay tower' }),
        at(47.1, 20),
        at(22, 30, { id: 'e', name: 'Second stage screen' }),
      ],
      [alert('order', 'evacuate', 'EVACUATE'), lower(), noData()],
    ),
  ],
  everything: [
    'LOWER SCREEN TO 20 FT',
    viewOf(
      at(38, 30, { ...LOST, name: LONG, confirmedBy: LONG }),
      [alert('order', 'lower', 'LOWER SCREEN TO 20 FT'), lowFactor(), noData()],
      {
        mode: 'demo',
        recordingProblem: 'the disk is full',
        operations: {
          ...operations([LIGHTNING, { ...LIGHTNING, kind: 'other', reason: LONG }]),
          responsible: LONG,
        },
        forecast: forecast({
          warnings: [STORM],
          services: [
            {
              name: 'NWS forecast',
              credit: 'US National Weather Service',
              ageMin: 135,
              problem: 'it answered 503',
            },
          ],
        }),
      },
    ),
  ],
}

/** Half an hour of wind that builds to the held peak two minutes ago. */
export function recentOf({ peakGustMph, lastReadingAtMs }, nowMs: number) {
  const points = Array.from({ length: peakGustMph ? 360 : 0 }, (_, i) => {
    const share =
      0.42 + (0.32 * i) / 360 + 0.09 * Math.sin(i / 7) * Math.sin(i / 2.3) + 0.06 * Math.sin(i * i)
    return [nowMs - (360 - i) * 5000, peakGustMph * (i === 336 ? 1 : share)]
  })
  return { bucketMs: 5000, points: points.filter(([atMs]) => atMs <= (lastReadingAtMs ?? nowMs)) }
}
