import { resolve } from 'node:path'
import { z } from 'zod'
import { InputError } from '../core/errors.ts'
import { readTextFile } from './yaml-file.ts'

const HOW =
  'a secret stays out of this file: write {env: NAME} to take it from an environment variable, ' +
  'or {file: PATH} to take it from a file of its own'

/** Where a secret is kept. Site files get shared and committed, so the secret itself is refused. */
export const secretSchema = z.union(
  [
    z.strictObject({ env: z.string().regex(/^[A-Za-z_]\w*$/, HOW) }),
    z.strictObject({ file: z.string().min(1, HOW) }),
  ],
  { error: HOW },
)

export type SecretRef = z.infer<typeof secretSchema>

/** A file's path counts from the site file's folder. White space round the secret is no part of it. */
export function readSecret(ref: SecretRef, siteDir: string): string {
  if ('env' in ref) {
    const value = process.env[ref.env]?.trim()
    if (!value) throw new InputError(`The environment variable ${ref.env} is not set, or is empty.`)
    return value
  }
  const path = resolve(siteDir, ref.file)
  const value = readTextFile(path).trim()
  if (!value) throw new InputError(`${path} should hold a secret, and is empty.`)
  return value
}
