import type { Shelf } from '../core/shelf.ts'

const PREFIX = 'notify/'
const VERSION = 1

/** The notifier's working state. Memory has the last word, so alerts go out whatever becomes of the disk. */
export class Ledger {
  private readonly parts = new Map<string, object>()
  private readonly changed = new Set<object>()

  constructor(private readonly shelf: Shelf) {}

  /** The stored part of that name, to be changed in place and then passed to `touch`. */
  open<Part extends object>(name: string, empty: Part): Part {
    const stored = this.shelf.get<{ version: number; data: Part }>(PREFIX + name)
    const part = stored?.version === VERSION ? structuredClone(stored.data) : empty
    this.parts.set(name, part)
    return part
  }

  touch(part: object): void {
    this.changed.add(part)
  }

  /** Shelves all parts together, so that a crash cannot leave a person marked as told with no message queued. */
  commit(): void {
    if (this.changed.size === 0) return
    try {
      for (const [name, part] of this.parts)
        if (this.changed.has(part))
          this.shelf.put(PREFIX + name, { version: VERSION, data: structuredClone(part) })
      this.changed.clear()
    } catch {
      // No fault in keeping the state may stop a message. The next commit tries again.
    }
  }
}
