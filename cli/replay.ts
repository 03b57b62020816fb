import { once } from 'node:events'
import { Option, type Command } from 'commander'
import { InputError } from '../core/errors.ts'
import type { Structure } from '../core/structures/index.ts'
import { loadStructure } from '../server/files/structure-file.ts'
import { openLog, parseLogOptions, type LogOptions } from '../sim/logs/index.ts'
import { replayFile, trace } from '../sim/replay/index.ts'
import { logNotes, summaryLines } from '../sim/replay/text.ts'
import { numberOption, portOption } from './options.ts'

interface Flags {
  structure?: string
  dateOrder?: string
  json?: boolean
  trace?: boolean
  serve?: boolean
  speed?: number
  host?: string
  port?: number
}

/** A log's headings are quoted, and must not steer the terminal. */
function printable(lines: string[]): string {
  return lines.map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n')
}

const flagged = (warnings: string[]): string[] => warnings.map((warning) => `Warning: ${warning}`)

async function printTrace(path: string, logOptions: LogOptions, structure: Structure): Promise<void> {
  const log = await openLog(path, logOptions)
  console.error(printable([...logNotes(log), ...flagged(log.warnings)]))
  for await (const lines of trace(log, structure)) {
    const text = lines.map((line) => `${JSON.stringify(line)}\n`).join('')
    if (!process.stdout.write(text)) await once(process.stdout, 'drain')
  }
}

async function run(path: string, logOptions: LogOptions, structure: Structure, flags: Flags): Promise<void> {
  if (flags.trace) return printTrace(path, logOptions, structure)
  const { notes, ...summary } = await replayFile(path, logOptions, structure)
  const warnings = flagged(summary.warnings)
  if (flags.json || flags.serve) console.error(printable([...notes, ...warnings]))
  if (flags.json) console.log(JSON.stringify(summary, null, 2))
  else if (!flags.serve) {
    const read = ['', 'How the log was read', ...notes.map((note) => `  ${note}`)]
    console.log(
      printable([...summaryLines(summary), ...read, ...(warnings.length > 0 ? ['', ...warnings] : [])]),
    )
  }
}

async function replay(path: string, flags: Flags): Promise<void> {
  const { serve, speed, host, port } = flags
  if (!serve && (speed ?? host ?? port) !== undefined)
    throw new InputError('--speed, --host and --port go with --serve.')
  const logOptions = parseLogOptions({ ...flags, 'date-order': flags.dateOrder })
  const structure = loadStructure(flags.structure)
  await run(path, logOptions, structure, flags).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(printable([`${path}: ${error.message}`])) : error
  })
  if (!serve) return
  const { serveReplay } = await import('./replay-server.ts')
  await serveReplay({ path, logOptions, structure, speed, host, port })
}

export function define(command: Command): void {
  command
    .argument(
      '<log>',
      "a table of wind readings, a weather station's export or a serial capture; it may be gzipped",
    )
    .option('--structure <file>', 'the structure and its plan (default: the reference goal post)')
    .option('--unit <unit>', 'mph, km/h, m/s or kt, where the log does not say')
    .option('--column <name>', 'the wind column, by name or number')
    .option('--zone <zone>', "the zone of the log's clock, such as America/Chicago or UTC-6")
    .option(
      '--date-order <order>',
      'dmy (day-first), mdy (month-first) or ymd, where the dates do not show it',
    )
    .option('--interval <time>', 'the time between rows of a log with no times, such as 1s or 250ms')
    .option('--sensor <id>', 'one of several sensors in the log')
    .option('--protocol <name>', 'the protocol of a serial capture, where it is not recognised')
    .addOption(new Option('--json', 'print the summary as JSON').conflicts('trace'))
    .option('--trace', 'print a JSON line for each reading')
    .addOption(new Option('--serve', 'play the log on the dashboard').conflicts(['json', 'trace']))
    .option('--speed <times>', 'with --serve: how many times faster than life', numberOption(0.1, 100_000))
    .option('--host <address>', 'with --serve: where to listen (default: 127.0.0.1)')
    .option('--port <number>', "with --serve: the dashboard's port (default: 8080)", portOption)
    .addHelpText('after', '\nExample:\n  hwap replay examples/evening-storm.csv')
    .action(replay)
}
