import { count, factorText, gustText, heightText, localText } from '../../../core/display.ts'
import { markup, type Markup } from '../../../core/markup.ts'
import { orderDetail, orderHeadline, ratingText, stepRange, stepTerms } from '../../../core/orders.ts'
import { isBeyondRating, lastRatingMph, listedSteps, STAGES, stepFor } from '../../../core/plan.ts'
import { drawStructure } from '../../../core/structures/drawing.ts'
import { assess, type Structure } from '../../../core/structures/index.ts'
import { isScreen, passes } from '../../../core/structures/types.ts'
import { HOUR_MS, MINUTE_MS } from '../../../core/time.ts'
import { headlineOf, marksOf, meansOf, positionText } from '../history.ts'
import { inPeriod } from '../period.ts'
import { ofType, type Logged } from '../reader.ts'
import type { StructureEra } from '../setup.ts'
import { longest, totalMs, within, type Span } from '../spans.ts'
import { decisionsSection, ordersSection } from './actions.ts'
import { windChart } from './chart.ts'
import { figuresOf, higher, type Figures, type Gust, type Spell } from './figures.ts'
import { ordersOf, type Order } from './orders.ts'
import { flagged, lengthText, listing, MAX_ROWS, noted, table, when } from './parts.ts'
import type { Cell, Context, Section } from './parts.ts'
import { sensorsSection } from './sensors.ts'
import { workTable, type Tale } from './story.ts'
import { workOf } from './work.ts'

/** A period longer than this gets a second chart, of the time around its peak. */
const CLOSE_UP_OVER_MS = 6 * HOUR_MS
const CLOSE_UP_MS = 90 * MINUTE_MS

function whereText({ position, confirmed }: Spell, structure: Structure, { units }: Context): string {
  if (structure.plan.heights.length === 0) return 'as built'
  return `${positionText(position, units)}${confirmed ? '' : ' (assumed)'}`
}

function tile(title: string, figure: Cell, note: Cell, bad = false): Markup {
  return markup`<div class="tile"><small>${title}</small> <b${bad && markup` class="flag"`}>${figure}</b> <small>${note}</small></div>`
}

function glance(
  context: Context,
  eras: StructureEra[],
  structure: Structure,
  figures: Figures,
  orders: Order[],
): Section & { row: Cell[]; severity: number } {
  const { units, timeZone } = context
  const { spells, gaps } = figures
  const peak = spells.map((spell) => spell.peak).reduce(higher, null)
  const margin = ({ check }: Spell): number => (check ? check.factor / check.requiredFactor : Infinity)
  const [weakest] = spells.filter(({ check }) => check).sort((a, b) => margin(a) - margin(b))
  const check = weakest?.check
  const where = weakest && whereText(weakest, structure, context)
  const overMs = spells.reduce((sum, spell) => sum + spell.overRatingMs, 0)
  const rated = spells.some(({ ratedMph }) => ratedMph !== null)
  const [worst] = orders
    .map(({ step }) => step)
    .sort(
      (a, b) =>
        STAGES.indexOf(b.stage) - STAGES.indexOf(a.stage) ||
        (a.requiredHeightFt ?? 0) - (b.requiredHeightFt ?? 0) ||
        (b.rank ?? 0) - (a.rank ?? 0),
    )
  const share = 1 - totalMs(gaps) / Math.max(1, context.period.toMs - context.period.fromMs)
  const { plan } = structure

  const findings = [
    !peak && 'There are no wind readings in this period.',
    peak &&
      isBeyondRating(plan, peak.gustMph) &&
      `The peak was past the ${plan.frameRatedGustMph === null ? '' : 'bare '}structure's rating of ${ratingText(plan, lastRatingMph(plan) ?? 0, units)}.`,
    check &&
      weakest.peak &&
      !passes(check) &&
      `The factor of safety for ${check.name} fell to ${factorText(check.factor)}, under the required ${check.requiredFactor}, at ${localText(weakest.peak.atMs, timeZone)}.`,
    overMs > 0 && `Gusts were over the rating for the structure as it then stood for ${lengthText(overMs)}.`,
    peak &&
      gaps.length > 0 &&
      `There is no wind data for ${lengthText(totalMs(gaps))}, in ${count(gaps.length, 'gap')}.`,
  ]
  const given = orders.filter(({ step }) => step.worse).length
  const body = markup`<div class="tiles">
${tile('Peak gust', peak ? gustText(peak.gustMph, units) : 'No data', peak && when(peak.atMs, context), !peak)}
${check && tile('Lowest factor of safety', factorText(check.factor), `${check.name}, ${where}; ${check.requiredFactor} required`, !passes(check))}
${peak && rated && tile('Time above a rating', lengthText(overMs), plan.heights.length > 0 && 'for the height at the time', overMs > 0)}
${tile('Orders given', given, worst && given > 0 && `worst: ${headlineOf(worst, eras, units)}`)}
${tile('Time with wind data', `${peak ? Math.floor(share * 1000) / 10 : 0}%`, count(gaps.length, 'gap'))}
</div>`
  const row = [
    structure.name,
    peak ? gustText(peak.gustMph, units) : flagged('No data'),
    worst && given > 0 ? headlineOf(worst, eras, units) : 'none',
    check && (passes(check) ? factorText(check.factor) : flagged(factorText(check.factor))),
  ]
  const severity = 1000 * STAGES.indexOf(worst?.stage ?? 'normal') + (peak?.gustMph ?? 0)
  return { body, row, severity, findings: findings.filter((each) => typeof each === 'string') }
}

function exposure(context: Context, structure: Structure, { spells, overSteps }: Figures): Markup {
  const { units } = context
  const isRated = spells.some(({ ratedMph, check }) => ratedMph !== null || check)
  const rating = markup`<h3>Wind against the rating</h3>
${listing(
  ['From', 'Position', 'Rated to', 'Peak gust', 'Lowest factor', 'Time above rating'],
  spells,
  (spell) => [
    when(spell.fromMs, context),
    whereText(spell, structure, context),
    spell.ratedMph === null ? 'no rating' : ratingText(spell.plan, spell.ratedMph, units),
    spell.peak ? gustText(spell.peak.gustMph, units) : 'no data',
    spell.check &&
      (passes(spell.check) ? factorText(spell.check.factor) : flagged(factorText(spell.check.factor))),
    spell.overRatingMs > 0
      ? flagged(lengthText(spell.overRatingMs))
      : spell.peak && spell.ratedMph !== null && 'none',
  ],
)}
<p class="note">${structure.plan.heights.length > 0 && `${isScreen(structure) ? 'The screen' : 'It'} counts as being at its last confirmed height, or at its tallest until one is confirmed, so the time taken to lower it counts against it. `}Factors are calculated for the measured gust.</p>`
  return markup`${isRated && rating}<h3>Time over each limit of the plan</h3>
${table(
  ['Gust', 'Calls for', 'Time at or over'],
  overSteps.map(({ plan, step, ms }) => [
    stepRange(plan, { ...step, mean: null }, units),
    orderHeadline(plan, step, units),
    ms > 0 ? lengthText(ms) : 'none',
  ]),
)}`
}

/** Late readings fill a gap in the record, but not the time for which the crew had no wind to go by. */
function blindTimes({ period }: Context, events: Logged[]): Span[] {
  const feed = ofType(events, 'feed')
  return feed.flatMap((event, i) =>
    !event.live && inPeriod(period, event)
      ? { fromMs: event.atMs, toMs: Math.min(feed[i + 1]?.atMs ?? Infinity, period.toMs) }
      : [],
  )
}

function outages(context: Context, gaps: Span[], blind: Span[]): Markup {
  const spans = (all: Span[]): Markup =>
    table(
      ['From', 'To', 'Length'],
      longest(all, MAX_ROWS).map(({ fromMs, toMs }) => [
        when(fromMs, context),
        when(toMs, context),
        lengthText(toMs - fromMs),
      ]),
      { total: all.length },
    )
  return markup`<h3>Gaps in the wind data</h3>${spans(gaps)}
${blind.length > 0 && markup`<h3>Times when the monitor showed no wind data</h3>${spans(blind)}<p class="note">Readings that arrived late may since have filled these in the record.</p>`}`
}

function planInForce(context: Context, { structure, fromMs }: StructureEra, dated: boolean): Markup {
  const { units } = context
  const { plan, topFt, maxDaysInPlace } = structure
  const tallestFt = stepFor(plan, 0).requiredHeightFt
  const ratings = [
    ...plan.heights.map(({ heightFt, ratedGustMph }) => [heightFt, ratedGustMph] as const),
    ...(plan.frameRatedGustMph === null ? [] : [['none', plan.frameRatedGustMph] as const]),
  ].map(([position, gustMph]) => {
    const check = assess(structure, { gustMph, position }).governing
    const name =
      position === 'none'
        ? 'Bare structure'
        : `${isScreen(structure) ? 'Screen' : 'Top'} ${positionText(position, units)}`
    return [
      name,
      ratingText(plan, gustMph, units),
      check ? `${factorText(check.factor)}, ${check.name}` : 'not calculated',
    ]
  })
  const drawing = drawStructure(structure, { position: tallestFt ?? 'none', requiredHeightFt: null, units })
  const facts = [
    topFt !== null && `${heightText(topFt, units)} tall.`,
    maxDaysInPlace !== null && `Designed to stand for up to ${maxDaysInPlace} days.`,
  ]
  return markup`<div class="together"><h3>The structure and plan in force${dated && markup` from ${when(fromMs, context)}`}</h3>
<div${drawing.text && markup` class="beside"`}><div>${drawing}</div>
<div>${ratings.length > 0 && table(['Position', 'Rated to', 'Factor at rating'], ratings)}<p class="note">${facts.filter(Boolean).join(' ')}</p></div></div>
${table(
  ['3-second gust', 'Order', 'What to do'],
  listedSteps(plan).map((step) => [
    stepRange(plan, step, units),
    markup`<b class="stage ${step.stage}">${orderHeadline(plan, step, units)}</b>`,
    noted(orderDetail(plan, step, units), stepTerms(step, null, units).join(' ')),
  ]),
)}</div>`
}

/** `journal` is all of the structure's events and any restores. `glance` is its figures and its chart. */
export async function structureSection(
  context: Context,
  id: string,
  journal: Logged[],
): Promise<(Section & Tale & { glance: Markup; row: Cell[]; severity: number })[]> {
  const { reader, setup, period, units } = context
  const eras = setup.erasOf(id)
  const structure = eras.at(-1)?.structure
  if (!structure) return []
  const events = journal.filter((event) => inPeriod(period, event))
  const heights = ofType(journal, 'height', 'height-lapsed', 'record-restored')
  const figures = await figuresOf(reader, { setup, period, eras, heights })
  const orders = ordersOf(journal, eras, period)
  const peak = figures.spells.map((spell) => spell.peak).reduce(higher, null)
  const marks = marksOf(events, eras, units)
  const chart = (span: Span, { series, gaps }: Figures): Markup =>
    windChart(
      {
        ...span,
        ...series,
        ...meansOf(
          events.filter(({ atMs }) => within(span, atMs)),
          series.bucketMs,
        ),
        gaps,
        marks,
      },
      structure.plan,
      peak,
      context,
    )
  const closeUp = async ({ atMs }: Gust): Promise<Markup> => {
    const span = {
      fromMs: Math.max(period.fromMs, atMs - CLOSE_UP_MS),
      toMs: Math.min(period.toMs, atMs + CLOSE_UP_MS),
    }
    const near = eras
      .map((era) => ({
        ...era,
        fromMs: Math.max(era.fromMs, span.fromMs),
        toMs: Math.min(era.toMs, span.toMs),
      }))
      .filter(({ fromMs, toMs }) => fromMs <= toMs)
    return markup`<div class="together"><h3>Around the peak</h3>${chart(span, await figuresOf(reader, { setup, period: span, eras: near, heights: [] }))}</div>`
  }

  const summary = glance(context, eras, structure, figures, orders)
  const given = await ordersSection(context, orders, eras)
  const decisions = decisionsSection(context, events)
  const sensors = sensorsSection(context, figures.sensors)
  const plans = eras.filter(
    (era, i) => JSON.stringify(era.structure) !== JSON.stringify(eras[i - 1]?.structure),
  )
  const around = peak && period.toMs - period.fromMs > CLOSE_UP_OVER_MS && (await closeUp(peak))
  const work = workOf(context, journal, eras, orders)
  const blind = blindTimes(context, journal)
  await reader.pause()
  return [
    {
      name: structure.name,
      eras,
      orders,
      work,
      unwatched: [...figures.gaps, ...blind],
      row: summary.row,
      severity: summary.severity,
      findings: [summary, given, decisions, sensors].flatMap(({ findings }) => findings),
      glance: markup`<div class="together">${summary.body}${chart(period, figures)}</div>`,
      body: markup`${around}${given.body}${work.length > 0 && markup`<h3>Actions</h3>${workTable(context, work)}`}${decisions.body}
${exposure(context, structure, figures)}${outages(context, figures.gaps, blind)}${sensors.body}
${plans.map((era) => planInForce(context, era, plans.length > 1))}`,
    },
  ]
}
