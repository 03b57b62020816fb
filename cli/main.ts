#!/usr/bin/env node
import { Command, CommanderError } from 'commander'
import { InputError } from '../core/errors.ts'
import { packageVersion } from '../server/files/package-root.ts'

/** Each command is the file of its name, loaded only when it runs so that the others' libraries cost nothing. */
const COMMANDS = {
  demo: 'watch a simulated storm on the dashboard',
  init: 'write a site file and the credentials for a new site',
  serve: 'run the monitor, its dashboard and its alerts',
  device: 'read an anemometer and publish its gusts',
  ports: 'list the serial ports',
  decode: 'show what the device makes of some bytes',
  sim: 'stand in for an anemometer',
  replay: 'run a recorded wind log through the plan',
  check: "print a structure's calculation sheet",
  propose: 'work out a plan, or the ballast, for a structure',
  drill: 'send a test alert to every recipient and show who answers',
  report: "write an event's report, export its record or verify it",
  backup: 'copy the record, even while the server runs',
  restore: 'put a backup back',
  fleet: "show all of a company's sites on one page",
}

interface CommandFile {
  /** Adds the command's arguments, options and action. */
  define: (command: Command) => void
}

const program = new Command('hwap')
  .description('High-wind action plan monitor. New here? Try: hwap demo')
  .version(packageVersion())
  .exitOverride()

const [first, second] = process.argv.slice(2)
const wanted = first === 'help' ? second : first

// A reader such as `head` may leave early; that is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error
  process.exit(0)
})

try {
  for (const [name, description] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(description)
    if (name === wanted) ((await import(`./${name}.js`)) as CommandFile).define(command)
  }
  await program.parseAsync()
} catch (error) {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : 2)
  if (!(error instanceof InputError)) throw error
  console.error(error.message)
  process.exit(2)
}
