import { MINUTE_MS, SECOND_MS } from '../core/time.ts'
import { MAX_POSSIBLE_MPH } from '../core/units.ts'

export interface Wind {
  speedMph: number
  directionDeg: number
  /** The latest lightning, for a station that detects it. */
  strike?: { timeMs: number; distanceKm: number }
}

/** The wind at a time since the start. Null while the sensor is silent. */
export type WindAt = (elapsedMs: number) => Wind | null

interface WindOptions {
  scenario: ScenarioName
  /** The mean that `steady` and `dropout` hold, and that `building` and `gust-front` end at. */
  speedMph?: number
  /** How long the scenario takes to play out. The wind then stays as it ended; `dropout` repeats. */
  durationMs?: number
  seed?: number
  /** Standard deviation over mean. Zero gives a constant speed. */
  turbulence?: number
}

interface Scenario {
  speedMph: number
  durationMs: number
  /** The mean at a share of the duration, which can pass 1. */
  meanMph: (share: number, speedMph: number) => number | null
  /** How far the wind has turned by then. */
  veerDeg?: (share: number) => number
  /** The most that a gust may stray from the mean, for a scenario that has to keep to a script. */
  strayMph?: number
}

/** Straight lines through points of [share, value]. */
function through(points: [number, number][], share: number): number {
  const next = points.findIndex(([at]) => at > share)
  const [from = 0, low = 0] = points.at(next < 0 ? -1 : next - 1) ?? []
  const [to = Infinity, high = low] = points[next] ?? []
  return low + ((high - low) * (share - from)) / (to - from)
}

/** The middle of each step of the reference plan: normal, standby, 25 ft, 20 ft, 12 ft, evacuate, keep clear. */
const STORM_STEPS_MPH = [14, 25, 32.5, 37.5, 42.5, 47.5, 54]
const STORM: [number, number][] = [
  ...STORM_STEPS_MPH.flatMap((mph, i): [number, number][] => [
    [i * 0.125, mph],
    [i * 0.125 + 0.09, mph],
  ]),
  [1, 9],
]

/** Open ground at the height of a stage. */
const TURBULENCE = 0.17

const SCENARIOS = {
  steady: { speedMph: 12, durationMs: MINUTE_MS, meanMph: (_share, speedMph) => speedMph },
  building: {
    speedMph: 30,
    durationMs: 30 * MINUTE_MS,
    meanMph: (share, speedMph) => speedMph * (0.25 + 0.75 * Math.min(share, 1)),
    veerDeg: (share) => 25 * Math.min(share, 1),
  },
  'gust-front': {
    speedMph: 45,
    durationMs: 3 * MINUTE_MS,
    // prettier-ignore
    meanMph: (share, speedMph) => speedMph * through([[0, 0.22], [0.3, 0.22], [0.34, 1], [0.5, 0.9], [1, 0.4]], share),
    // prettier-ignore
    veerDeg: (share) => through([[0, 0], [0.3, 0], [0.34, 80]], share),
  },
  dropout: {
    speedMph: 15,
    durationMs: MINUTE_MS,
    meanMph: (share, speedMph) => (share % 1 < 2 / 3 ? speedMph : null),
  },
  storm: {
    speedMph: 0,
    durationMs: 3 * MINUTE_MS,
    meanMph: (share) => through(STORM, share),
    veerDeg: (share) => 50 * Math.min(share, 1),
    // Each step is 5 mph wide, so none is skipped or entered early, whatever the seed.
    strayMph: 2.3,
  },
} satisfies Record<string, Scenario>

export type ScenarioName = keyof typeof SCENARIOS
export const SCENARIO_NAMES = Object.keys(SCENARIOS) as ScenarioName[]

/** Mulberry32. */
function seeded(seed: number): () => number {
  let state = seed
  return () => {
    state = (state + 0x6d2b79f5) | 0
    let mixed = Math.imul(state ^ (state >>> 15), state | 1)
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61)
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32
  }
}

const WAVES = 96
const [LOWEST_HZ, HIGHEST_HZ] = [1 / 1200, 2]
/** The length of the large eddies over the mean speed: about 100 m at 12 m/s. */
const EDDY_S = 8

/** A signal of unit variance with the Kaimal spectrum, as a sum of waves, so that any rate samples the same wind. */
function eddies(random: () => number): (seconds: number) => number {
  const waves = Array.from({ length: WAVES }, (_, i) => {
    const hz = LOWEST_HZ * (HIGHEST_HZ / LOWEST_HZ) ** ((i + random()) / WAVES)
    return { hz, power: hz / (1 + 6 * hz * EDDY_S) ** (5 / 3), phase: random() }
  })
  const total = waves.reduce((sum, { power }) => sum + power, 0)
  return (seconds) =>
    waves.reduce(
      (sum, { hz, power, phase }) =>
        sum + Math.sqrt((2 * power) / total) * Math.cos(2 * Math.PI * (hz * seconds + phase)),
      0,
    )
}

/** The same options always give the same wind. */
export function createWind(options: WindOptions): WindAt {
  const scenario: Scenario = SCENARIOS[options.scenario]
  const {
    speedMph = scenario.speedMph,
    durationMs = scenario.durationMs,
    seed = 1,
    turbulence = TURBULENCE,
  } = options
  const random = seeded(seed)
  const [along, across] = [eddies(random), eddies(random)]
  return (elapsedMs) => {
    const share = elapsedMs / durationMs
    const meanMph = scenario.meanMph(share, speedMph)
    if (meanMph === null) return null
    const seconds = elapsedMs / SECOND_MS
    const { strayMph } = scenario
    const gustMph = meanMph * turbulence * along(seconds)
    const strayedMph = strayMph ? strayMph * Math.tanh(gustMph / (3 * strayMph)) : gustMph
    // Cross-wind turbulence is about 0.8 of that along the wind.
    const swingDeg = (Math.atan(0.8 * turbulence * across(seconds)) * 180) / Math.PI
    return {
      speedMph: Math.min(Math.max(meanMph + strayedMph, 0), MAX_POSSIBLE_MPH),
      directionDeg: (240 + (scenario.veerDeg?.(share) ?? 0) + swingDeg) % 360,
    }
  }
}
