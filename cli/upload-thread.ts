// The thread that reads one uploaded log.
import { answerCalls } from '../system/thread.ts'
import { readSaved } from './logs.ts'
import type { Read } from './upload.ts'

answerCalls({ readSaved }, ({ recording }: Read) =>
  (recording?.['blocks'] ?? []).flatMap(
    ({ times, values }) => [times.buffer, values.buffer] as ArrayBuffer[],
  ),
)
