import { cpSync, existsSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { start } from '../support/process.ts'
import { scratchDir } from '../support/scratch.ts'
import { ROOT } from './checkout.ts'

/** A built project with the real script, and an `npm` that only says that it was called. */
function project(locked: object) {
  const dir = scratchDir()
  const write = (name, text, mode = 0o644) => {
    mkdirSync(dirname(join(dir, name)), { recursive: true })
    writeFileSync(join(dir, name), text, { mode })
  }
  cpSync(join(ROOT, 'scripts'), join(dir, 'scripts'), { recursive: true })
  write('package.json', '{"type": "module"}')
  write('package-lock.json', JSON.stringify({ packages: { '': {}, ...locked } }))
  write(
    'node_modules/.package-lock.json',
    JSON.stringify({ packages: { 'node_modules/a': { version: '1.0.0' } } }),
  )
  write('bin/npm', '#!/bin/sh\necho "npm $1"\n', 0o755)
  write('dist/.built', '')
  const setUp = async () => {
    const env = { PATH: join(dir, 'bin') + delimiter + process.env.PATH }
    const { exited, output } = start(process.execPath, [join(dir, 'scripts/set-up.js')], { env })
    expect(await exited, output.stderr).toBe(0)
    return output.stderr
  }
  return { dir, setUp }
}

describe.skipIf(process.platform === 'win32')('set-up', () => {
  const same = { 'node_modules/a': { version: '1.0.0' } }
  const newer = { 'node_modules/a': { version: '1.0.1' } }

  it("does nothing when all but another platform's packages are installed", async () => {
    expect(await project({ ...same, 'node_modules/b': { version: '2.0.0', optional: true } }).setUp()).toBe(
      '',
    )
  })

  it.each([
    ['a new version', newer],
    ['a new package', { ...same, 'node_modules/b': { version: '2.0.0' } }],
  ])('installs again when the lock file has %s', async (_, locked) => {
    expect(await project(locked).setUp()).toContain('npm ci')
  })

  it('installs in a fresh clone', async () => {
    const { dir, setUp } = project(same)
    rmSync(join(dir, 'node_modules'), { recursive: true })
    expect(await setUp()).toContain('npm ci')
  })

  it('never installs through a link', async () => {
    const { dir, setUp } = project(newer)
    renameSync(join(dir, 'node_modules'), join(dir, 'shared'))
    symlinkSync(join(dir, 'shared'), join(dir, 'node_modules'))
    expect(await setUp()).toMatch(/^node_modules does not match[^\n]*\n$/)
    expect(existsSync(join(dir, 'shared/.package-lock.json'))).toBe(true)
  })
})
