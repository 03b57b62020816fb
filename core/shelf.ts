/** Small JSON documents by key: the working state that a restart resumes. */
export interface Shelf {
  /** Undefined removes the key. The value is serialised at the next flush, so it must not be changed in place. */
  put(key: string, value: unknown): void
  get<T>(key: string): T | undefined
  list<T>(prefix: string): Map<string, T>
}

/** Starts the key of each sign-in. No copy or backup may bring one back, since it may have been revoked. */
export const SIGN_IN_PREFIX = 'sign-in/'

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
