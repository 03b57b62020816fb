import { groupBy } from '../../../core/group-by.ts'
import { markup } from '../../../core/markup.ts'
import { packageVersion } from '../../../system/package-root.ts'
import { paper } from '../paper.ts'
import { inPeriod, type Period } from '../period.ts'
import { ofType, type Reader } from '../reader.ts'
import { Setup } from '../setup.ts'
import { alertsSection } from './alerts.ts'
import { integritySection } from './integrity.ts'
import { operationsSection, responsibleNames } from './operations.ts'
import { lengthText, table, when, type Context } from './parts.ts'
import { story } from './story.ts'
import { structureSection } from './structure.ts'
import { reportStyle } from './style.ts'

/** The event report: one HTML file that needs nothing else, made from the record alone. */
export async function reportPage(reader: Reader, period: Period, nowMs: number): Promise<string> {
  const journal = await reader.events()
  const setup = new Setup(journal, period)
  const { units, timeZone } = setup.locale
  const events = journal.filter((event) => inPeriod(period, event))
  const context: Context = { reader, setup, period, journal, events, units, timeZone }

  const byStructure = groupBy(journal, (event) => ('structureId' in event ? event.structureId : null))
  // A restore withdraws every structure's confirmed height.
  const restores = ofType(journal, 'record-restored')
  const structures = []
  for (const id of setup.structureIds()) {
    const own = [...(byStructure.get(id) ?? []), ...restores].sort((a, b) => a.entryId - b.entryId)
    structures.push(...(await structureSection(context, id, own)))
  }
  const operations = operationsSection(context)
  await reader.pause()
  const alerts = alertsSection(context)
  const integrity = await integritySection(context)

  const several = structures.length > 1
  const findings = [
    ...integrity.findings,
    ...(setup.eras.some(({ site }) => site.structures.some(({ example }) => example))
      ? ["An example's plan was in use, and not an engineer's for this site."]
      : []),
    ...(structures.length === 0
      ? ['No site file is recorded, so the wind cannot be set against a structure.']
      : []),
    ...structures.flatMap(({ name, findings }) =>
      findings.map((text) => (several ? `${name}: ${text}` : text)),
    ),
    ...operations.findings,
    ...alerts.findings,
  ]
  const siteName = setup.eras.at(-1)?.site.name ?? 'No site recorded'
  const title = period.event?.name ?? siteName
  const attention = markup`<h3>Points to note</h3>${
    findings.length > 0
      ? markup`<ul class="points">${findings.map((text) => markup`<li>${text}</li>`)}</ul>`
      : markup`<p>The record shows no gust over a rating, no gap in the wind data, no unanswered order and no missed check.</p>`
  }`
  const [worst] = structures.toSorted((a, b) => b.severity - a.severity)
  const overview = markup`${worst && markup`<h2>${worst.name}${several && markup` <span class="muted">fared worst, of ${structures.length} structures</span>`}</h2>${worst.glance}`}
${
  several &&
  table(
    ['Structure', 'Peak gust', 'Worst order', 'Lowest factor of safety'],
    structures.map(({ row }) => row),
  )
}`
  return paper(
    `Wind report: ${title}`,
    reportStyle(reader.head.hash),
    markup`<main class="sheet">
<header><p class="kicker">High-wind action plan · event report</p><h1>${title}</h1>
<dl><dt>Site</dt><dd>${siteName}</dd>
<dt>Period</dt><dd>${when(period.fromMs, context)} to ${when(period.toMs, context)} (${lengthText(period.toMs - period.fromMs)})${period.event?.running && markup`, <b>not yet ended</b>`}</dd>
<dt>Responsible</dt><dd>${responsibleNames(context).join(', then ') || 'Nobody is recorded'}</dd>
<dt>Made</dt><dd>${when(nowMs, context)} by hwap ${packageVersion()}. All times are ${timeZone}.</dd></dl></header>
${overview}${story(context, structures)}${attention}
<div class="together"><h3>Notes</h3><div class="notes"></div>
<div class="sign"><span>Responsible person</span><span>Signature</span><span>Date</span></div></div>
<div class="appendices">${structures.map((each) => markup`<section><h2>${each.name}: in detail</h2>${each !== worst && each.glance}${each.body}</section>`)}
${operations.body}${alerts.body}${integrity.body}</div></main>`,
  )
}
