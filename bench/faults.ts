// The fault campaign. docs/faults.md describes its method.
import { Command, Option } from 'commander'
import { numberOption } from '../cli/options.ts'
import { plan, runCampaign, type Outcome } from './faults/campaign.ts'
import { KINDS, kindsWith } from './faults/kinds.ts'
import { BROKERS, type Broker } from './faults/rig.ts'

type Figure =
  'frames' | 'readings' | 'lost' | 'posted' | 'overtaken' | 'oldestLiveMs' | 'recoveryMs' | 'stallMs'
type Column = (outcomes: Outcome[]) => number | string

const sum =
  (figure: Figure): Column =>
  (outcomes) =>
    outcomes.reduce((total, each) => total + each[figure], 0)
const mostS =
  (figure: Figure): Column =>
  (outcomes) =>
    (Math.max(...outcomes.map((each) => each[figure])) / 1000).toFixed(2)

const COLUMNS: [title: string, meaning: string, value: Column][] = [
  ['Runs', 'faults of this kind', (outcomes) => outcomes.length],
  [
    'Frames',
    'WebSocket states judged for stage, age of live wind, evacuation and open alerts',
    sum('frames'),
  ],
  ['Readings', 'accepted by the device, and looked for in the record exactly once', sum('readings')],
  ['Lost', 'of those, written to a record that was already damaged', sum('lost')],
  ['Orders', 'worse orders that reached the webhook', sum('posted')],
  ['Overtaken', 'worse orders in whose place a later order reached it', sum('overtaken')],
  ['Live s', 'the oldest wind shown as live', mostS('oldestLiveMs')],
  ['Back s', 'the longest from mending the fault to live wind', mostS('recoveryMs')],
  ['Stall s', 'the longest that the machine kept a process waiting', mostS('stallMs')],
  [
    'Failed',
    'faults with a violation',
    (outcomes) => outcomes.filter((each) => each.violations.length > 0).length,
  ],
]

function printTable(outcomes: Outcome[]): void {
  const line = (name: string, cells: (number | string)[]): void =>
    console.log(name.padEnd(29) + cells.map((cell) => String(cell).padStart(11)).join(''))
  const row = (name: string, some: Outcome[]): unknown =>
    some.length > 0 &&
    line(
      name,
      COLUMNS.map(([, , value]) => value(some)),
    )
  line(
    'Fault',
    COLUMNS.map(([title]) => title),
  )
  for (const kind of Object.keys(KINDS))
    row(
      kind,
      outcomes.filter((each) => each.kind === kind),
    )
  row('all', outcomes)
  console.log(COLUMNS.map(([title, meaning]) => `\n${title.padEnd(10)} ${meaning}`).join(''))
}

const whole = { whole: true }
const kinds = Object.keys(KINDS)
const options = new Command('faults')
  .option(
    '--faults <n>',
    `how many; each ${kinds.length} cover every kind`,
    numberOption(1, 10_000, whole),
    8 * kinds.length,
  )
  .option(
    '--seed <n>',
    'settles the storm, and the order and length of the faults',
    numberOption(0, 2 ** 31, whole),
    1,
  )
  .option('--sites <n>', 'how many sites run side by side', numberOption(1, 16, whole), 3)
  .addOption(new Option('--broker <kind>', 'which broker').choices(BROKERS).default('mosquitto'))
  .addOption(new Option('--only <kind...>', 'only these kinds').choices(kinds))
  .parse()
  .opts<{ faults: number; seed: number; sites: number; broker: Broker; only?: string[] }>()

// Exiting ends the processes that were started.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(130))

const outcomes: Outcome[] = []
await runCampaign(
  plan(
    options.faults,
    options.seed,
    kindsWith(options.broker).filter((kind) => options.only?.includes(kind) ?? true),
  ),
  options,
  (outcome) => {
    const { number, kind, violations } = outcome
    outcomes.push(outcome)
    console.error(
      `${outcomes.length}/${options.faults} fault ${number}, ${kind}: ${violations.join('; ') || 'ok'}`,
    )
  },
)
printTable(outcomes)
const failed = outcomes.filter(({ violations }) => violations.length > 0)
for (const { number, kind, violations } of failed)
  console.log(`\nVIOLATION in fault ${number}, ${kind}: ${violations.join('; ')}`)
console.log(
  `\nSeed ${options.seed}: ${outcomes.length} faults in ${(performance.now() / 60_000).toFixed(1)} min, ${failed.length} with a violation.`,
)
process.exitCode = failed.length > 0 ? 1 : 0
