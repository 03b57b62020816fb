// The record's own history, and whether it is as it was written.
import { count } from '../../../core/display.ts'
import { markup } from '../../../core/markup.ts'
import { MINUTE_MS } from '../../../core/time.ts'
import { inPeriod } from '../period.ts'
import type { Logged } from '../reader.ts'
import { within } from '../spans.ts'
import { verify } from '../verify.ts'
import { flagged, lengthText, listing, when, type Cell, type Context, type Section } from './parts.ts'

/** Checking every reading of a larger record would keep the report waiting. */
const MOST_READINGS_CHECKED = 250_000

/** With `trouble`, it goes in the summary too. */
function incident(event: Logged, running: boolean): { text: string; trouble?: true } | undefined {
  switch (event.type) {
    case 'started':
      return {
        text: `Server started (hwap ${event.version})${running ? ' after a crash or a loss of power' : ''}.`,
      }
    case 'stopped':
      return { text: 'Server stopped.' }
    case 'clock-step':
      return {
        text: `The clock was set ${event.byMs > 0 ? 'forward' : 'back'} by ${lengthText(Math.abs(event.byMs))}.`,
      }
    case 'site':
      return { text: `Settings recorded, SHA-256 ${event.sha256.slice(0, 16)}…` }
    case 'recording-resumed': {
      const { atMs, sinceMs, cause, lostReadings, lostEvents } = event
      const lost = lostReadings + lostEvents > 0
      const outcome = lost
        ? `${count(lostReadings, 'reading')} and ${count(lostEvents, 'journal entry', 'journal entries')} were lost.`
        : 'What had waited in memory was then written.'
      return {
        text: `Recording had failed for ${lengthText(atMs - sinceMs)}: ${cause}. ${outcome}`,
        ...(lost && { trouble: true }),
      }
    }
    case 'record-replaced': {
      const earlier = event.keptAs ? `was damaged, and is kept as ${event.keptAs}` : 'was removed'
      return { text: `The earlier record ${earlier}. What it held is not in this report.`, trouble: true }
    }
    case 'record-restored':
      return {
        text: 'The record was restored from a backup. Anything recorded after that backup is not in it.',
        trouble: true,
      }
    default:
      return undefined
  }
}

export async function integritySection(context: Context): Promise<Section> {
  const { reader, period } = context
  const findings: string[] = []
  const rows: [number, Cell][] = []
  let running = false
  let lastMs = -Infinity
  for (const event of context.journal) {
    if (inPeriod(period, event)) {
      if (event.atMs < lastMs - MINUTE_MS && event.type !== 'clock-step')
        rows.push([event.atMs, `The clock had been set back by at least ${lengthText(lastMs - event.atMs)}.`])
      const found = incident(event, running)
      if (found) rows.push([event.atMs, found.trouble ? flagged(found.text) : found.text])
      if (found?.trouble) findings.push(found.text)
    }
    if (event.type === 'started' || event.type === 'stopped') running = event.type === 'started'
    lastMs = event.atMs
  }

  if (context.events.some(({ atMs }) => !within(period, atMs)))
    findings.push(
      'The clock was wrong by over a day for part of the event. Readings of that time are only in an export of the whole record.',
    )

  const { head } = reader
  const { fault, readings } = await verify(reader, { journalOnly: head.readingId > MOST_READINGS_CHECKED })
  if (fault) findings.unshift(`THE RECORD FAILS ITS CHECK, so this report cannot be relied on. ${fault}`)
  const checked =
    readings === null
      ? 'The journal was checked as this report was made, and is unbroken. The readings are too many to check here: the command below does that.'
      : `The journal and all ${count(readings, 'reading')} were checked as this report was made, and match their hashes.`
  return {
    findings,
    body: markup`<section><h2>The record</h2>
<h3>The monitor itself</h3>
${listing(['Time', 'What'], rows, ([atMs, text]) => [when(atMs, context), text], 'No start, stop or change of the site file is recorded in this period.')}
<div class="together"><h3>Tamper evidence</h3>
<p>${fault ? flagged(`The record fails its check. ${fault}`) : checked}</p>
<div class="hash"><small>Last hash, of journal entry ${head.entryId}</small> <code>${head.hash}</code></div>
<p>Each journal entry is hashed with the one before it, and readings are sealed into the journal each minute. Whoever holds this page can check that a copy of the record is unchanged up to this entry with <code>hwap report --verify --hash</code> and the hash above. That does not show that the sensors or the clock were right, or that nothing was rewritten before this page was made.</p></div></section>`,
  }
}
