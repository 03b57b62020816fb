// What the commands that start a server have in common.
import type { Command } from 'commander'
import type { ReadUpload } from '../server/replay/recording.ts'
import { systemClock } from '../server/watch/clock.ts'
import type { Clock } from '../core/time.ts'
import { portOption } from './options.ts'

export interface AddressFlags {
  host: string
  port: number
}

export function addressOptions(command: Command): Command {
  return command
    .option('--host <address>', 'where to listen; 0.0.0.0 lets tablets on the network in', '127.0.0.1')
    .option('--port <number>', "the dashboard's port", portOption, 8080)
}

export function log(line: string): void {
  console.error(line)
}

export function surroundings({ host, port }: AddressFlags): AddressFlags & {
  clock: Clock
  token: string | undefined
  readUpload: ReadUpload
  log: typeof log
} {
  return {
    host,
    port,
    clock: systemClock,
    token: process.env.HWAP_TOKEN,
    readUpload: async (...upload) => (await import('./upload.ts')).readUpload(...upload),
    log,
  }
}
