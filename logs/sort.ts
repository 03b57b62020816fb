// Puts any number of rows in time order. Blocks are sorted into a temporary file, then merged a page at a time.
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Row } from '../core/log.ts'

const BLOCK_ROWS = 32_768
const PAGE_ROWS = 512
const FIELDS = 5
const ROW_BYTES = FIELDS * Float64Array.BYTES_PER_ELEMENT

interface Block {
  /** The part of it still on disk, in rows from the start of the file. */
  from: number
  to: number
  /** The part in memory, next row last. A block holds none until its turn comes. */
  page: Row[]
  nextMs: number
}

class Spool {
  readonly blocks: Block[] = []
  private readonly sensorIds: string[] = []

  constructor(private readonly file: number) {}

  write(rows: Row[]): void {
    const numbers = new Float64Array(rows.length * FIELDS)
    rows.forEach(({ atMs, sensorId, gustMph = NaN, speedMph = NaN, directionDeg = NaN }, i) => {
      if (!this.sensorIds.includes(sensorId)) this.sensorIds.push(sensorId)
      numbers.set([atMs, this.sensorIds.indexOf(sensorId), gustMph, speedMph, directionDeg], i * FIELDS)
    })
    writeFileSync(this.file, numbers)
    const from = this.blocks.at(-1)?.to ?? 0
    this.blocks.push({ from, to: from + rows.length, page: [], nextMs: rows[0]?.atMs ?? Infinity })
  }

  turnPage(block: Block): void {
    const rows = Math.min(PAGE_ROWS, block.to - block.from)
    const numbers = new Float64Array(rows * FIELDS)
    readSync(this.file, numbers, 0, rows * ROW_BYTES, block.from * ROW_BYTES)
    block.from += rows
    const known = (at: number): number | undefined => (Number.isNaN(numbers[at]) ? undefined : numbers[at])
    for (let at = (rows - 1) * FIELDS; at >= 0; at -= FIELDS) {
      block.page.push({
        atMs: numbers[at] ?? NaN,
        sensorId: this.sensorIds[numbers[at + 1] ?? 0] ?? '',
        gustMph: known(at + 2),
        speedMph: known(at + 3),
        directionDeg: known(at + 4),
      })
    }
  }
}

function* merge(spool: Spool, blocks: Block[]): Generator<Row[]> {
  for (;;) {
    const earliestMs = blocks.reduce((ms, { nextMs }) => Math.min(ms, nextMs), Infinity)
    const block = blocks.find(({ nextMs }) => nextMs === earliestMs)
    if (!block || earliestMs === Infinity) return
    const untilMs = blocks.reduce(
      (ms, other) => (other === block ? ms : Math.min(ms, other.nextMs)),
      Infinity,
    )
    if (block.page.length === 0) spool.turnPage(block)
    const later = block.page.findLastIndex(({ atMs }) => atMs >= untilMs && atMs > earliestMs)
    yield block.page.splice(later + 1).reverse()
    if (block.page.length === 0) spool.turnPage(block)
    block.nextMs = block.page.at(-1)?.atMs ?? Infinity
  }
}

/** Rows of the same time keep their order, or take the reverse of it in a file that runs newest first. */
export async function* sortByTime(
  batches: AsyncIterable<Row[]>,
  newestFirst: boolean,
): AsyncGenerator<Row[]> {
  const sorted = (rows: Row[]): Row[] => (newestFirst ? rows.reverse() : rows).sort((a, b) => a.atMs - b.atMs)
  let file: number | undefined
  let spool: Spool | undefined
  let rows: Row[] = []
  try {
    for await (const batch of batches) {
      for (const row of batch) rows.push(row)
      if (rows.length < BLOCK_ROWS) continue
      spool ??= new Spool((file = openNameless()))
      spool.write(sorted(rows))
      rows = []
    }
    if (!spool) return yield sorted(rows)
    spool.write(sorted(rows))
    yield* merge(spool, newestFirst ? spool.blocks.toReversed() : spool.blocks)
  } finally {
    if (file !== undefined) closeSync(file)
  }
}

/** The file loses its name at once, so that nothing is left behind however the process ends. */
function openNameless(): number {
  const dir = mkdtempSync(join(tmpdir(), 'hwap-sort-'))
  const file = openSync(join(dir, 'rows'), 'w+')
  rmSync(dir, { recursive: true, force: true })
  return file
}
