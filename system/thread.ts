// Work that can block, on the disk or on the processor, runs on a thread of its own and is called as if it were here.
import { parentPort, Worker, type ResourceLimits } from 'node:worker_threads'
import { InputError, Refusal } from '../core/errors.ts'
import { packagePath } from './package-root.ts'

type Method = (...args: never[]) => unknown
type Service<T> = { [Name in keyof T]: Method }

interface Call {
  id: number
  method: string
  args: unknown[]
}

/** An error crosses between threads without its class or its own fields, so they go beside it. */
type Answer = { id: number } & ({ value: unknown } | { error: Error; fields: Partial<Error> })

const KNOWN_ERRORS = [InputError, Refusal]

/** The entries are listed in cli/vite.config.ts. A thread keeps the process alive only while a call is unanswered. */
export class Thread<T extends Service<T>> {
  private readonly worker: Worker
  private readonly waiting = new Map<
    number,
    { resolve: (value: never) => void; reject: (error: Error) => void }
  >()
  private lastId = 0
  private failure: Error | undefined

  constructor(entry: 'store' | 'record' | 'upload', resourceLimits?: ResourceLimits) {
    this.worker = new Worker(packagePath(`dist/cli/chunks/${entry}-thread.js`), {
      resourceLimits,
      execArgv: [],
    })
    this.worker.on('message', (answer: Answer) => this.hear(answer))
    this.worker.on('error', (error: Error) => this.fail(error))
    this.worker.on('exit', () => this.fail(new Refusal('The server is stopping.')))
    this.worker.unref()
  }

  get hasEnded(): boolean {
    return this.failure !== undefined
  }

  call<Name extends keyof T & string>(
    method: Name,
    ...args: Parameters<T[Name]>
  ): Promise<Awaited<ReturnType<T[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure)
      const id = ++this.lastId
      this.worker.postMessage({ id, method, args } satisfies Call)
      this.waiting.set(id, { resolve, reject })
      this.worker.ref()
    })
  }

  async end(): Promise<void> {
    await this.worker.terminate()
  }

  private hear(answer: Answer): void {
    const caller = this.waiting.get(answer.id)
    this.waiting.delete(answer.id)
    if (this.waiting.size === 0) this.worker.unref()
    if ('value' in answer) return caller?.resolve(answer.value as never)
    const { error, fields } = answer
    const Known = KNOWN_ERRORS.find(({ name }) => name === fields.name)
    caller?.reject(Object.assign(Known ? new Known(error.message) : error, fields))
  }

  private fail(error: Error): void {
    this.failure ??= error
    for (const { reject } of this.waiting.values()) reject(this.failure)
    this.waiting.clear()
  }
}

/** A thread's whole work. The buffers that `movable` finds in an answer are handed over, not copied. */
export function answerCalls<T extends Service<T>>(
  service: T,
  movable?: (value: never) => ArrayBuffer[],
): void {
  parentPort?.on('message', async ({ id, method, args }: Call) => {
    try {
      const value = await service[method as keyof T](...(args as never[]))
      parentPort?.postMessage({ id, value } satisfies Answer, movable?.(value as never))
    } catch (error) {
      parentPort?.postMessage({ id, error: error as Error, fields: { ...(error as Error) } } satisfies Answer)
    }
  })
}
