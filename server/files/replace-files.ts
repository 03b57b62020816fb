import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { messageOf, Refusal } from '../../core/errors.ts'

export interface NewFile {
  path: string
  text: string
  /** Only its owner may read it. */
  secret?: boolean
}

/** Writes all beside their places first, so that a full disk changes nothing, and then moves each in, in order. */
export function replaceFiles(files: NewFile[]): void {
  const staged: [from: string, to: string][] = []
  try {
    for (const { path, text, secret } of files) {
      const exists = existsSync(path)
      const target = exists ? realpathSync(path) : path
      const mode = exists ? statSync(target).mode : secret ? 0o600 : 0o666
      mkdirSync(dirname(target), { recursive: true })
      staged.push([`${target}.saving`, target])
      writeFileSync(`${target}.saving`, text, { mode, flush: true })
    }
    for (const [from, to] of staged) renameSync(from, to)
  } catch (error) {
    for (const [from] of staged) if (existsSync(from) && statSync(from).isFile()) rmSync(from)
    throw new Refusal(`Nothing was saved, as a file could not be written (${messageOf(error)}).`)
  }
}
