import type { Tuning } from '../core/outlook.ts'
import { expectations, judge, score, type Score, type Tally, type Trial } from './warning-score.ts'

/** Above the 85% that is promised, since other weather will not fit as well. */
const WARNED_SHARE = 0.88

const CANDIDATES: Tuning[] = [15, 20, 30].flatMap((levelMin) =>
  [20, 30, 45].flatMap((spreadMin) =>
    [3, 3.2, 3.4, 3.6, 3.8, 4].map((spreads) => ({ levelMin, spreadMin, spreads })),
  ),
)

export interface Candidate {
  tuning: Tuning
  /** One for each log. */
  tallies: Tally[]
}

export interface Choice {
  chosen: Tuning
  /** For each log, what the others chose and how that did on it. */
  folds: { tuning: Tuning; score: Score }[]
  leftOut: Score
}

export function tryCandidates(trials: Trial[]): Candidate[] {
  return CANDIDATES.map((tuning) => ({
    tuning,
    tallies: trials.map((trial) => judge(trial, expectations(trial.readings, tuning))),
  }))
}

/** The least needless warning among those that warn often enough; failing that, whichever comes nearest. */
function best(trials: Trial[], candidates: Candidate[], leftOut?: number): Candidate {
  const kept = <T>(list: T[]): T[] => list.filter((_, index) => index !== leftOut)
  return candidates
    .map((candidate) => {
      const { warnedShare, needlessMinutesPerCrossing } = score(kept(trials), kept(candidate.tallies))
      const short = Math.max(0, WARNED_SHARE - (warnedShare ?? 0))
      return { candidate, short, needless: needlessMinutesPerCrossing ?? 0 }
    })
    .reduce((one, other) => ((other.short - one.short || other.needless - one.needless) < 0 ? other : one))
    .candidate
}

export function choose(trials: Trial[], candidates: Candidate[]): Choice {
  const folds = trials.map((trial, index) => {
    const { tuning, tallies } = best(trials, candidates, index)
    return { tuning, tally: tallies[index], score: score([trial], [tallies[index]]) }
  })
  const tallies = folds.map(({ tally }) => tally)
  return {
    chosen: best(trials, candidates).tuning,
    folds: folds.map(({ tuning, score }) => ({ tuning, score })),
    leftOut: score(trials, tallies),
  }
}
