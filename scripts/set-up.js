// Installs and builds whatever is missing or out of date. Plain JavaScript, as it runs before any compiler exists.
import { execSync, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'

const SOURCES = [
  'core',
  'system',
  'device',
  'sim',
  'logs',
  'record',
  'notify',
  'weather',
  'server',
  'dashboard',
  'cli',
  'bench',
]
const OTHER_INPUTS = [
  'docs/crew.md',
  'docs/images',
  'package-lock.json',
  'tsconfig.json',
  'tsconfig.build.json',
]
const BUILT = 'dist/.built'
/** A folder that has not changed for this long is no longer being unpacked into. */
const QUIET_MS = 3000

// As the `prepare` of an `npm install -g` or an `npm pack --dry-run`, this would otherwise inherit their settings.
const HERE = '--ignore-scripts --global=false --location=project --prefix=. --dry-run=false'
const BUILD_TOOLS = ['typescript', 'vite', 'marked', '@types/node']

/** Set where npm has made a clone only to build the package from it. */
const inGitInstall = !!process.env._PACOTE_NO_PREPARE_

/**
 * @param {string} command A fixed command line: the shell is there to find npm on Windows.
 * @param {string} cwd
 */
function run(command, cwd = '.') {
  const { status } = spawnSync(command, { cwd, shell: true, stdio: ['ignore', 2, 2] })
  if (status !== 0) process.exit(status ?? 1)
}

/**
 * @param {string} path
 * @returns {number} The latest change to anything at or under the path; 0 where there is nothing.
 */
function changedAtMs(path) {
  const stat = fs.statSync(path, { throwIfNoEntry: false })
  if (!stat?.isDirectory()) return stat?.mtimeMs ?? 0
  return Math.max(stat.mtimeMs, ...fs.readdirSync(path).map((name) => changedAtMs(join(path, name))))
}

/**
 * @param {string} path
 * @returns {Record<string, {version?: string, optional?: boolean}>} A lock file's packages, by folder.
 */
function packagesIn(path) {
  return fs.existsSync(path) ? JSON.parse(fs.readFileSync(path, 'utf8')).packages : {}
}

/** @param {string} path */
function isLink(path) {
  return fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()
}

/** npm lists what it has installed once it has finished, so an install that was cut short counts as none. */
function isInstalled() {
  const installed = packagesIn('node_modules/.package-lock.json')
  return Object.entries(packagesIn('package-lock.json')).every(([folder, { version, optional }]) =>
    installed[folder] ? installed[folder].version === version : folder === '' || optional,
  )
}

/**
 * For `npm install -g git+…`, npm prepares a temporary clone by mistakenly installing it globally too. That replaces the
 * half-installed package with a link to the clone, which npm then deletes, and it reports success all the same.
 * @returns {string | undefined} The package's folder, where that has happened and the link has been undone.
 */
function undoLinkToClone() {
  const { npm_config_global: global, npm_package_name: name } = process.env
  if (!inGitInstall || global !== 'true' || !name) return undefined
  const folder = join(execSync('npm root --global', { encoding: 'utf8' }).trim(), name)
  if (!isLink(folder) || fs.realpathSync(folder) !== fs.realpathSync('.')) return undefined
  fs.unlinkSync(folder)
  // npm is still unpacking into the folder that it set aside, and warns of each file whose place has gone.
  const setAside = fs.readdirSync(dirname(folder)).find((each) => each.startsWith(`.${name}-`))
  if (setAside) fs.renameSync(join(dirname(folder), setAside), folder)
  else fs.mkdirSync(folder, { recursive: true })
  return folder
}

/** Leaves the tools for tests, which are most of the packages, out of such a clone. The rest keep their locked versions. */
function installToBuild() {
  const manifest = JSON.parse(fs.readFileSync('package.json', 'utf8'))
  manifest.devDependencies = Object.fromEntries(
    BUILD_TOOLS.map((name) => [name, manifest.devDependencies[name]]),
  )
  fs.writeFileSync('package.json', JSON.stringify(manifest, null, 2))
  run(`npm install ${HERE} --include=dev --package-lock`)
}

process.chdir(join(import.meta.dirname, '..'))
const displacedFolder = undoLinkToClone()

if (!isInstalled()) {
  if (isLink('node_modules')) {
    console.error(
      'node_modules does not match package-lock.json. It is a link, so run npm ci where it points.',
    )
  } else {
    console.error('Installing what hwap needs…')
    if (inGitInstall) installToBuild()
    else run(`npm ci ${HERE} --include=dev`)
  }
}

if (Math.max(...[...SOURCES, ...OTHER_INPUTS].map(changedAtMs)) > changedAtMs(BUILT)) {
  console.error('Building…')
  fs.rmSync('dist', { recursive: true, force: true })
  run(`node node_modules/typescript/bin/tsc -p tsconfig.${inGitInstall ? 'library' : 'build'}.json`)
  for (const part of ['cli', 'dashboard'])
    run(`node node_modules/vite/bin/vite.js build ${part} --logLevel warn`)
  fs.chmodSync('dist/cli/main.js', 0o755)
  fs.writeFileSync(BUILT, '')
}

// npm goes on to put the package's own files there, but not the dependencies that it failed to unpack while the link stood.
if (displacedFolder) {
  while (Date.now() - changedAtMs(displacedFolder) < QUIET_MS) await sleep(QUIET_MS / 4)
  for (const file of ['package.json', 'package-lock.json']) fs.copyFileSync(file, join(displacedFolder, file))
  // Naming what to include drops the inherited --include=dev, which would win.
  run(`npm ci ${HERE} --omit=dev --include=optional`, displacedFolder)
}
