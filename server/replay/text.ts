// A replay in words.
import { count, durationText, gustText, heightText } from '../../core/display.ts'
import type { Log, LogDescription } from '../../core/log.ts'
import { quantile } from '../../core/quantile.ts'
import type { SiteDescription } from '../../core/site-description.ts'
import { DAY_MS, SECOND_MS } from '../../core/time.ts'
import { parseSpeedUnit, round } from '../../core/units.ts'
import { highestScale } from '../../record/reports/setup.ts'
import type { ReplaySummary, StepChange } from './summary.ts'

const BASES = {
  gust: 'as 3-second gusts',
  peak: 'each the peak of its interval',
  mean: 'each a mean',
  spot: 'each a spot sample',
}

const spanText = (seconds: number): string => durationText(seconds * SECOND_MS)

/** How a log was read, as `Label: fact`, and then any choices that were made. */
export function logNotes({ description, readings, skipped, lines, notes }: Log): string[] {
  const { format, columns, unusedColumns = [], unit, zone, intervalMs, basis } = description
  const used = Object.entries(columns).flatMap(([role, name]) => (name ? `${role} "${name}"` : []))
  const interval =
    intervalMs &&
    (intervalMs < 10 * SECOND_MS ? `${round(intervalMs / SECOND_MS, 3)} s` : durationText(intervalMs))
  const reasons = skipped.map(
    ({ reason, rows, firstLine }) =>
      `${count(rows, 'row')}, ${reason} (${rows > 1 ? 'first at ' : ''}line ${firstLine})`,
  )
  return [
    `Format: ${format}`,
    `Columns: ${used.join(', ')}`,
    ...(unusedColumns.length > 0 ? [`Unused: ${unusedColumns.map((name) => `"${name}"`).join(', ')}`] : []),
    `Unit: ${unit}`,
    `Zone: ${zone}`,
    `Interval: ${interval ?? 'unknown'}`,
    `Readings: ${readings.toLocaleString('en')}, ${BASES[basis]}`,
    `Skipped: ${reasons.join('; ') || 'none'}`,
    `Lines: ${lines.total} in all: ${lines.read} read, ${lines.skipped} skipped, ${lines.other > 0 ? `${lines.other} of other sensors or quantities, ` : ''}${lines.headings} of headings, remarks or blanks`,
    ...notes,
  ]
}

/** Only hwap's own export says which of the site's sensors it is from. */
export function unscaledWarnings({ description }: Log, site: SiteDescription): string[] {
  if (description.format === 'hwap export') return []
  const replayed = { ...site, structures: site.structures.slice(0, 1) }
  return site.sensors.flatMap((sensor) => {
    const scale = highestScale(replayed, sensor)
    return scale === 1
      ? []
      : `The log is not scaled for height. If it is from "${sensor.name ?? sensor.id}", which stands low, the monitor would multiply its wind by ${scale}.`
  })
}

function timeText(iso: string, { hasClock, firstMs }: LogDescription): string {
  if (hasClock) return iso.slice(0, 19).replace('T', ' ')
  const atMs = Date.parse(iso)
  const days = Math.floor(atMs / DAY_MS) - Math.floor(firstMs / DAY_MS)
  return `${days > 0 ? `day ${days + 1} ` : ''}${new Date(atMs).toISOString().slice(11, 19)}`
}

function remarkOn({ worse, warnedS, assumed }: StepChange, index: number): string {
  if (index === 0) return 'start of the log'
  if (worse) return warnedS ? `warned ${spanText(warnedS)} before` : 'no warning'
  return assumed.length > 0 ? `eased: ${assumed.join(' and ')} assumed` : 'eased'
}

function columns(rows: string[][]): string[] {
  const widths = rows.reduce<number[]>(
    (most, row) => row.map((cell, i) => Math.max(cell.length, most[i] ?? 0)),
    [],
  )
  return rows.map((row) => `  ${row.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join('  ')}`.trimEnd())
}

function timeline({ changes, gaps, log, units }: ReplaySummary): string[] {
  const entries = [
    ...changes.map((change, i) => ({
      time: change.time,
      cells: [
        `${change.meanMph === undefined ? '' : 'mean '}${gustText(change.meanMph ?? change.gustMph, units)}`.padStart(
          9,
        ),
        change.order,
        remarkOn(change, i),
      ],
    })),
    ...gaps.map(({ time, durationS }) => ({
      time,
      cells: ['', 'no wind data', `for ${spanText(durationS)}`],
    })),
  ].sort((a, b) => Date.parse(a.time) - Date.parse(b.time))
  return columns(entries.map(({ time, cells }) => [timeText(time, log), ...cells]))
}

function warningRecord(changes: StepChange[]): string {
  const crossings = changes.filter(({ worse }) => worse)
  const leadsS = crossings.flatMap(({ warnedS }) => warnedS || [])
  const medianS = quantile(leadsS, 0.5)
  if (crossings.length === 0) return 'nothing to warn of: the order never went up'
  const typical = medianS ? `, ${leadsS.length > 1 ? 'typically ' : ''}${spanText(medianS)} ahead` : ''
  return `came before ${leadsS.length} of ${count(crossings.length, 'crossing')}${typical}`
}

/** The timeline and then the summary, which is what stays on the screen after a long log. */
export function summaryLines(summary: ReplaySummary): string[] {
  const { log, peakGustMph, peakAt, highestStage, lowestHeightFt, changes, orders, units, cost, messages } =
    summary
  const unit = parseSpeedUnit(log.unit) ?? 'mph'
  const asLogged = unit === units.speed ? '' : ` (${summary.peakAsLogged.toFixed(1)} ${unit})`
  const assumption = changes.some(({ assumed }) => assumed.length > 0)
    ? ['  Nobody is there in a replay, so each all-clear is assumed as soon as the rules allow it.']
    : []
  return [
    `Timeline for ${summary.structure}`,
    ...timeline(summary),
    ...assumption,
    '',
    'Time under each order',
    ...columns(orders.map(({ order, durationS }) => [order, spanText(durationS)])),
    '',
    'What the plan would have cost',
    ...columns([
      ['Orders to lower or stop', String(cost.orders)],
      ['Lowered', spanText(60 * cost.loweredMin)],
      ['Stopped', spanText(60 * cost.stoppedMin)],
      ['Messages', `${messages.length}, to a first recipient who answers in 30 s and acts in 3 min`],
    ]),
    '',
    'Summary',
    ...columns([
      ['Peak gust', `${gustText(peakGustMph, units)}${asLogged} at ${timeText(peakAt, log)}`],
      ['Highest stage', highestStage],
      ...(lowestHeightFt === null ? [] : [['Lowest height', heightText(lowestHeightFt, units)]]),
      ['Early warning', warningRecord(changes)],
    ]),
  ]
}
