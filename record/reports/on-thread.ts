import { Readable } from 'node:stream'
import { MINUTE_MS, type Clock } from '../../core/time.ts'
import { Thread } from '../../system/thread.ts'
import type { EventRecord } from './index.ts'
import type { RecordService } from './thread.ts'

/** Longer than a download may stall. */
const IDLE_MS = 6 * MINUTE_MS

/** The record as a running server reads it: on a thread that is started when it is needed, and ended when it is not. */
export class RecordOnThread implements Pick<EventRecord, 'history' | 'events' | 'report'> {
  private thread: Thread<RecordService> | undefined
  private idle: NodeJS.Timeout | undefined

  constructor(
    private readonly dataDir: string,
    private readonly clock: Clock,
  ) {}

  history(query: Parameters<EventRecord['history']>[0]): ReturnType<EventRecord['history']> {
    return this.awake().call('history', this.clock(), query)
  }

  events(): ReturnType<EventRecord['events']> {
    return this.awake().call('events', this.clock())
  }

  report(query?: Parameters<EventRecord['report']>[0]): Promise<string> {
    return this.awake().call('report', this.clock(), query)
  }

  async download(
    kind: 'readingsCsv' | 'eventsCsv',
    query?: Parameters<EventRecord['readingsCsv']>[0],
  ): Promise<Readable> {
    const thread = this.awake()
    const id = await thread.call('startDownload', this.clock(), kind, query)
    const stream: Readable = new Readable({
      read: () => {
        this.idle?.refresh()
        thread.call('nextChunk', id).then(
          (chunk) => stream.push(chunk ?? null),
          (error: Error) => stream.destroy(error),
        )
      },
    })
    return stream.once('close', () => thread.call('endDownload', id).catch(() => {}))
  }

  async close(): Promise<void> {
    const { thread } = this
    this.thread = undefined
    clearTimeout(this.idle)
    await thread?.call('close').catch(() => {})
    await thread?.end()
  }

  private awake(): Thread<RecordService> {
    if (this.thread?.hasEnded) void this.close()
    if (!this.thread) {
      this.thread = new Thread<RecordService>('record')
      // A thread that cannot start fails the next call too.
      this.thread.call('open', this.dataDir).catch(() => {})
      this.idle = setTimeout(() => this.close(), IDLE_MS).unref()
    }
    this.idle?.refresh()
    return this.thread
  }
}
