import { messageOf } from '../core/errors.ts'
import { parseQuantity } from '../core/quantity.ts'
import { DAY_MS } from '../core/time.ts'
import { parseSpeedUnit } from '../core/units.ts'
import { DATE_ORDERS, OptionError, type LogOptions } from './types.ts'

function parseInterval(text: string): number {
  try {
    const intervalMs = parseQuantity(text, 'duration')
    if (intervalMs >= 1 && intervalMs <= DAY_MS) return intervalMs
    throw new Error('expected from 1 ms to 24 h')
  } catch (error) {
    throw new OptionError('interval', `--interval: ${messageOf(error)}.`)
  }
}

/** Reads options as written on a command line or in a query, each under the name of its flag. A blank is not given. */
export function parseLogOptions(written: Partial<Record<OptionError['option'], unknown>>): LogOptions {
  const given = (option: OptionError['option']): string | undefined =>
    String(written[option] ?? '').trim() || undefined
  const [unitText, orderText, intervalText] = [given('unit'), given('date-order'), given('interval')]
  const unit = unitText === undefined ? undefined : parseSpeedUnit(unitText)
  if (unitText && !unit)
    throw new OptionError('unit', `--unit: expected mph, km/h, m/s, kt, ft/s or ft/min, not "${unitText}".`)
  const dateOrder = DATE_ORDERS.find((order) => order === orderText?.toLowerCase())
  if (orderText && !dateOrder)
    throw new OptionError('date-order', `--date-order: expected dmy, mdy or ymd, not "${orderText}".`)
  const [holdsText, scaleText] = [given('holds'), given('scale')]
  const holds = (['gust', 'mean'] as const).find((each) => each === holdsText?.toLowerCase())
  if (holdsText && !holds)
    throw new OptionError('holds', `--holds: expected gust or mean, not "${holdsText}".`)
  const scale = scaleText === undefined ? undefined : Number(scaleText.replace(',', '.'))
  if (scale !== undefined && !(scale >= 0.001 && scale <= 1000))
    throw new OptionError('scale', `--scale: expected a number from 0.001 to 1000, not "${scaleText}".`)
  return {
    unit,
    holds,
    scale,
    time: given('time'),
    column: given('column'),
    zone: given('zone'),
    dateOrder,
    intervalMs: intervalText === undefined ? undefined : parseInterval(intervalText),
    sensor: given('sensor'),
    protocol: given('protocol'),
  }
}
