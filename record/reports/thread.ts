// The thread that reads the record for a running server.
import type { Time } from '../../core/time.ts'
import { answerCalls } from '../../system/thread.ts'
import { openRecord, type EventRecord } from './index.ts'

let record: EventRecord
let now: Time
let lastId = 0
const downloads = new Map<number, AsyncIterator<Uint8Array>>()

function at(time: Time): EventRecord {
  now = time
  return record
}

const service = {
  open: (dataDir: string) => void (record = openRecord(dataDir, () => now)),
  history: (time: Time, query: Parameters<EventRecord['history']>[0]) => at(time).history(query),
  events: (time: Time) => at(time).events(),
  report: (time: Time, query: Parameters<EventRecord['report']>[0]) => at(time).report(query),
  startDownload(
    time: Time,
    kind: 'readingsCsv' | 'eventsCsv',
    query: Parameters<EventRecord['readingsCsv']>[0],
  ): number {
    downloads.set(++lastId, at(time)[kind](query)[Symbol.asyncIterator]())
    return lastId
  },
  nextChunk: async (id: number) => (await downloads.get(id)?.next())?.value as Uint8Array | undefined,
  async endDownload(id: number): Promise<void> {
    const chunks = downloads.get(id)
    downloads.delete(id)
    // An iterator that was never started would leave its stream open.
    await chunks?.next().catch(() => {})
    await chunks?.return?.()
  },
  close: () => record.close(),
}
export type RecordService = typeof service

answerCalls(service)
