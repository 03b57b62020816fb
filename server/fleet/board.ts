import { count, durationText, factorText, gustFigure, gustText, heightText } from '../../core/display.ts'
import { markup, type Markup } from '../../core/markup.ts'
import { SECOND_MS } from '../../core/time.ts'
import type { Digest } from './digest.ts'
import type { Contact, FleetSite, FleetView } from './fleet.ts'
import { FLEET_LIMITS } from './limits.ts'

const SHOWN = { structures: 3, alerts: 2 }

const CONTACT: Record<Exclude<Contact, 'heard'>, [flag: string, reason: string]> = {
  waiting: ['WAITING', 'No fresh report yet.'],
  silent: ['SILENT', 'Its reports have stopped.'],
  offline: ['OFFLINE', 'Its server has stopped or lost its link.'],
  late: ['OUT OF DATE', 'Its reports come late, or a clock is wrong.'],
  unreadable: ['UNREADABLE', 'Its reports are damaged, or from a later release.'],
}

/** A line breaks between facts, so that no figure is parted from its name. */
function factsLine(facts: (string | false | null)[]): Markup[] {
  return facts
    .filter(Boolean)
    .map((fact, at, all) => markup`<span class="fact">${fact}${at < all.length - 1 && ' ·'}</span> `)
}

function ageText({ contact, heardAgoS, summary }: FleetSite, nowMs: number): string {
  if (heardAgoS !== null && contact !== 'late')
    return `Last heard ${durationText(heardAgoS * SECOND_MS)} ago.`
  return summary && summary.timeMs < nowMs
    ? `The last is dated ${durationText(nowMs - summary.timeMs)} ago.`
    : ''
}

/** Why the site's state is not known, where it is not. */
function doubtOf(site: FleetSite, nowMs: number): Markup | undefined {
  const { contact, summary } = site
  if (contact !== 'heard') {
    const [flag, reason] = CONTACT[contact]
    return markup`<div class="band unknown"><b>${flag}</b><p>${reason} ${ageText(site, nowMs)}</p></div>`
  }
  if (summary?.stage && summary.withoutWind === 0) return undefined
  const where =
    summary && summary.structureCount > 1
      ? `At ${summary.withoutWind} of ${summary.structureCount} structures.`
      : 'Its server reports, but has no readings.'
  return markup`<div class="band unknown"><b>NO WIND DATA</b><p>${where}</p></div>`
}

function orderBand({ stage, order }: Digest, current: boolean): Markup | null {
  if (!stage) return null
  const words = order ?? stage.toUpperCase()
  return markup`<div class="band ${stage}">
    <p class="${current ? 'if-lost' : ''}">Last order</p><b class="${words.length > 32 ? 'long' : ''}">${words}</b>
  </div>`
}

function structureRow(structure: Digest['structures'][number], { units, order }: Digest): Markup {
  const { name, gustMph, peakGustMph, confirmedHeightFt, requiredHeightFt, factorOfSafety } = structure
  const height =
    confirmedHeightFt === null
      ? requiredHeightFt !== null && 'height not confirmed'
      : confirmedHeightFt === 0
        ? 'screen off'
        : `screen at ${heightText(confirmedHeightFt, units)}`
  const facts = [
    structure.example === true && 'EXAMPLE PLAN',
    structure.order !== order && structure.stage !== 'normal' && structure.order,
    peakGustMph !== null && `peak ${gustText(peakGustMph, units)}`,
    height,
    ...(structure.todo ?? []).map((text) => `not done: ${text}`),
    factorOfSafety !== null && `factor ${factorText(factorOfSafety)}`,
  ]
  const gust =
    gustMph === null
      ? markup`<small>no data</small>`
      : markup`${gustFigure(gustMph, units)}<small> ${units.speed}</small>`
  return markup`<li class="structure">
    <div><h3>${name}</h3><p>${factsLine(facts)}</p></div><span class="gust">${gust}</span>
  </li>`
}

function details(summary: Digest): Markup {
  const more = summary.structureCount - SHOWN.structures
  // The bands say these already.
  const alerts = summary.alerts.filter(
    ({ kind, text }) => kind !== 'order' && kind !== 'no-data' && text !== summary.order,
  )
  return markup`<ul>
    ${summary.structures.slice(0, SHOWN.structures).map((structure) => structureRow(structure, summary))}
    ${more > 0 && markup`<li><p>and ${count(more, 'more structure')}, none worse</p></li>`}
    ${alerts.slice(0, SHOWN.alerts).map(({ text }) => markup`<li class="alert">${text}</li>`)}
    ${!summary.recording && markup`<li class="alert">Nothing is being recorded</li>`}
    ${summary.unanswered > 0 && markup`<li class="alert unanswered">${count(summary.unanswered, 'alert')} not acknowledged</li>`}
  </ul>`
}

function card(site: FleetSite, nowMs: number): Markup {
  const { id, summary } = site
  const doubt = doubtOf(site, nowMs)
  return markup`<article data-site="${id}">
    <header><h2>${summary?.name ?? id}</h2><p>${summary?.responsible}</p></header>
    ${doubt}${summary && orderBand(summary, !doubt)}${summary && details(summary)}
  </article>`
}

/** All of the page that changes. */
export function board({ sites, brokerConnected, overflowed, timeMs }: FleetView): Markup {
  const ordered = sites.filter(({ summary }) => summary?.stage && summary.stage !== 'normal').length
  const unknown = sites.filter((site) => doubtOf(site, timeMs)).length
  const tally = [
    count(sites.length, 'site'),
    ordered > 0 && `${ordered} under an order`,
    unknown > 0 && `${unknown} without current wind`,
  ]
  return markup`
    ${!brokerConnected && markup`<div class="cut" role="alert"><b>NO CONNECTION TO THE BROKER</b><p>No site can be heard. Nothing below is current.</p></div>`}
    <header class="top"><h1>All sites</h1><p class="tally">${factsLine(tally)}</p></header>
    ${overflowed && markup`<p class="notice">Some sites are missing: this page holds ${FLEET_LIMITS.sites}.</p>`}
    ${sites.length === 0 && markup`<p class="notice">No site has reported to this broker yet.</p>`}
    <section class="sites ${sites.length > 8 ? 'many' : ''}">${sites.map((site) => card(site, timeMs))}</section>`
}
