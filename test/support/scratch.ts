import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'

/** A folder that is removed when the test ends. */
export function scratchDir() {
  const dir = mkdtempSync(join(tmpdir(), 'hwap-'))
  onTestFinished(() => rmSync(dir, { recursive: true, force: true, maxRetries: 5 }))
  return dir
}

export function scratchFile(name: string, content: string | Uint8Array) {
  const path = join(scratchDir(), name)
  writeFileSync(path, content)
  return path
}

export { freePort } from '../../bench/tools.ts'
