import { existsSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { Command } from 'commander'
import { InputError, Refusal } from '../core/errors.ts'
import { backUp } from '../record/reports/backup.ts'
import { DEFAULT_DATA_DIR } from './options.ts'
import { failingCheck, verdictText } from './record-commands.ts'

async function run(target: string, dataDir: string): Promise<void> {
  const name = `hwap-backup-${new Date().toISOString().replace(/[-:]|\.\d+/g, '')}.db`
  const file = statSync(target, { throwIfNoEntry: false })?.isDirectory() ? join(target, name) : target
  const folder = /[\\/]$/.test(file) ? file : dirname(file)
  if (!existsSync(folder))
    throw new InputError(`There is no folder ${folder}. If it is on a drive, plug that in.`)
  const verdict = await backUp(dataDir, file)
  console.log(file)
  if (verdict.fault) throw new Refusal(`The record was copied, but it fails its check. ${verdict.fault}`)
  console.error(verdictText(verdict))
  console.error(`The backup leaves out ${join(dataDir, 'credentials.json')}, which holds the site's secrets.`)
}

export function define(command: Command): void {
  command
    .argument('[file]', 'the new file, or a folder to put it in', '.')
    .option('--data <dir>', "the server's data folder", DEFAULT_DATA_DIR)
    .action((target: string, { data }: { data: string }) => failingCheck(run(target, data)))
}
