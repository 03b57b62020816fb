// Joins the log readers to the server's replay, for `hwap replay` and for logs dropped on the dashboard.
import { createWriteStream } from 'node:fs'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import type { SiteDescription } from '../core/site-description.ts'
import { recordingOf, type ReadUpload } from '../server/replay/recording.ts'
import { summarise } from '../server/replay/run.ts'
import type { ReplaySummary } from '../server/replay/summary.ts'
import { logNotes } from '../server/replay/text.ts'
import { openLog, parseLogOptions, previewLog, workThrough, type LogOptions } from '../sim/logs/index.ts'

/** A file's summary, with `notes` that say how it was read. Throws as `openLog` does. */
export async function replayFile(
  path: string,
  options: LogOptions,
  site: SiteDescription,
): Promise<ReplaySummary & { notes: string[] }> {
  const { log, result } = await workThrough(path, options, (each) => summarise(each, site))
  return { ...result.finish(log), notes: logNotes(log) }
}

export const readUpload: ReadUpload = async (body, query, site) => {
  const folder = await mkdtemp(join(tmpdir(), 'hwap-upload-'))
  try {
    const path = join(folder, 'log')
    await pipeline(body, createWriteStream(path))
    const options = parseLogOptions(query)
    if (!site) return { summary: await previewLog(path, options) }
    const log = await openLog(path, options)
    const summary = { ...(await summarise(log, site)).finish(log), notes: logNotes(log) }
    return { recording: await recordingOf(log, query.name || 'Wind log'), summary }
  } finally {
    await rm(folder, { recursive: true, force: true })
  }
}
