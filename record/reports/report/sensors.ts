import { gustText, heightText } from '../../../core/display.ts'
import { SLOW_MS } from '../../../core/gust.ts'
import { markup } from '../../../core/markup.ts'
import { likelyUnderRead } from '../../../core/monitor/warnings.ts'
import { SECOND_MS } from '../../../core/time.ts'
import { round } from '../../../core/units.ts'
import { beforePeriod, inPeriod } from '../period.ts'
import type { SensorTotals } from './figures.ts'
import { flagged, lengthText, noted, table, type Cell, type Context, type Section } from './parts.ts'

const MAX_WARNINGS = 8

function rateText(intervalMs: number): string {
  return intervalMs < SECOND_MS
    ? `${round(SECOND_MS / intervalMs, 1)} a second`
    : `every ${lengthText(intervalMs)}`
}

export function sensorsSection(context: Context, sensors: SensorTotals[]): Section {
  const { setup, period, units } = context
  const findings: string[] = []
  const rows = sensors.map(({ sensor, readings, late, peak }): Cell[] => {
    const name = sensor.name ?? sensor.id
    const all = setup.qualityOf(sensor.id)
    const known = [
      ...all.filter((event) => beforePeriod(period, event)).slice(-1),
      ...all.filter((event) => inPeriod(period, event)),
    ]
    const intervalMs = setup.intervalMs(sensor, period.toMs)
    const slowMs = (known.length > 0 ? known : [{ intervalMs, basis: null }])
      .filter(({ basis }) => basis !== 'gust' && basis !== 'peak')
      .reduce((slowest, each) => Math.max(slowest, each.intervalMs ?? 0), 0)
    const factor = sensor.gustFactor === 1 ? '' : ` Its readings are multiplied by ${sensor.gustFactor} here.`
    const low = `Reporting ${rateText(slowMs)}, it likely reads about ${Math.round(100 * likelyUnderRead(slowMs))}% low.${factor}`

    let quality: Cell = `Gives a 3-second gust.${factor}`
    if (slowMs > SLOW_MS) {
      quality = markup`${flagged('Cannot give a 3-second gust.')} ${low}`
      findings.push(`Sensor ${name} cannot give a 3-second gust. ${low}`)
    } else if (intervalMs === 0) quality = `Its rate was not measured.${factor}`
    else if (known.some(({ basis }) => basis === 'peak'))
      quality = `Gives the peak of each interval.${factor}`
    if (readings === 0) findings.push(`Sensor ${name} gave no readings.`)

    const warnings = [...new Set(known.flatMap((event) => event.warnings))].filter(
      (warning) => !(slowMs > SLOW_MS && warning.includes('cannot give a 3-second gust')),
    )
    const more =
      warnings.length > MAX_WARNINGS ? [`And ${warnings.length - MAX_WARNINGS} more warnings.`] : []
    const place = [
      sensor.heightFt !== null && `${heightText(sensor.heightFt, units)} up`,
      sensor.distanceFt !== null && `${heightText(sensor.distanceFt, units)} away`,
    ]
    return [
      noted(name, place.filter(Boolean).join(', ')),
      noted(readings.toLocaleString('en-US'), late > 0 && `${late.toLocaleString('en-US')} came late`),
      intervalMs > 0 && markup`<nobr>${rateText(intervalMs)}</nobr>`,
      peak && markup`<nobr>${gustText(peak.gustMph, units)}</nobr>`,
      markup`${quality}${[...warnings.slice(0, MAX_WARNINGS), ...more].map((warning) => noted('', warning))}`,
    ]
  })
  return {
    findings,
    body: markup`<h3>Sensors</h3>${table(['Sensor', 'Readings', 'Rate', 'Peak', 'Quality'], rows)}`,
  }
}
