#!/usr/bin/env node
import { setDefaultAutoSelectFamilyAttemptTimeout } from 'node:net'
import { Command, CommanderError } from 'commander'
import { InputError } from '../core/errors.ts'
import { packageVersion } from '../system/package-root.ts'
import { letHeapGrow } from './heap.ts'

/** `define` adds the command's arguments, options and action. */
type Load = () => Promise<{ define: (command: Command) => void }>

/** Each command is loaded only when it runs, so that the others' libraries cost nothing. */
const COMMANDS: Record<string, [description: string, load: Load]> = {
  demo: ['watch a simulated storm on the dashboard', () => import('./demo.ts')],
  setup: ['set up a site in the browser, and watch it', () => import('./setup.ts')],
  init: ['write a site file and the credentials for a new site', () => import('./init.ts')],
  serve: ['run the monitor, its dashboard and its alerts', () => import('./serve.ts')],
  device: ['read an anemometer and publish its gusts', () => import('./device.ts')],
  ports: ['list the serial ports', () => import('./ports.ts')],
  decode: ['show what the device makes of some bytes', () => import('./decode.ts')],
  sim: ['stand in for an anemometer', () => import('./sim.ts')],
  replay: ['run a recorded wind log through the plan', () => import('./replay.ts')],
  check: ["print a structure's calculation sheet", () => import('./check.ts')],
  propose: ['work out a plan, or the ballast, for a structure', () => import('./propose.ts')],
  drill: ['send a test alert to every recipient and show who answers', () => import('./drill.ts')],
  report: ["write an event's report, export its record or verify it", () => import('./report.ts')],
  backup: ['copy the record, even while the server runs', () => import('./backup.ts')],
  restore: ['put a backup back', () => import('./restore.ts')],
  health: ['exit 0 if a server or a device is working', () => import('./health.ts')],
  fleet: ["show all of a company's sites on one page", () => import('./fleet.ts')],
}

async function main(): Promise<void> {
  // Node gives up on each of a host's addresses after 250 ms, which a handshake on crowded mobile data outlasts.
  setDefaultAutoSelectFamilyAttemptTimeout(3000)
  const program = new Command('hwap')
    .description('High-wind action plan monitor. New here? Try: hwap demo')
    .version(packageVersion())
    .exitOverride()
  const [first, second] = process.argv.slice(2)
  const wanted = first === 'help' ? second : first
  const serves = first === 'serve' || first === 'setup'
  if (serves || first === 'device') letHeapGrow(false)
  if (serves) (await import('../record/store/index.ts')).prepareStore()
  for (const [name, [description, load]] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(description)
    if (name === wanted) (await load()).define(command)
  }
  await program.parseAsync()
}

// Node 24 would warn of url.parse in the bundled MQTT client, which is nothing that a user can act on.
process.noDeprecation = true

// A reader such as `head` may leave early; that is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error
  process.exit(0)
})

main().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : 2)
  if (!(error instanceof InputError)) throw error
  console.error(error.message)
  process.exit(2)
})
