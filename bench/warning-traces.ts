// Scores what `hwap replay --trace` expected, so that whatever was played beside a log counts. See docs/outlook.md.
import { readFileSync } from 'node:fs'
import { MINUTE_MS } from '../core/time.ts'
import { judge, prepare, score, type Trial } from './warning-score.ts'

const FAR_PAST_MPH = 10
const FAR_PAST_MS = 30 * MINUTE_MS

function load(path: string): { trial: Trial; expectedMph: number[] } {
  const lines = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line) as { time: string; gustMph: number; expectedGustMph: number | null })
  return {
    trial: prepare(lines.map(({ time, gustMph }) => ({ atMs: Date.parse(time), gustMph }))),
    expectedMph: lines.map(({ expectedGustMph }) => expectedGustMph ?? 0),
  }
}

function farPastOnly(trial: Trial): Trial {
  const crossings = trial.crossings.filter(({ fromMs, ratingMph }) =>
    trial.readings.some(
      ({ atMs, gustMph }) =>
        gustMph >= ratingMph + FAR_PAST_MPH && atMs >= fromMs && atMs < fromMs + FAR_PAST_MS + MINUTE_MS,
    ),
  )
  return { ...trial, crossings }
}

const traces = process.argv.slice(2).map(load)
if (traces.length === 0) {
  console.error('Give one or more files from hwap replay --trace.')
  process.exit(2)
}
const all = score(
  traces.map(({ trial }) => trial),
  traces.map(({ trial, expectedMph }) => judge(trial, expectedMph)),
)
const far = { farPast: 0, farPastWarned: 0 }
for (const { trial, expectedMph } of traces) {
  const some = farPastOnly(trial)
  far.farPast += some.crossings.length
  far.farPastWarned += judge(some, expectedMph).warned
}
console.log(JSON.stringify({ ...all, ...far }))
