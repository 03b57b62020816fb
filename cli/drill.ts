import { setTimeout as sleep } from 'node:timers/promises'
import type { Command } from 'commander'
import { InputError } from '../core/errors.ts'
import { MINUTE_MS, SECOND_MS } from '../core/time.ts'
import type { DrillView, SiteView } from '../core/view.ts'
import { readCredentials } from '../server/access/credentials.ts'
import { DEFAULT_DATA_DIR, quantityOption } from './options.ts'

type Recipient = DrillView['recipients'][number]

interface Flags {
  url: string
  data: string
  wait?: number
}

async function ask<T>(url: string, path: string, init: RequestInit = {}): Promise<T> {
  let response: Response
  let body: T & { error?: string }
  try {
    response = await fetch(new URL(path, url), { ...init, signal: AbortSignal.timeout(10 * SECOND_MS) })
    body = (await response.json()) as typeof body
  } catch {
    throw new InputError(`No hwap server answers at ${url}. Start it, or give its address with --url.`)
  }
  if (response.status === 401)
    throw new InputError('The server refused the token. Give its folder with --data, or set HWAP_TOKEN.')
  if (!response.ok) throw new InputError(body.error ?? `The server answered ${response.status}.`)
  return body
}

/** A person has answered, or a machine has been reached on every channel. */
function isReached({ canAnswer, answeredAtMs, channels }: Recipient): boolean {
  return canAnswer ? answeredAtMs !== null : channels.every(({ status }) => status === 'accepted')
}

function describe(recipient: Recipient, startedAtMs: number): string {
  const { name, canAnswer, answeredAtMs, channels } = recipient
  const answer =
    answeredAtMs === null ? 'NO ANSWER' : `answered in ${Math.round((answeredAtMs - startedAtMs) / 1000)} s`
  const reached = isReached(recipient) ? 'reached' : 'NOT REACHED'
  const sent = channels.map(
    ({ channel, status, detail }) => `  ${channel}: ${status}${detail && ` (${detail})`}`,
  )
  return [`${name}: ${canAnswer ? answer : reached}`, ...sent].join('\n')
}

async function drill({ url, data, wait = 2 * MINUTE_MS }: Flags): Promise<void> {
  const token = process.env.HWAP_TOKEN || readCredentials(data)?.token
  if (!token)
    throw new InputError(
      `There are no credentials in ${data}. Give the server's folder with --data, or set HWAP_TOKEN.`,
    )
  await ask(url, '/api/drill', { method: 'POST', headers: { authorization: `Bearer ${token}` } })
  console.error('The test is on its way. Waiting for answers…')

  const endMs = performance.now() + wait
  let view: DrillView | null
  do {
    await sleep(SECOND_MS / 2)
    view = (await ask<SiteView>(url, '/api/state')).drill
  } while (view && !view.recipients.every(isReached) && performance.now() < endMs)

  for (const recipient of view?.recipients ?? []) console.log(describe(recipient, view?.startedAtMs ?? 0))
  if (!view?.recipients.length || !view.recipients.every(isReached)) process.exitCode = 1
}

function withScheme(address: string): string {
  return address.includes('://') ? address : `http://${address}`
}

export function define(command: Command): void {
  command
    .option('--url <address>', "the server's address", withScheme, 'http://127.0.0.1:8080')
    .option('--data <folder>', "the server's data folder, for its token", DEFAULT_DATA_DIR)
    .option('--wait <time>', 'how long to wait for answers (default: 2 min)', quantityOption('duration'))
    .action(drill)
}
