import type { Command } from 'commander'
import { restore } from '../record/reports/backup.ts'
import { DEFAULT_DATA_DIR } from './options.ts'
import { failingCheck, verdictText } from './record-commands.ts'

interface Options {
  data: string
  setAside: boolean
}

async function run(file: string, { data, setAside }: Options): Promise<void> {
  const time = { wallMs: Date.now(), monoMs: performance.now() }
  const restored = await restore(file, data, { keepExisting: setAside, time })
  console.log(`Restored ${file} to ${data}.\n${verdictText(restored)}`)
  if (restored.keptPath) console.log(`The record that was there is kept as ${restored.keptPath}.`)
  console.error(
    'The server will resume the order that stood at the backup. Everyone must sign in again, and each screen counts as at its tallest until its height is confirmed.',
  )
}

export function define(command: Command): void {
  command
    .argument('<file>', 'a file made by hwap backup')
    .option('--data <dir>', "the server's data folder", DEFAULT_DATA_DIR)
    .option('--set-aside', 'where the folder has a record already, keep it under another name', false)
    .action((file: string, options: Options) => failingCheck(run(file, options)))
}
