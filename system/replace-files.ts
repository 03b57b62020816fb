import { mkdir, realpath, rename, rm, stat, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'
import { messageOf, Refusal } from '../core/errors.ts'

export interface NewFile {
  path: string
  text: string
  /** Only its owner may read it. */
  secret?: boolean
}

let earlier: Promise<unknown> = Promise.resolve()

/**
 * Writes all beside their places first, so that a full disk changes nothing, and then moves each in, in order.
 * Calls take turns, so the last one has the last word.
 */
export function replaceFiles(files: NewFile[]): Promise<void> {
  const done = earlier.then(() => replace(files))
  earlier = done.catch(() => {})
  return done
}

async function replace(files: NewFile[]): Promise<void> {
  const staged: [from: string, to: string][] = []
  try {
    for (const { path, text, secret } of files) {
      const target = await realpath(path).catch(() => path)
      const mode = (await stat(target).catch(() => undefined))?.mode ?? (secret ? 0o600 : 0o666)
      await mkdir(dirname(target), { recursive: true })
      staged.push([`${target}.saving`, target])
      await writeFile(`${target}.saving`, text, { mode, flush: true })
    }
    for (const [from, to] of staged) await rename(from, to)
  } catch (error) {
    for (const [from] of staged) await rm(from).catch(() => {})
    throw new Refusal(`Nothing was saved, as a file could not be written (${messageOf(error)}).`, {
      cause: error,
    })
  }
}
