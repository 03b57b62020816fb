// Joins the log readers to the server's replay, for `hwap replay` and for logs dropped on the dashboard.
import type { Log } from '../core/log.ts'
import type { SiteDescription } from '../core/site-description.ts'
import type { ReplaySite } from '../server/replay/engine.ts'
import { recordingOf } from '../server/replay/recording.ts'
import { summarise } from '../server/replay/run.ts'
import type { ReplaySummary, Summariser } from '../server/replay/summary.ts'
import { logNotes, unscaledWarnings } from '../server/replay/text.ts'
import { openLog, parseLogOptions, previewLog, workThrough, type LogOptions } from '../logs/index.ts'
import type { Job, Read } from './upload.ts'

type Noted = ReplaySummary & { notes: string[] }

function noted(summariser: Summariser, log: Log, site: SiteDescription): Noted {
  const summary = summariser.finish(log)
  return { ...summary, warnings: [...summary.warnings, ...unscaledWarnings(log, site)], notes: logNotes(log) }
}

/** A file's summary, with `notes` that say how it was read. Throws as `openLog` does. */
export async function replayFile(path: string, options: LogOptions, site: ReplaySite): Promise<Noted> {
  const { log, result } = await workThrough(path, options, (each) => summarise(each, site))
  return noted(result, log, site)
}

export async function readSaved({ path, query, site }: Job): Promise<Read> {
  const options = parseLogOptions(query)
  if (!site) return { summary: await previewLog(path, options) }
  const log = await openLog(path, options)
  const summary = noted(await summarise(log, site), log, site)
  return { recording: await recordingOf(log, query.name || 'Wind log'), summary }
}
