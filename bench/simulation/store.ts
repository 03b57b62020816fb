import { Streams } from '../../record/store/streams.ts'
import { memoryShelf } from '../../core/shelf.ts'
import type { Store, StoredReading } from '../../record/store/types.ts'

/** What outlasts a run of the server. */
export class Disk {
  readonly documents = new Map<string, string>()
  readonly readings: (StoredReading & { id: number })[] = []
  readonly streams = new Streams()
  running = false

  /** Documents reach it only on a flush, and as JSON. */
  open(): Store {
    const { documents, readings, streams, running: cutShort } = this
    const shelf = memoryShelf()
    const unsaved = new Set<string>()
    for (const [key, text] of documents) shelf.put(key, JSON.parse(text))
    this.running = true
    const flush = async (): Promise<void> => {
      for (const key of unsaved) {
        const value = shelf.get(key)
        if (value === undefined) documents.delete(key)
        else documents.set(key, JSON.stringify(value))
      }
      unsaved.clear()
    }
    return {
      ...{ problem: null, mishaps: 0, cutShort, get: shelf.get, list: shelf.list, flush },
      get lastReadingId() {
        return readings.length
      },
      put: (key, value) => void (shelf.put(key, value), unsaved.add(key)),
      addReading: (reading, origin) =>
        (!origin || streams.offer(reading.sensorId, origin.stream, origin.seq, true)) &&
        readings.push({ ...reading, id: readings.length + 1 }) > 0,
      addEvent() {},
      takeReceipts: () => [],
      readingsAfter: async (id) => readings.slice(id),
      recent: async (_sensorId, _fromMs, bucketMs) => ({ bucketMs, points: [] }),
      close: () => {
        this.running = false
        return flush()
      },
    }
  }
}
