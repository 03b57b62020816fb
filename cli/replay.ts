import { once } from 'node:events'
import { basename } from 'node:path'
import { Option, type Command } from 'commander'
import { InputError } from '../core/errors.ts'
import { parseQuantity } from '../core/quantity.ts'
import type { LogDescription } from '../core/log.ts'
import { unitsOf } from '../core/structures/units-of.ts'
import { loadStructure } from '../system/structure-file.ts'
import type { ReplaySite } from '../server/replay/engine.ts'
import { recordingOf } from '../server/replay/recording.ts'
import { trace } from '../server/replay/run.ts'
import { logNotes, summaryLines, unscaledWarnings } from '../server/replay/text.ts'
import { loadSite, type Site } from '../server/site/load.ts'
import { openLog, parseLogOptions, type LogOptions } from '../logs/index.ts'
import { replayFile } from './logs.ts'
import { numberOption, portOption } from './options.ts'
import { surroundings } from './server-options.ts'
import { stopOnSignal } from './signals.ts'

interface Flags {
  site?: string
  structure?: string
  easeMargin?: string
  dateOrder?: string
  metar?: string
  thunder?: 'thunder' | 'cautious' | 'never'
  json?: boolean
  trace?: boolean
  serve?: boolean
  speed?: number
  host?: string
  port?: number
}

/** What a log is run against. `notesOn` says what is played beside it. */
type Setting = ReplaySite & { notesOn?: (log: LogDescription) => string }

/** A log's headings are quoted, and must not steer the terminal. */
function printable(lines: string[]): string {
  return lines.map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n')
}

const flagged = (warnings: string[]): string[] => warnings.map((warning) => `Warning: ${warning}`)

async function printTrace(
  path: string,
  logOptions: LogOptions,
  { notesOn, ...site }: Setting,
): Promise<void> {
  const log = await openLog(path, logOptions)
  const beside = notesOn ? [notesOn(log.description)] : []
  const warnings = flagged([...log.warnings, ...unscaledWarnings(log, site)])
  console.error(printable([...logNotes(log), ...beside, ...warnings]))
  for await (const lines of trace(log, site)) {
    const text = lines.map((line) => `${JSON.stringify(line)}\n`).join('')
    if (!process.stdout.write(text)) await once(process.stdout, 'drain')
  }
}

async function printSummary(
  path: string,
  logOptions: LogOptions,
  { notesOn, ...site }: Setting,
  flags: Flags,
): Promise<void> {
  const { notes, ...summary } = await replayFile(path, logOptions, site)
  if (notesOn) notes.push(notesOn(summary.log))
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

/** The site's settings, with the one structure that the log is run against. */
function siteFor(flags: Flags): Site {
  const site = loadSite(flags.site)
  const { description } = site
  const own = description.structures.filter(({ id }) => id === (flags.structure ?? id))
  const structures =
    flags.structure === undefined || (flags.site !== undefined && own.length > 0)
      ? own
      : [{ id: 'screen', sensorIds: [], structure: loadStructure(flags.structure) }]
  const easeMarginMph =
    flags.easeMargin === undefined
      ? description.easeMarginMph
      : Math.max(0, parseQuantity(flags.easeMargin, 'speed'))
  // With no site to say otherwise, messages are in the structure's own units, as the timeline is.
  const units =
    flags.site === undefined && structures[0] ? unitsOf(structures[0].structure) : description.units
  return { ...site, description: { ...description, structures, easeMarginMph, units } }
}

async function settingFor(
  { description, settings }: Site,
  { metar, thunder: when }: Flags,
): Promise<Setting> {
  if (metar === undefined) return description
  const { readReportLog, ReportPlayer, reportsNote } = await import('../weather/report-log.ts')
  const { weather } = settings
  const reports = readReportLog(metar, {
    ...weather,
    thunder: { ...weather?.thunder, ...(when && { when }) },
  })
  return {
    ...description,
    playReports: () => new ReportPlayer(reports),
    notesOn: (log) => reportsNote(reports, log),
  }
}

async function play(
  path: string,
  logOptions: LogOptions,
  site: Site,
  setting: Setting,
  flags: Flags,
): Promise<void> {
  const { speed, host = '127.0.0.1', port = 8080 } = flags
  const { Player } = await import('../server/replay/player.ts')
  const { startReplayServer } = await import('../server/server.ts')
  const recording = await recordingOf(await openLog(path, logOptions), basename(path))
  const player = new Player(recording, setting, speed)
  const server = await startReplayServer({ ...surroundings({ host, port }), site }, player)
  stopOnSignal(server.stop)
  console.log(`Replaying at ${server.url}\nNothing is recorded and nobody is alerted. Ctrl-C stops it.`)
}

async function replay(path: string, flags: Flags): Promise<void> {
  const { serve, speed, host, port } = flags
  if (!serve && (speed ?? host ?? port) !== undefined)
    throw new InputError('--speed, --host and --port go with --serve.')
  if (flags.thunder && flags.metar === undefined) throw new InputError('--thunder goes with --metar.')
  const logOptions = parseLogOptions({ ...flags, 'date-order': flags.dateOrder })
  const site = siteFor(flags)
  const setting = await settingFor(site, flags)
  const print = flags.trace ? printTrace : printSummary
  await print(path, logOptions, setting, flags).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(printable([`${path}: ${error.message}`])) : error
  })
  if (serve) await play(path, logOptions, site, setting, flags)
}

export function define(command: Command): void {
  command
    .argument(
      '<log>',
      "a table or xlsx workbook of wind readings, a weather station's export or a serial capture; it may be gzipped",
    )
    .option('--structure <file>', 'the structure and its plan (default: the reference goal post)')
    .option('--site <file>', "use this site's settings and first structure; --structure may then be an id")
    .option(
      '--ease-margin <speed>',
      'how far under its limit the wind must be for a step to end (default: 3mph)',
    )
    .option('--metar <file>', "an airport's reports to play beside the log: a table of time,station,report")
    .addOption(
      new Option('--thunder <when>', 'with --metar: which reports raise the outlook').choices([
        'thunder',
        'cautious',
        'never',
      ]),
    )
    .option('--unit <unit>', 'mph, km/h, m/s or kt, where the log does not say')
    .option('--column <name>', 'the wind column, by name or number')
    .option('--holds <what>', 'gust or mean: what that column holds, where its name does not say')
    .option('--scale <number>', 'what to multiply its figures by, such as 0.1 for tenths')
    .option('--time <columns>', "the time's columns, from the year down, such as 1,2,3,4")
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
