import { execFileSync } from 'node:child_process'
import { cpSync, existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { scratchDir } from '../support/scratch.ts'

export const ROOT = resolve(import.meta.dirname, '../..')

/** The files that a clone would have, in a scratch folder, so that the checkout's dist/ and node_modules stay as they are. */
export function copyOfCheckout() {
  const dir = scratchDir()
  const listed = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: ROOT,
    encoding: 'utf8',
  })
  for (const name of listed.split('\0'))
    if (name && existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(dir, name))
  return dir
}
