// The thread that reads one uploaded log. It answers once, and ends.
import { parentPort, workerData } from 'node:worker_threads'
import { InputError } from '../core/errors.ts'
import { readSaved } from './logs.ts'
import type { Answer, Job } from './upload.ts'

async function answer(job: Job): Promise<Answer> {
  try {
    return { read: await readSaved(job) }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return { refusal: { message: error.message, option: (error as { option?: string }).option } }
  }
}

const given = await answer(workerData as Job)
parentPort?.postMessage(
  given,
  'read' in given
    ? given.read.recording?.['blocks'].flatMap(
        ({ times, values }) => [times.buffer, values.buffer] as ArrayBuffer[],
      )
    : [],
)
