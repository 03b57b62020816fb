// Installs and builds whatever is missing or out of date. Plain JavaScript, as it runs before any compiler exists.
import { execSync, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { join } from 'node:path'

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

// As the `prepare` of an `npm install -g` or an `npm pack --dry-run`, this would otherwise inherit their settings.
const INSTALL = 'npm ci --ignore-scripts --global=false --location=project --prefix=. --dry-run=false'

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
  const { _PACOTE_NO_PREPARE_: inGitInstall, npm_config_global: global, npm_package_name: name } = process.env
  if (!inGitInstall || global !== 'true' || !name) return undefined
  const folder = join(execSync('npm root --global', { encoding: 'utf8' }).trim(), name)
  if (!isLink(folder) || fs.realpathSync(folder) !== fs.realpathSync('.')) return undefined
  fs.unlinkSync(folder)
  fs.mkdirSync(folder, { recursive: true })
  return folder
}

process.chdir(join(import.meta.dirname, '..'))
const emptiedFolder = undoLinkToClone()

if (!isInstalled()) {
  if (isLink('node_modules')) {
    console.error(
      'node_modules does not match package-lock.json. It is a link, so run npm ci where it points.',
    )
  } else {
    console.error('Installing what hwap needs…')
    run(`${INSTALL} --include=dev`)
  }
}

if (Math.max(...[...SOURCES, ...OTHER_INPUTS].map(changedAtMs)) > changedAtMs(BUILT)) {
  console.error('Building…')
  fs.rmSync('dist', { recursive: true, force: true })
  run('node node_modules/typescript/bin/tsc -p tsconfig.build.json')
  for (const part of ['cli', 'dashboard'])
    run(`node node_modules/vite/bin/vite.js build ${part} --logLevel warn`)
  fs.chmodSync('dist/cli/main.js', 0o755)
  fs.writeFileSync(BUILT, '')
}

// npm goes on to put the package's own files there, but not the dependencies that the link displaced.
if (emptiedFolder) {
  for (const file of ['package.json', 'package-lock.json']) fs.copyFileSync(file, join(emptiedFolder, file))
  // Naming what to include drops the inherited --include=dev, which would win.
  run(`${INSTALL} --omit=dev --include=optional`, emptiedFolder)
}
