import { MINUTE_MS } from '../core/time.ts'
import { rounded } from '../core/weather/geometry.ts'
import { AVIATION_CREDIT, aviationUrl, readMetars } from './airport.ts'
import type { Answer, Feed } from './feed.ts'
import { REPORT_CURRENT_MS } from './observed.ts'
import type { ForecastSettings } from './settings.ts'

const nothingFrom = (stations: string[]): string => `No current wind report from ${stations.join(', ')}.`

function read(
  body: unknown,
  nowMs: number,
  last: Answer | undefined,
  site: ForecastSettings,
  ids: string[],
): Answer {
  const reports = readMetars(body, nowMs, site)
  const neighbours = ids.flatMap((station) => {
    const before = last?.neighbours?.find((each) => each.station === station)
    const fresh = reports.filter((report) => report.station === station)
    // What was heard before is kept, so a stale reply takes nothing away. A corrected report replaces its first form.
    const byTime = new Map([...(before?.gusts ?? []), ...fresh].map(({ atMs, gustMph }) => [atMs, gustMph]))
    const gusts = [...byTime].flatMap(([atMs, gustMph]) =>
      gustMph !== null && nowMs - atMs < REPORT_CURRENT_MS ? { atMs, gustMph } : [],
    )
    const at = fresh[0] ? rounded(fresh[0].at) : before?.at
    return at ? { station, at, gusts } : []
  })
  const silent = ids.filter(
    (id) => !neighbours.some(({ station, gusts }) => station === id && gusts.length > 0),
  )
  return { neighbours, flaw: silent.length > 0 ? nothingFrom(silent) : undefined }
}

export function neighbourFeeds(settings: ForecastSettings): Feed[] {
  const ids = [...new Set(settings.neighbours?.map((id) => id.toUpperCase()))]
  if (ids.length === 0) return []
  return [
    {
      id: 'neighbours',
      name: 'Neighbours',
      credit: AVIATION_CREDIT,
      everyMs: 2 * MINUTE_MS,
      url: () => aviationUrl(settings.urls, 'metar', { ids: ids.join(), hours: '2' }),
      read: (body, nowMs, last) => read(body, nowMs, last, settings, ids),
      refused: (status) => (status === 204 ? nothingFrom(ids) : undefined),
    },
  ]
}
