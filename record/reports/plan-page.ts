import { settingText, heightText, limitText, type DisplayUnits } from '../../core/display.ts'
import { limitWords } from '../../core/limit.ts'
import { Markup, markup } from '../../core/markup.ts'
import {
  actionText,
  orderDetail,
  orderHeadline,
  ratingText,
  stepRange,
  stepTerms,
} from '../../core/orders.ts'
import { isEvacuation, listedSteps, meanPeriodOf, type Plan, type PlanStep } from '../../core/plan.ts'
import type { SiteDescription } from '../../core/site-description.ts'
import { isSlidingUnchecked } from '../../core/structures/cautions.ts'
import type { Structure } from '../../core/structures/index.ts'
import { paper } from './paper.ts'

const STYLE = `
@page { margin: 10mm }
aside { max-width: 190mm; margin: 4mm auto; padding: 4mm; border: 2pt solid #b3261e; background: #fff; font-size: 14pt }
@media print { aside { display: none } }
.sheet { break-after: page }
.sheet:last-child { break-after: auto }
.plan { display: flex; flex-direction: column; gap: 3mm; min-height: 256mm; min-width: 180mm; line-height: 1.15 }
header p:first-child { font-size: 15pt; font-weight: 700; letter-spacing: .06em; text-transform: uppercase }
h1 { font-size: 26pt; line-height: 1.1 }
header p { font-size: 14pt }
.long h1 { font-size: 17pt }
.long p:last-child, .long.name { font-size: 12pt }
.steps { flex: 1; display: flex; flex-direction: column; border: 2pt solid }
.step { flex: 1 1 auto; break-inside: avoid; display: grid; grid-template-columns: 31% minmax(0, 1fr); border-top: 1pt solid #12161c }
.step > * { display: flex; flex-direction: column; justify-content: center; padding: .5mm 4mm }
.step.titles { flex: none; height: 8mm; border: 0; background: #12161c; color: #fff; font-size: 12pt; font-weight: 700 }
.gust { background: var(--fill); color: var(--on); font-size: .6em; font-weight: 700 }
.gust b { font-size: 2.05em; line-height: 1; white-space: nowrap }
.order span { font-size: .61em; text-wrap: balance }
.step.evacuate, .step.keep-clear { background: var(--fill); color: var(--on) }
ul { padding-left: 5mm; font-size: 12pt; line-height: 1.25 }
footer { display: flex; gap: 6mm; align-items: center; justify-content: space-between; border-top: 2pt solid; padding-top: 2mm; font-size: 12pt }
footer > div { flex: 1; min-width: 0 }
footer svg { flex: none; width: 34mm; height: 34mm }
.name { min-height: 10mm; margin-bottom: 3mm; font-size: 22pt; font-weight: 700 }
.name:empty { border-bottom: 1pt solid }`

const FULL_SIZE_PT = 21
const SMALLEST_PT = 11
/** The height that the steps have on a page. */
const ROOM_PT = 410

function rules(structure: Structure, { units, holdMs, easeMarginMph }: SiteDescription): string[] {
  const { plan } = structure
  const { frameRatedGustMph, lowerSystemUnderMph, measuredAtFt } = plan
  const periodMs = meanPeriodOf(plan)
  const hasOwnRule = listedSteps(plan).some(({ until }) => until.under ?? until.forMs)
  return [
    `One gust over a limit is enough. Act on a gust that is expected, too. ${hasOwnRule ? 'Unless it says otherwise, an' : 'An'} order stands until ${settingText(holdMs)} of readings have stayed ${easeMarginMph ? `${limitText(easeMarginMph, units)} ` : ''}under its limit.`,
    periodMs !== null && `A mean is taken over ${settingText(periodMs)}.`,
    measuredAtFt !== undefined && `The limits are for the wind at ${heightText(measuredAtFt, units)}.`,
    listedSteps(plan).some(isEvacuation) &&
      'Only the responsible person ends an evacuation, with an all-clear.',
    isSlidingUnchecked(structure) && 'Sliding not checked: it may slide in less wind than these limits.',
    'No wind reading does not mean calm: the last order stands.',
    frameRatedGustMph !== null &&
      `Over ${ratingText(plan, frameRatedGustMph, units)} even the bare structure is beyond its rating.`,
    lowerSystemUnderMph !== null &&
      `Lower the whole system only in wind under ${ratingText(plan, lowerSystemUnderMph, units)}.`,
  ].filter((rule) => typeof rule === 'string')
}

function limitCell(plan: Plan, step: PlanStep, units: DisplayUnits): Markup {
  const [, relation, speed] =
    /^(\D+) (\d.*)$/.exec(stepRange(plan, { ...step, mean: step.gust ? null : step.mean }, units)) ?? []
  if (!speed) return markup`${stepRange(plan, step, units)}`
  return markup`${relation} <b>${speed}</b>${step.gust && step.mean && ` or mean ${limitWords(step.mean, units)}`}`
}

/** The type shrinks to fit a page, down to what can still be read. A longer plan then runs on to the next. */
function steps(plan: Plan, { units, holdMs }: SiteDescription): Markup {
  const rows = listedSteps(plan).map((step) => ({
    step,
    headline: orderHeadline(plan, step, units),
    lines: [orderDetail(plan, step, units, { actions: [] }), ...step.actions.map(actionText)].filter(Boolean),
    terms: stepTerms(step, holdMs, units).join(' '),
  }))
  const heightEm = rows.reduce((sum, { headline, lines, terms }) => {
    const small = [...lines, terms].reduce((count, line) => count + Math.ceil(line.length / 58), 0)
    return sum + Math.max(2.6, 0.5 + 1.15 * Math.ceil(headline.length / 30) + 0.72 * small)
  }, 0)
  const sizePt = Math.min(FULL_SIZE_PT, Math.max(SMALLEST_PT, ROOM_PT / heightEm))
  return markup`<div class="steps" style="font-size:${sizePt.toFixed(1)}pt">
<div class="step titles"><div>3-second gust</div><div>What to do</div></div>
${rows.map(
  ({
    step,
    headline,
    lines,
    terms,
  }) => markup`<div class="step ${step.stage}"><div class="gust">${limitCell(plan, step, units)}</div>
<div class="order"><b>${headline}</b> ${lines.map((line) => markup`<span>${line}</span> `)}${terms && markup`<span><i>${terms}</i></span>`}</div></div>`,
)}</div>`
}

/** The plan to post: a page for each structure, from the same data that the monitor runs. */
export async function planPage(options: {
  site: SiteDescription
  responsible: string | null
  liveUrl: string
  /** About the settings. They show above the preview, and are not printed. */
  warnings?: string[]
}): Promise<string> {
  const { site, responsible, liveUrl, warnings = [] } = options
  const { default: qrcode } = await import('qrcode')
  const code = new Markup(await qrcode.toString(liveUrl, { type: 'svg', margin: 2 }))
  const long = (text: string | null): string => ((text?.length ?? 0) > 36 ? 'long' : '')
  const pages = site.structures.map(
    ({ structure, example }) => markup`<section class="sheet"><div class="plan">
<header class="${long(structure.name)}"><p>${example ? 'Example plan: not an engineer’s for this structure' : 'High-wind action plan'}</p><h1>${structure.name}</h1><p>${site.name}</p></header>
${steps(structure.plan, site)}
<ul>${rules(structure, site).map((rule) => markup`<li>${rule}</li>`)}</ul>
<footer><div><p>Responsible person</p><p class="name ${long(responsible)}">${responsible}</p>
<p>Scan for the live wind and the order in force, on the site's network:</p><p><b>${liveUrl}</b></p></div>${code}</footer>
</div></section>`,
  )
  const notice =
    warnings.length > 0 &&
    markup`<aside role="alert"><b>Check before you post this</b><ul>${warnings.map((text) => markup`<li>${text}</li>`)}</ul></aside>`
  return paper(`High-wind action plan: ${site.name}`, STYLE, markup`${notice}${pages}`)
}
