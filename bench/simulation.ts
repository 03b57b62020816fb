// The simulation. docs/faults.md describes its method.
import { Command } from 'commander'
import { numberOption } from '../cli/options.ts'
import { simulate } from './simulation/run.ts'

const whole = { whole: true }
const { schedules, seed, first } = new Command('simulation')
  .option('--schedules <n>', 'how many', numberOption(1, 1e7, whole), 10_000)
  .option('--seed <n>', 'the first seed', numberOption(0, 2 ** 31, whole), 1)
  .option('--first', 'stop at the first violation')
  .parse()
  .opts<{ schedules: number; seed: number; first?: boolean }>()

const counts: Record<string, number> = {}
let [run, failed, steps] = [0, 0, 0]
while (run < schedules && !(first && failed > 0)) {
  const outcome = await simulate(seed + run++)
  steps += outcome.steps
  for (const [what, count] of Object.entries(outcome.counts)) counts[what] = (counts[what] ?? 0) + count
  if (outcome.violation && failed++ < 20) console.log(`${outcome.violation}\n`)
}
for (const [what, count] of Object.entries(counts).sort())
  console.log(`${String(count).padStart(9)}  ${what}`)
console.log(
  `\n${run} schedules, ${steps} steps in ${(performance.now() / 1000).toFixed(0)} s, ${failed} with a violation.`,
)
process.exit(failed > 0 ? 1 : 0)
