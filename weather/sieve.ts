/** An entry of a list that the reply's outer object holds. */
const ENTRY_DEPTH = 2
/** Stands in for a dropped entry, so that the commas stay right. */
const DROPPED = '\0'

/**
 * Gathers JSON text, and drops the unwanted entries of its lists as they arrive. A country's warnings can run to tens
 * of megabytes, and parsing those at one go would stop the watch for seconds on a small computer.
 */
export class Sieve {
  private kept = ''
  private entry = ''
  /** The brackets that are open. */
  private readonly open: string[] = []
  private inString = false
  private escaped = false
  private inEntry = false

  constructor(private readonly keep?: (entry: unknown) => boolean) {}

  get length(): number {
    return this.kept.length + this.entry.length
  }

  /** Throws SyntaxError, as `finish` does. */
  add(text: string): void {
    let from = 0
    for (let at = 0; this.keep && at < text.length; at++) {
      const char = text.charAt(at)
      if (this.inString) {
        this.inString = this.escaped || char !== '"'
        this.escaped = !this.escaped && char === '\\'
      } else if (char === '"') this.inString = true
      else if (char === '{' || char === '[') {
        if (char === '{' && this.open.length === ENTRY_DEPTH && this.open.at(-1) === '[') {
          this.kept += text.slice(from, at)
          from = at
          this.inEntry = true
        }
        this.open.push(char)
      } else if (char === '}' || char === ']') {
        this.open.pop()
        if (!this.inEntry || this.open.length !== ENTRY_DEPTH) continue
        const entry = this.entry + text.slice(from, at + 1)
        this.kept += this.keep(JSON.parse(entry)) ? entry : JSON.stringify(DROPPED)
        from = at + 1
        this.entry = ''
        this.inEntry = false
      }
    }
    if (this.inEntry) this.entry += text.slice(from)
    else this.kept += text.slice(from)
  }

  finish(): unknown {
    if (!this.keep) return JSON.parse(this.kept)
    const without = (_: string, value: unknown): unknown =>
      Array.isArray(value) ? value.filter((each) => each !== DROPPED) : value
    return JSON.parse(this.kept, without)
  }
}
