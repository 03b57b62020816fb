import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { Option, type Command } from 'commander'
import { InputError, messageOf } from '../core/errors.ts'
import { unitsOf } from '../core/structures/units-of.ts'
import {
  completeCredentials,
  credentialsPath,
  readCredentials,
  saveCredentials,
} from '../server/access/credentials.ts'
import { packagePath } from '../system/package-root.ts'
import { findSiteFile, loadSite } from '../server/site/load.ts'
import { loadStructure } from '../system/structure-file.ts'
import { DEFAULT_DATA_DIR } from './options.ts'
import { isSiteFile } from './check-site.ts'

interface Flags {
  site?: string
  data: string
  example?: string
}

/** About 3 mph. */
const MARGINS = { mph: 3, 'km/h': 5, 'm/s': 1.5, kt: 3 }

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

/** The example's own site file where it is one, or else the general one in the example's units. */
function siteText(example: string): { text: string; files: string[] } {
  const own = exampleText(example)
  if (isSiteFile(own)) return { text: own, files: [...new Set(own.match(/(?<=file: )[\w-]+\.yaml/g))] }
  const structure = loadStructure(packagePath('examples', example))
  const { speed, length } = unitsOf(structure)
  const text = exampleText('site.yaml')
    .replace('file: goal-post.yaml', `file: ${example}`)
    .replace('speed: mph', `speed: ${speed}`)
    .replace('length: ft', `length: ${length}`)
    .replace('ease_margin: 3 mph', `ease_margin: ${MARGINS[speed]} ${speed}`)
    .replace(/32 ft(.*\n.*)0 ft(.*)50 yards/, length === 'm' ? '10 m $10 m $245 m' : '$&')
  const named = structure.kind === 'goal-post' ? text : text.replace('    name: Main screen\n', '')
  const lowered = structure.plan.heights.length > 0 || structure.kind !== 'table'
  return {
    text: lowered ? named : named.replace('id: screen', `id: ${basename(example, '.yaml')}`),
    files: [example],
  }
}

async function init({ site = findSiteFile() ?? 'site.yaml', data, example }: Flags): Promise<void> {
  const { text, files } = siteText(`${example ?? 'goal-post'}.yaml`)
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC'
  // The schema's path holds only beside the examples, and an editor would flag it anywhere else.
  const portable = (yaml: string): string => yaml.replace(/^# yaml-language-server.*\n#\n/, '')
  for (const file of !existsSync(site) || example !== undefined ? files : [])
    create(join(dirname(site), file), portable(exampleText(file)))
  create(site, portable(text).replace(/time_zone: \S+/, `time_zone: ${zone}`))

  const known = readCredentials(data)
  const credentials = completeCredentials(known, loadSite(site).logins)
  if (credentials !== known) await saveCredentials(data, credentials)
  console.log(
    `${credentials === known ? 'Kept ' : 'Wrote'} ${credentialsPath(data)} (sign-in keys and passwords: keep it private)`,
  )

  const flags = `${site === 'site.yaml' ? '' : ` --site ${site}`}${data === DEFAULT_DATA_DIR ? '' : ` --data ${data}`}`
  console.log(`
Next:
  1. Put your engineer's figures and plan in the structure file, then:  hwap check ${join(dirname(site), files[0] ?? '')}
  2. Give the site's name, units and recipients in its file, then:  hwap check ${site}
  3. Plug in the anemometer and find its port:  hwap ports
  4. hwap serve${flags} --host 0.0.0.0 --serial PORT`)
}

export function define(command: Command): void {
  command
    .option('--site <file>', 'the site file to write (default: site.yaml)')
    .option('--data <folder>', 'where the credentials and the record are kept', DEFAULT_DATA_DIR)
    .addOption(
      new Option('--example <name>', 'the structure or site to start from (default: goal-post)').choices(
        exampleNames(),
      ),
    )
    .action(init)
}
