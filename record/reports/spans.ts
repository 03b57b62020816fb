/** A stretch of time, ends included. */
export interface Span {
  fromMs: number
  toMs: number
}

export function within({ fromMs, toMs }: Span, atMs: number): boolean {
  return atMs >= fromMs && atMs <= toMs
}

/** The union of many spans that come mostly in order. */
export class SpanSet {
  private readonly spans: Span[] = []

  add(fromMs: number, toMs: number): void {
    const last = this.spans.at(-1)
    if (last && within(last, fromMs)) last.toMs = Math.max(last.toMs, toMs)
    else this.spans.push({ fromMs, toMs })
  }

  /** In order, with none touching. */
  merged(): Span[] {
    const sorted = new SpanSet()
    for (const { fromMs, toMs } of this.spans.toSorted((a, b) => a.fromMs - b.fromMs))
      sorted.add(fromMs, toMs)
    return sorted.spans
  }

  /** The length of the union, leaving out what lies before a span. */
  totalMs({ fromMs: startMs }: Span): number {
    return totalMs(this.merged().map(({ fromMs, toMs }) => ({ fromMs: Math.max(fromMs, startMs), toMs })))
  }
}

export function totalMs(spans: Span[]): number {
  return spans.reduce((sum, { fromMs, toMs }) => sum + toMs - fromMs, 0)
}

/** The longest few, in order of time. */
export function longest<T extends Span>(spans: T[], count: number): T[] {
  return spans
    .toSorted((a, b) => b.toMs - b.fromMs - (a.toMs - a.fromMs))
    .slice(0, count)
    .sort((a, b) => a.fromMs - b.fromMs)
}
