// Takes in a log that is dropped on the dashboard. Reading one can take seconds, which the live watch cannot spare.
import { once } from 'node:events'
import { createWriteStream } from 'node:fs'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { Worker } from 'node:worker_threads'
import { InputError } from '../core/errors.ts'
import type { SiteDescription } from '../core/site-description.ts'
import { packagePath } from '../server/files/package-root.ts'
import { Recording, type ReadUpload } from '../server/replay/recording.ts'

/** Past this the thread is ended, and the server goes on. */
const MOST_HEAP_MB = 512

export interface Job {
  path: string
  query: Record<string, string>
  site: SiteDescription | undefined
}

export type Read = Awaited<ReturnType<ReadUpload>>
export type Answer = { read: Read } | { refusal: { message: string; option: string | undefined } }

export async function readInThread(job: Job): Promise<Read> {
  const thread = new Worker(packagePath('dist/cli/chunks/upload-thread.js'), {
    workerData: job,
    resourceLimits: { maxOldGenerationSizeMb: MOST_HEAP_MB },
  })
  const answered = once(thread, 'message').catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error
    throw new InputError('That log takes too much memory to read here. Cut it, or use hwap replay.')
  })
  // A server that is told to stop does not wait for it.
  thread.unref()
  const [answer] = (await answered) as [Answer]
  if ('refusal' in answer) throw Object.assign(new InputError(answer.refusal.message), answer.refusal)
  const { recording, summary } = answer.read
  // Only its fields cross between threads.
  return { summary, recording: recording && Object.assign(new Recording(recording.facts), recording) }
}

/** Keeps an upload in a temporary file for as long as `read` needs it. */
export function uploadReader(read: (job: Job) => Promise<Read> = readInThread): ReadUpload {
  return async (body, query, site) => {
    const folder = await mkdtemp(join(tmpdir(), 'hwap-upload-'))
    try {
      const path = join(folder, 'log')
      await pipeline(body, createWriteStream(path))
      return await read({ path, query, site })
    } finally {
      await rm(folder, { recursive: true, force: true })
    }
  }
}
