// Installs and builds whatever is missing or out of date. Plain JavaScript, as it runs before any compiler exists.
import { spawnSync } from 'node:child_process'
import { chmodSync, existsSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

const SOURCES = ['core', 'device', 'server', 'sim', 'cli', 'bench', 'dashboard']
const BUILT = 'dist/.built'

/** @param {string} command A fixed command line: the shell is there to find npm on Windows. */
function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] })
  if (status !== 0) process.exit(status ?? 1)
}

/**
 * @param {string} path
 * @returns {number} The latest change to anything at or under the path; 0 where there is nothing.
 */
function changedAtMs(path) {
  const stat = statSync(path, { throwIfNoEntry: false })
  if (!stat?.isDirectory()) return stat?.mtimeMs ?? 0
  return Math.max(stat.mtimeMs, ...readdirSync(path).map((name) => changedAtMs(join(path, name))))
}

process.chdir(join(import.meta.dirname, '..'))

if (!existsSync('node_modules/typescript')) {
  console.error('Installing what hwap needs…')
  run('npm ci --include=dev --ignore-scripts')
}

if (Math.max(...SOURCES.map(changedAtMs)) > changedAtMs(BUILT)) {
  console.error('Building…')
  rmSync('dist', { recursive: true, force: true })
  run('node node_modules/typescript/bin/tsc -p tsconfig.build.json')
  if (existsSync('dashboard/index.html'))
    run('node node_modules/vite/bin/vite.js build dashboard --logLevel warn')
  chmodSync('dist/cli/main.js', 0o755)
  writeFileSync(BUILT, '')
}
