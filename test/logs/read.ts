import { expect } from 'vitest'
import { openLog } from '../../logs/index.ts'
import { scratchFile } from '../support/scratch.ts'

export async function readPath(path: string, options = {}) {
  const log = await openLog(path, options)
  const rows = []
  for await (const batch of log.batches()) rows.push(...batch)
  return {
    ...log,
    ...log.description,
    rows,
    gusts: rows.map(({ gustMph }) => Number(gustMph.toFixed(1))),
    times: rows.map(({ atMs }) => new Date(atMs).toISOString().replace('.000Z', '')),
    skips: Object.fromEntries(log.skipped.map(({ reason, rows }) => [reason, rows])),
  }
}

/** Reads a log given as its lines, or as its bytes. */
export function read(content: string[] | Uint8Array, options = {}) {
  return readPath(scratchFile('log', Array.isArray(content) ? `${content.join('\n')}\n` : content), options)
}

export const asksFor = (option: string) => ({ option, message: expect.stringContaining(`--${option}`) })
