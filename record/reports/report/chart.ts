import { gustText, localText, type Locale } from '../../../core/display.ts'
import { speedFigure } from '../../../core/limit.ts'
import { markup, type Markup } from '../../../core/markup.ts'
import { lastLimitMph, limitLines, type Plan } from '../../../core/plan.ts'
import { DAY_MS, MINUTE_MS, SECOND_MS } from '../../../core/time.ts'
import { fromMph, round, toMph } from '../../../core/units.ts'
import type { HistoryView } from '../../../core/view.ts'
import { longest, type Span } from '../spans.ts'
import type { Gust } from './figures.ts'
import { lengthText, MAX_ROWS } from './parts.ts'

const [WIDTH, HEIGHT] = [720, 178]
const [LEFT, RIGHT, TOP, BOTTOM] = [30, 690, 18, 146]
const TICKS_MS = [
  ...[1, 5, 15, 30].map((seconds) => seconds * SECOND_MS),
  ...[1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720].map((minutes) => minutes * MINUTE_MS),
  ...[1, 2, 4, 7, 14].map((days) => days * DAY_MS),
]

/** Round local times, with the date under the first and wherever it changes. */
function ticks({ fromMs, toMs }: Span, timeZone: string): { atMs: number; lines: string[] }[] {
  const leastMs = (toMs - fromMs) / 8
  const stepMs = TICKS_MS.find((ms) => ms >= leastMs) ?? Math.ceil(leastMs / DAY_MS) * DAY_MS
  const offsetAt = (atMs: number): number =>
    Date.parse(`${localText(atMs, timeZone).replace(' ', 'T')}Z`) - Math.floor(atMs / SECOND_MS) * SECOND_MS
  const offsetMs = offsetAt(fromMs)
  const found = []
  let lastDay = ''
  for (
    let localMs = Math.ceil((fromMs + offsetMs) / stepMs) * stepMs;
    localMs - offsetMs <= toMs;
    localMs += stepMs
  ) {
    // Days keep to midnight across a change of daylight saving.
    const atMs = localMs - (stepMs >= DAY_MS ? offsetAt(localMs - offsetMs) : offsetMs)
    const [day = '', clock = ''] = localText(atMs, timeZone).split(' ')
    const time = clock.slice(0, stepMs < MINUTE_MS ? 8 : 5)
    found.push({ atMs, lines: stepMs >= DAY_MS ? [day] : [time, day === lastDay ? '' : day] })
    lastDay = day
  }
  return found
}

/** The highest gust of each bucket as a column, so that nothing is drawn where there was no reading. */
export function windChart(
  view: HistoryView,
  plan: Plan,
  peak: Gust | null,
  { units, timeZone }: Locale,
): Markup {
  const { fromMs, toMs, bucketMs, points, means = [], gaps, marks } = view
  const topMph = 1.12 * Math.max(peak?.gustMph ?? 0, lastLimitMph(plan))
  const x = (atMs: number): number =>
    round(LEFT + (RIGHT - LEFT) * Math.min(1, Math.max(0, (atMs - fromMs) / Math.max(1, toMs - fromMs))), 1)
  const y = (mph: number): number => round(BOTTOM - ((BOTTOM - TOP) * mph) / topMph, 1)

  const shown = fromMph(topMph, units.speed)
  const step = [2, 5, 10, 20, 50].find((each) => shown / each <= 8) ?? 100
  const levels = Array.from({ length: Math.floor(shown / step) + 1 }, (_, i) => i * step)
  const meanLine = means.map(([atMs, mph], i) => {
    const joined = atMs - (means[i - 1]?.[0] ?? -Infinity) <= 2 * Math.max(bucketMs, MINUTE_MS)
    return `${joined ? 'L' : 'M'}${x(atMs)} ${y(mph)}h0`
  })
  const runs: (typeof points)[] = []
  for (const point of points) {
    const run = runs.at(-1)
    if (run && point[0] - (run.at(-1)?.[0] ?? 0) <= bucketMs) run.push(point)
    else runs.push([point])
  }
  const trace = runs.map((run) => {
    const tops = run.map(([atMs, mph]) => `V${y(mph)}H${x(atMs + bucketMs)}`).join('')
    return `M${x(run[0]?.[0] ?? 0)} ${BOTTOM}${tops}V${BOTTOM}`
  })
  const inView = marks.filter(({ atMs }) => atMs >= fromMs && atMs <= toMs)
  const peakLeft = peak && x(peak.atMs) > (LEFT + RIGHT) / 2

  return markup`<figure><svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="Chart of the highest gusts">
<text x="0" y="9">${units.speed}</text><text x="${WIDTH}" y="9" text-anchor="end">limit</text>
${levels.map((level) => markup`<text x="${LEFT - 6}" y="${y(toMph(level, units.speed)) + 3}" text-anchor="end">${level}</text>`)}
${longest(gaps, MAX_ROWS).map((gap) => markup`<rect class="gap" x="${x(gap.fromMs)}" y="${TOP}" width="${round(Math.max(0.8, x(gap.toMs) - x(gap.fromMs)), 1)}" height="${BOTTOM - TOP}"/>`)}
<path class="trace" d="${trace.join('')}"/>
${means.length > 0 && markup`<path class="mean" d="${meanLine.join('')}"/>`}
${limitLines(plan).map(({ stage, mph, limit, isMean }) => markup`<path class="${isMean ? 'mean-limit' : 'limit'} ${stage}" d="M${LEFT} ${y(mph)}H${RIGHT}"/>${!isMean ? markup`<text x="${RIGHT + 5}" y="${y(mph) + 3}">${speedFigure(limit, units)}</text>` : markup`<text x="${LEFT + 4}" y="${y(mph) + 10}">mean limit ${speedFigure(limit, units)}</text>`}`)}
<path class="axis" d="M${LEFT} ${TOP}V${BOTTOM}H${RIGHT}"/>
${ticks(view, timeZone).map(({ atMs, lines }) => markup`<path class="axis" d="M${x(atMs)} ${BOTTOM}v4"/>${lines.map((line, i) => markup`<text x="${x(atMs)}" y="${BOTTOM + 16 + 12 * i}" text-anchor="middle">${line}</text>`)}`)}
${inView.map(({ atMs, kind, stage, text }) =>
  kind === 'order'
    ? markup`<path class="order ${stage}" d="M${x(atMs)} ${TOP + 2}l-4 -8h8z"><title>${text}</title></path>`
    : markup`<path class="action" d="M${x(atMs)} ${BOTTOM - 9}l-4.5 9h9z"><title>${text}</title></path>`,
)}
${peak && markup`<circle cx="${x(peak.atMs)}" cy="${y(peak.gustMph)}" r="2.5"/><text class="peak" x="${x(peak.atMs) + (peakLeft ? -6 : 6)}" y="${y(peak.gustMph) - 2}" text-anchor="${peakLeft ? 'end' : 'start'}">${gustText(peak.gustMph, units)}</text>`}
</svg><figcaption>The highest gust of each ${lengthText(bucketMs)}, never an average.${means.length > 0 && ' The heavy line is the mean.'} ▼ order &nbsp; △ confirmation or all-clear &nbsp; <i class="key"></i> no data</figcaption></figure>`
}
