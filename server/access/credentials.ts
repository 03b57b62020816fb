import { createHash, randomBytes, timingSafeEqual } from 'node:crypto'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import { InputError, messageOf } from '../../core/errors.ts'
import { replaceFiles } from '../../system/replace-files.ts'

const secret = z.string().min(16)

const schema = z.object({
  version: z.literal(1),
  /** The keys in the two sign-in links. */
  keys: z.object({ crew: secret, responsible: secret }),
  /** For scripts and `hwap drill`. */
  token: secret,
  /** Signs acknowledgement links. */
  linkSecret: secret,
  /** The built-in broker's passwords, by user name: each sensor's id, `height.<structure>`, and `equipment` for relays and the like. */
  broker: z.record(z.string(), secret),
})

export type Credentials = z.infer<typeof schema>

export const EQUIPMENT_USER = 'equipment'

/** No sensor's id has a dot. */
export function heightUser(structureId: string): string {
  return `height.${structureId}`
}

export function newSecret(): string {
  return randomBytes(16).toString('hex')
}

export function sha256(text: string): string {
  return createHash('sha256').update(text).digest('hex')
}

/** Compares in constant time. */
export function isSecret(given: string, actual: string | undefined): boolean {
  return !!actual && timingSafeEqual(Buffer.from(sha256(given)), Buffer.from(sha256(actual)))
}

export function credentialsPath(dataDir: string): string {
  return join(dataDir, 'credentials.json')
}

export function readCredentials(dataDir: string): Credentials | undefined {
  const path = credentialsPath(dataDir)
  if (!existsSync(path)) return undefined
  try {
    return schema.parse(JSON.parse(readFileSync(path, 'utf8')))
  } catch (error) {
    // A parser's message would quote the secrets.
    const reason = (error as NodeJS.ErrnoException).code ?? 'it is damaged, or from a later release'
    throw new InputError(`Cannot read ${path} (${reason}). Move it aside and hwap will make new credentials.`)
  }
}

export async function saveCredentials(dataDir: string, credentials: Credentials): Promise<void> {
  const path = credentialsPath(dataDir)
  try {
    await replaceFiles([{ path, text: `${JSON.stringify(credentials, null, 2)}\n`, secret: true }])
  } catch (error) {
    throw new InputError(`Cannot save ${path}: ${messageOf((error as Error).cause)}`)
  }
}

/** The site's credentials with whatever is missing made up. The same object comes back where nothing was. */
export function completeCredentials(known: Credentials | undefined, users: string[]): Credentials {
  const missing = [EQUIPMENT_USER, ...users].filter((user) => !Object.hasOwn(known?.broker ?? {}, user))
  if (known && missing.length === 0) return known
  return {
    version: 1,
    keys: { crew: newSecret(), responsible: newSecret() },
    token: newSecret(),
    linkSecret: newSecret(),
    ...known,
    broker: { ...known?.broker, ...Object.fromEntries(missing.map((user) => [user, newSecret()])) },
  }
}
