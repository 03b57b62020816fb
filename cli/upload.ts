// Takes in a log that is dropped on the dashboard. Reading one can take seconds, which the live watch cannot spare.
import { createWriteStream } from 'node:fs'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { InputError } from '../core/errors.ts'
import type { SiteDescription } from '../core/site-description.ts'
import { Recording, type ReadUpload } from '../server/replay/recording.ts'
import { Thread } from '../system/thread.ts'

/** Past this the thread is ended, and the server goes on. */
const MOST_HEAP_MB = 512

export interface Job {
  path: string
  query: Record<string, string>
  site: SiteDescription | undefined
}

export type Read = Awaited<ReturnType<ReadUpload>>

async function readInThread(job: Job): Promise<Read> {
  const thread = new Thread<{ readSaved: (job: Job) => Read }>('upload', {
    maxOldGenerationSizeMb: MOST_HEAP_MB,
  })
  try {
    const { recording, summary } = await thread.call('readSaved', job)
    // Only its fields cross between threads.
    return { summary, recording: recording && Object.assign(new Recording(recording.facts), recording) }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error
    throw new InputError('That log takes too much memory to read here. Cut it, or use hwap replay.')
  } finally {
    await thread.end()
  }
}

/** Keeps an upload in a temporary file for as long as it is being read. */
export const readUpload: ReadUpload = async (body, query, site) => {
  const folder = await mkdtemp(join(tmpdir(), 'hwap-upload-'))
  try {
    const path = join(folder, 'log')
    await pipeline(body, createWriteStream(path))
    return await readInThread({ path, query, site })
  } finally {
    await rm(folder, { recursive: true, force: true })
  }
}
