import { once } from 'node:events'
import { Option, type Command } from 'commander'
import { InputError } from '../core/errors.ts'
import { loadStructure } from '../server/files/structure-file.ts'
import { openLog, parseLogOptions } from '../sim/logs/index.ts'
import { summarise, trace } from '../sim/replay/index.ts'
import { logNotes, summaryLines } from '../sim/replay/text.ts'

interface Flags {
  structure?: string
  dateOrder?: string
  json?: boolean
  trace?: boolean
}

/** A log's headings are quoted, and must not steer the terminal. */
function printable(lines: string[]): string {
  return lines.map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n')
}

async function replay(path: string, flags: Flags): Promise<void> {
  const logOptions = parseLogOptions({ ...flags, 'date-order': flags.dateOrder })
  const structure = loadStructure(flags.structure)
  const log = await openLog(path, logOptions).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(printable([`${path}: ${error.message}`])) : error
  })
  const notes = logNotes(log)
  const flagged = (warnings: string[]): string[] => warnings.map((warning) => `Warning: ${warning}`)

  if (flags.trace) {
    console.error(printable([...notes, ...flagged(log.warnings)]))
    for await (const lines of trace(log, structure)) {
      const text = lines.map((line) => `${JSON.stringify(line)}\n`).join('')
      if (!process.stdout.write(text)) await once(process.stdout, 'drain')
    }
    return
  }
  const summary = await summarise(log, structure)
  const warnings = flagged(summary.warnings)
  if (flags.json) {
    console.error(printable([...notes, ...warnings]))
    console.log(JSON.stringify(summary, null, 2))
    return
  }
  const read = ['', 'How the log was read', ...notes.map((note) => `  ${note}`)]
  console.log(
    printable([...summaryLines(summary), ...read, ...(warnings.length > 0 ? ['', ...warnings] : [])]),
  )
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
    .addHelpText('after', '\nExample:\n  hwap replay examples/evening-storm.csv')
    .action(replay)
}
