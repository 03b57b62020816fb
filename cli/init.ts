import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { Option, type Command } from 'commander'
import { InputError, messageOf } from '../core/errors.ts'
import {
  completeCredentials,
  credentialsPath,
  readCredentials,
  saveCredentials,
} from '../server/access/credentials.ts'
import { packagePath } from '../server/files/package-root.ts'
import { findSiteFile, loadSite } from '../server/site/load.ts'
import { DEFAULT_DATA_DIR } from './options.ts'

interface Flags {
  site?: string
  data: string
  example?: string
}

function exampleNames(): string[] {
  return readdirSync(packagePath('examples'))
    .filter((name) => name.endsWith('.yaml') && name !== 'site.yaml')
    .map((name) => name.replace('.yaml', ''))
}

function exampleText(name: string): string {
  return readFileSync(packagePath('examples', name), 'utf8')
}

/** Never replaces what a person may have edited. */
function create(path: string, text: string): void {
  if (existsSync(path)) return console.log(`Kept  ${path}`)
  try {
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, text, { flag: 'wx' })
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${messageOf(error)}`)
  }
  console.log(`Wrote ${path}`)
}

function init({ site = findSiteFile() ?? 'site.yaml', data, example }: Flags): void {
  const structure = `${example ?? 'goal-post'}.yaml`
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC'
  // The schema's path holds only beside the examples, and an editor would flag it anywhere else.
  if (!existsSync(site) || example !== undefined)
    create(
      join(dirname(site), structure),
      exampleText(structure).replace(/^# yaml-language-server.*\n#\n/, ''),
    )
  create(
    site,
    exampleText('site.yaml')
      .replace('time_zone: UTC', `time_zone: ${zone}`)
      .replace('file: goal-post.yaml', `file: ${structure}`),
  )

  const sensorIds = loadSite(site).description.sensors.map(({ id }) => id)
  const known = readCredentials(data)
  const credentials = completeCredentials(known, sensorIds)
  if (credentials !== known) saveCredentials(data, credentials)
  console.log(
    `${credentials === known ? 'Kept ' : 'Wrote'} ${credentialsPath(data)} (sign-in keys and passwords: keep it private)`,
  )

  const flags = `${site === 'site.yaml' ? '' : ` --site ${site}`}${data === DEFAULT_DATA_DIR ? '' : ` --data ${data}`}`
  console.log(`
Next:
  1. Put your engineer's figures and plan in the structure file, then:  hwap check ${join(dirname(site), structure)}
  2. Give the site's name, units and recipients in its file, then:  hwap check ${site}
  3. Plug in the anemometer and find its port:  hwap ports
  4. hwap serve${flags} --host 0.0.0.0 --serial PORT`)
}

export function define(command: Command): void {
  command
    .option('--site <file>', 'the site file to write (default: site.yaml)')
    .option('--data <folder>', 'where the credentials and the record are kept', DEFAULT_DATA_DIR)
    .addOption(
      new Option('--example <name>', 'the structure to start from (default: goal-post)').choices(
        exampleNames(),
      ),
    )
    .action(init)
}
