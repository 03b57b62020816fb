import { createWriteStream, existsSync, renameSync, rmSync, statSync } from 'node:fs'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { InvalidArgumentError, Option, type Command } from 'commander'
import { InputError, messageOf } from '../core/errors.ts'
import { openRecord, type EventRecord } from '../record/reports/index.ts'
import { DEFAULT_DATA_DIR } from './options.ts'
import { failingCheck, verdictText } from './record-commands.ts'

interface Options {
  data: string
  verify?: true
  hash?: string
  out?: string
  csv?: 'readings' | 'events'
  sensor?: string
  local?: true
  event?: string
  all?: true
  from?: number
  to?: number
}

function timeOption(text: string): number {
  const atMs = /^\d{4}-\d\d-\d\d[T ].*(Z|[+-]\d\d:\d\d)$/.test(text) ? Date.parse(text) : NaN
  if (Number.isNaN(atMs))
    throw new InvalidArgumentError('Expected a time with its zone, such as 2026-06-13T19:00-05:00.')
  return atMs
}

function hashOption(text: string): string {
  if (!/^[0-9a-f]{64}$/i.test(text))
    throw new InvalidArgumentError('Expected the 64 characters that a report prints.')
  return text.toLowerCase()
}

async function verify(record: EventRecord, hash?: string): Promise<void> {
  const verdict = await record.verify({ hash })
  const { fault, anchor } = verdict
  console.log(fault ? `The record fails its check. ${fault}` : verdictText(verdict))
  if (fault) process.exitCode = 1
  else if (anchor)
    console.log(`The hash given is that of entry ${anchor.id}, ${new Date(anchor.atMs).toISOString()}.`)
}

/** The file appears only once it is whole, so a failure leaves an earlier report as it was. */
async function save(source: Readable, file: string): Promise<void> {
  const direct = existsSync(file) && !statSync(file).isFile()
  const partial = direct ? file : `${file}.${process.pid}.partial`
  try {
    await pipeline(source, createWriteStream(partial))
    if (!direct) renameSync(partial, file)
  } catch (error) {
    if (!direct && existsSync(partial)) rmSync(partial)
    throw 'syscall' in Object(error)
      ? new InputError(`${file} cannot be written: ${messageOf(error)}`)
      : error
  }
  console.error(`Wrote ${file}`)
}

async function run(options: Options): Promise<void> {
  const { data, out, csv, sensor, event, all, from, to, hash, local } = options
  const record = openRecord(data)
  if (options.verify || hash) return verify(record, hash)
  if (sensor !== undefined && csv !== 'readings') throw new InputError('--sensor goes with --csv readings.')
  if (/\.(db(-wal)?|pdf|ya?ml)$|credentials\.json$/i.test(out ?? ''))
    throw new InputError(
      `${out} is no name for ${csv ? 'a CSV file' : 'the report, which is HTML: print it from a browser'}.`,
    )

  const query = { event, all, fromMs: from, toMs: to, sensorId: sensor, local }
  const source = csv ? record[`${csv}Csv`](query) : Readable.from([await record.report(query)])
  if (out !== undefined) return save(source, out)
  await pipeline(source, process.stdout, { end: false })
}

export function define(command: Command): void {
  const others = ['out', 'csv', 'sensor', 'local', 'event', 'all', 'from', 'to']
  command
    .option('--data <dir>', "the server's data folder, or a backup file", DEFAULT_DATA_DIR)
    .option('--out <file>', 'write to a file, in place of standard output')
    .addOption(
      new Option('--csv <what>', 'export as CSV, in place of the report').choices(['readings', 'events']),
    )
    .option('--sensor <id>', "export only this sensor's readings")
    .option('--local', "export in the site's unit and time zone, and not in mph and UTC")
    .addOption(
      new Option('--event <name>', 'an earlier event (default: the latest)').conflicts(['all', 'from', 'to']),
    )
    .option('--all', 'the whole record')
    .option('--from <time>', 'start of the period, such as 2026-06-13T19:00-05:00', timeOption)
    .option('--to <time>', 'end of the period', timeOption)
    .addOption(new Option('--verify', 'check that nothing in the record has been changed').conflicts(others))
    .addOption(
      new Option('--hash <hash>', 'verify, and check that a hash from an earlier report is still in it')
        .argParser(hashOption)
        .conflicts(others),
    )
    .action((options: Options) => failingCheck(run(options)))
}
