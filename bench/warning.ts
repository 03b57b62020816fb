// How well the site's own outlook warns, on any recorded logs. See docs/outlook.md.
import { readdirSync, statSync } from 'node:fs'
import { basename, join } from 'node:path'
import { Command } from 'commander'
import { InputError, messageOf } from '../core/errors.ts'
import { ODDS, TUNING, type Tuning } from '../core/outlook.ts'
import { SECOND_MS } from '../core/time.ts'
import { openLog, parseLogOptions, type LogOptions } from '../logs/index.ts'
import { choose, tryCandidates } from './warning-choice.ts'
import { expectations, judge, leads, odds, prepare, score } from './warning-score.ts'
import type { OddsTally, Reading, Score, Trial } from './warning-score.ts'

interface Flags {
  choose?: boolean
  leads?: boolean
  odds?: boolean
  json?: boolean
  dateOrder?: string
}

function filesAt(path: string): string[] {
  const stat = statSync(path, { throwIfNoEntry: false })
  if (!stat) throw new InputError(`There is no ${path}.`)
  if (!stat.isDirectory()) return [path]
  const names = readdirSync(path).filter((name) => !name.startsWith('.'))
  return names
    .sort()
    .map((name) => join(path, name))
    .filter((file) => statSync(file).isFile())
}

/** A folder often holds notes beside its logs, so what is not a log is named and passed over. */
async function load(files: string[], options: LogOptions): Promise<(Trial & { name: string })[]> {
  const trials = []
  for (const file of files) {
    try {
      const readings: Reading[] = []
      for await (const batch of (await openLog(file, options)).batches())
        for (const { atMs, gustMph } of batch) readings.push({ atMs, gustMph })
      trials.push({ name: basename(file), ...prepare(readings) })
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      console.error(`Skipped ${file}: ${error.message}`)
    }
  }
  return trials
}

function row(name: string, { crossings, warnedShare, ...needless }: Score, tuning?: Tuning): string {
  const cells = [
    crossings,
    warnedShare === null ? '-' : `${(100 * warnedShare).toFixed(1)}%`,
    needless.needlessMinutesPerCrossing?.toFixed(1) ?? '-',
    needless.needlessRatioToBaseline?.toFixed(2) ?? '-',
  ]
  return `| ${[name, ...cells, ...(tuning ? [JSON.stringify(tuning)] : [])].join(' | ')} |`
}

function printLeads(trials: (Trial & { name: string })[]): void {
  for (const { name, readings } of trials)
    for (const { ratingMph, atMs, leadMs } of leads(readings, expectations(readings, TUNING))) {
      const lead = `warned ${(leadMs / SECOND_MS).toFixed(0)} s before`
      console.log(`${name}: over ${ratingMph} mph at ${new Date(atMs).toISOString()}, ${lead}`)
    }
}

function printOdds(trials: Trial[]): void {
  const tallies = trials.map((trial) => odds(trial, expectations(trial.readings, TUNING)))
  const percent = (share: number): string => (Number.isNaN(share) ? '-' : `${(100 * share).toFixed(1)}%`)
  console.log('| Outlook ÷ limit, from | Minutes | Passed within 15 min | The product says |')
  ODDS.forEach(({ ratio, share }, index) => {
    const sum = (key: keyof OddsTally): number =>
      tallies.reduce((all, each) => all + (each[index]?.[key] ?? 0), 0)
    console.log(
      `| ${ratio} | ${sum('minutes')} | ${percent(sum('passed') / sum('minutes'))} | ${percent(share)} |`,
    )
  })
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const options = parseLogOptions({ ...flags, 'date-order': flags.dateOrder })
  const trials = await load(paths.flatMap(filesAt), options)
  if (trials.length === 0) throw new InputError('No log could be read.')
  if (flags.leads) return printLeads(trials)
  if (flags.odds) return printOdds(trials)
  if (flags.choose && trials.length < 2) throw new InputError('Leaving a log out takes at least two.')

  const tallies = trials.map((trial) => judge(trial, expectations(trial.readings, TUNING)))
  const all = score(trials, tallies)
  if (all.crossings === 0)
    throw new InputError(
      'No crossing to score: that takes a windy log with a reading at least once a minute.',
    )
  const choice = flags.choose ? choose(trials, tryCandidates(trials)) : undefined
  if (flags.json) return console.log(JSON.stringify({ ...all, ...choice }))

  const heading = '| Log | Crossings | Warned | Needless minutes a crossing | Ratio to a fixed pre-alarm |'
  console.log(heading)
  trials.forEach((trial, index) => console.log(row(trial.name, score([trial], [tallies[index]]))))
  console.log(row('All', all))
  if (!choice) return
  console.log(`\nChosen on all logs: ${JSON.stringify(choice.chosen)}`)
  console.log(`Each log with the tuning that the others chose:\n${heading} Tuning |`)
  choice.folds.forEach((fold, index) => console.log(row(trials[index]?.name ?? '', fold.score, fold.tuning)))
  console.log(row('All, left out', choice.leftOut))
}

await new Command('warning')
  .argument('<paths...>', 'logs, or folders of them')
  .option('--choose', 'also choose the tuning afresh, leaving each log out in turn')
  .option('--leads', 'list each crossing with its lead time, in place of the score')
  .option('--odds', 'how often a limit was passed, by how far the outlook stood over it')
  .option('--json', 'print the pooled score as JSON')
  .option('--unit <unit>', 'as for hwap replay')
  .option('--column <name>', 'as for hwap replay')
  .option('--sensor <id>', 'as for hwap replay')
  .option('--date-order <order>', 'as for hwap replay')
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .action(run)
  .parseAsync()
  .catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error
    console.error(messageOf(error))
    process.exitCode = 2
  })
