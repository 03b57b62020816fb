import { DateTime } from 'luxon'
import { InputError } from '../../core/errors.ts'
import { MINUTE_MS, SECOND_MS } from '../../core/time.ts'
import { fromMph, round } from '../../core/units.ts'
import { minuteOf } from '../store/batch.ts'
import { PER_MPH } from '../store/readings.ts'
import type { Row } from '../store/types.ts'
import { inPeriod, type Period } from './period.ts'
import { loggedOf, type Logged, type Reader } from './reader.ts'
import { highestScale, Setup } from './setup.ts'
import { SpanSet } from './spans.ts'

const CHUNK_CHARACTERS = 65_536
/** Readings are put in order a window at a time: about this many sensor-minutes of them. */
const WINDOW = 30

/** Quoted where it must be, and with an apostrophe ahead of anything that a spreadsheet would run as a formula. */
function textCell(text: string): string {
  const inert = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(text) ? `'${text}` : text
  // Where the list separator is a semicolon or a tab, a formula could also begin after one of those.
  const whole = inert.replace(/([;\t]\s*)([=+\-@])/g, "$1'$2")
  return /[",;\t\r\n]/.test(whole) ? `"${whole.replaceAll('"', '""')}"` : whole
}

export interface CsvOptions {
  sensorId?: string
  /** In the site's unit and time zone, and not in mph and UTC. */
  local?: boolean
}

const UNIT_NAMES = { mph: 'mph', 'km/h': 'kmh', 'm/s': 'mps', kt: 'kt' }

/** A second's time, in the parts that go before and after its milliseconds. */
function secondText(startMs: number, timeZone: string | null): [string, string] {
  if (timeZone === null) return [new Date(startMs).toISOString().slice(0, -4), 'Z']
  const time = DateTime.fromMillis(startMs, { zone: timeZone })
  return [time.toFormat('yyyy-MM-dd HH:mm:ss.'), time.toFormat('ZZ')]
}

/** Each second's readings in turn. The store keeps them in order of arrival, which a backlog or a clock can upset. */
async function* inTimeOrder(reader: Reader, period: Period, sensorId?: string): AsyncGenerator<Row[]> {
  const { db, head } = reader
  const sensorIds = sensorId === undefined ? reader.sensorIds() : [sensorId]
  const names = JSON.stringify(sensorIds)
  const chosen = 'FROM sensors s WHERE name IN (SELECT value FROM json_each(?))'
  const nextSql = `SELECT min((SELECT min(minute) FROM minutes WHERE sensor = s.id AND minute >= ?)) ${chosen}`
  const idsSql = `SELECT min(first_id), max(last_id) FROM minutes
    WHERE sensor IN (SELECT id ${chosen}) AND minute BETWEEN ? AND ? AND first_id <= ? GROUP BY first_id / 1000`
  const batch = await reader.unsealedBatch()
  const unsealed = sensorIds.flatMap((id) => batch.summaries(id))
  const nextMinute = (least: number): number =>
    unsealed.reduce(
      (next, { minute }) => (minute >= least ? Math.min(next, minute) : next),
      db.scalar<number | null>(nextSql, least, names) ?? Infinity,
    )

  const minutes = Math.ceil(WINDOW / Math.max(1, sensorIds.length))
  let first = nextMinute(minuteOf(period.fromMs))
  for (; first <= minuteOf(period.toMs); first = nextMinute(first + minutes)) {
    const last = first + minutes - 1
    const runsOfIds = new SpanSet()
    for (const { firstId, lastId } of [
      ...db.rows<{ firstId: number; lastId: number }>(
        ['firstId', 'lastId'],
        idsSql,
        names,
        first,
        last,
        head.sealedId,
      ),
      ...unsealed.filter(({ minute }) => minute >= first && minute <= last),
    ])
      runsOfIds.add(firstId, lastId + 1)

    const fromMs = Math.max(period.fromMs, first * MINUTE_MS)
    const window = { fromMs, toMs: Math.min(period.toMs, (last + 1) * MINUTE_MS - 1) }
    const seconds: (Row[] | undefined)[] = []
    for (const ids of runsOfIds.merged())
      for await (const page of reader.readings(ids.fromMs, ids.toMs - 1, window, sensorId))
        for (const row of page) (seconds[Math.floor(row[2] / SECOND_MS) - first * 60] ??= []).push(row)
    let ordered: Row[] = []
    for (const second of seconds) {
      for (const row of second?.sort((a, b) => a[2] - b[2]) ?? []) ordered.push(row)
      if (ordered.length < 1000) continue
      yield ordered
      ordered = []
    }
    yield ordered
  }
}

export async function* readingsCsv(
  reader: Reader,
  period: Period,
  { sensorId, local }: CsvOptions,
): AsyncGenerator<string> {
  const setup = new Setup(await reader.events(['site']), period)
  const [unit, timeZone] = local
    ? [setup.locale.units.speed, setup.locale.timeZone]
    : (['mph', null] as const)
  const figure = (stored: number): number =>
    unit === 'mph' ? stored / PER_MPH : round(fromMph(stored / PER_MPH, unit), unit === 'km/h' ? 1 : 2)
  const eras = setup.eras.map(({ fromMs, site }) => ({
    fromMs,
    factors: new Map(site.sensors.map(({ id, gustFactor }) => [id, gustFactor])),
    scales: new Map(site.sensors.map((sensor) => [sensor.id, highestScale(site, sensor)])),
  }))
  const isScaled = eras.some(({ scales }) => Math.max(...scales.values()) > 1)
  const known = (id: string): boolean =>
    reader.sensorIds().includes(id) || eras.some(({ factors }) => factors.has(id))
  if (sensorId !== undefined && !known(sensorId))
    throw new InputError(`The record has no sensor "${sensorId}".`)

  const cells = new Map(reader.sensorIds().map((id) => [id, textCell(id)]))
  let text = `time,sensor,gust_${UNIT_NAMES[unit]},speed_${UNIT_NAMES[unit]},direction_deg,late,gust_factor${isScaled ? ',height_scale' : ''}\n`
  let second = { startMs: -Infinity, text: ['', ''] }
  for await (const page of inTimeOrder(reader, period, sensorId)) {
    for (const [, id, atMs, gust, speed, directionDeg, late] of page) {
      if (atMs - second.startMs >= SECOND_MS) {
        const startMs = Math.floor(atMs / SECOND_MS) * SECOND_MS
        second = { startMs, text: secondText(startMs, timeZone) }
      }
      const time = second.text.join(String(atMs - second.startMs).padStart(3, '0'))
      const era = eras.findLast(({ fromMs }) => fromMs <= atMs)
      const factor = era?.factors.get(id) ?? 1
      const scale = isScaled ? `,${era?.scales.get(id) ?? 1}` : ''
      text += `${time},${cells.get(id)},${figure(gust)},${speed === null ? '' : figure(speed)},${directionDeg ?? ''},${late},${factor}${scale}\n`
    }
    await reader.pause()
    if (text.length < CHUNK_CHARACTERS) continue
    yield text
    text = ''
  }
  if (text) yield text
}

function eventLine(event: Logged, hash: string, timeZone: string | null): string {
  const { entryId, atMs, type, structureId, by, ...details } = event as Logged & Record<string, unknown>
  const text = ['text', 'what', 'note', 'reason', 'detail', 'name'].map((key) => details[key]).find(Boolean)
  const cells = [type, structureId, by, text, JSON.stringify(details)].map((cell) =>
    textCell(String(cell ?? '')),
  )
  const ms = atMs % SECOND_MS
  const time = secondText(atMs - ms, timeZone).join(String(ms).padStart(3, '0'))
  return `${time},${entryId},${cells.join()},${hash}\n`
}

/** In the journal's order, which is the order in which things happened whatever the clock said. */
export async function* eventsCsv(
  reader: Reader,
  period: Period,
  { local }: CsvOptions,
): AsyncGenerator<string> {
  const timeZone = local ? new Setup(await reader.events(['site']), period).locale.timeZone : null
  yield 'time,entry,type,structure,by,text,details,hash\n'
  for await (const page of reader.journal()) {
    const wanted = page.filter(
      ({ id, atMs, type }) => type !== 'seal' && inPeriod(period, { entryId: id, atMs }),
    )
    if (wanted.length > 0)
      yield wanted.map((entry) => eventLine(loggedOf(entry), entry.hash, timeZone)).join('')
  }
}
