import type { Shelf } from './types.ts'

/** A shelf that keeps nothing on disk, for a replay or a test. */
export function memoryShelf(): Shelf {
  const documents = new Map<string, unknown>()
  return {
    put(key, value) {
      if (value === undefined) documents.delete(key)
      else documents.set(key, value)
    },
    get: <T>(key: string) => documents.get(key) as T | undefined,
    list: <T>(prefix: string) =>
      new Map([...documents].filter(([key]) => key.startsWith(prefix)) as [string, T][]),
  }
}
