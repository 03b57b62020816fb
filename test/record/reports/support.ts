import { onTestFinished } from 'vitest'
import { US_UNITS } from '../../../core/display.ts'
import { loadStructure } from '../../../system/structure-file.ts'
import { openRecord } from '../../../record/reports/index.ts'
import { sensor } from '../../core/monitor/rig.ts'
import { opened, reading, T0 } from '../store/support.ts'

export { sensor }

export function siteOf({ sensors = [sensor()], structure = loadStructure(), ...more } = {}) {
  return {
    id: 'site',
    name: 'Riverside Park',
    timeZone: 'America/Chicago',
    units: US_UNITS,
    holdMs: 1_800_000,
    loweringMs: 300_000,
    bindingOutlook: false,
    sensors,
    structures: [{ id: 'screen', sensorIds: sensors.map(({ id }) => id), structure }],
    ...more,
  }
}

/** A store with a site in it, and a reader beside it. Times are seconds after T0. */
export function recording(site = siteOf()) {
  const { store, dir, clock } = opened()
  const record = openRecord(dir, clock)
  onTestFinished(() => record.close())
  const at = (s: number) => clock.advance(T0 + s * 1000 - clock().wallMs)
  const log = (s: number, event) => {
    at(s)
    store.addEvent({ atMs: T0 + s * 1000, ...event })
    store.flush()
  }
  /** Readings from one time up to, but not at, another. */
  const blow = (fromS: number, toS: number, mph: number, { everyS = 0.25, ...more } = {}) => {
    for (let s = fromS; s < toS; s += everyS) store.addReading(reading(s * 1000, mph, more))
    at(Math.max(toS - everyS, (clock().wallMs - T0) / 1000))
    store.flush()
  }
  const order = (s: number, alertId, stage, requiredHeightFt, gustMph, worse = true) => {
    log(s, {
      type: 'step',
      structureId: 'screen',
      stage,
      requiredHeightFt,
      gustMph,
      cause: 'measured',
      worse,
    })
    if (worse) alert(s, alertId, 'raised')
  }
  const alert = (s: number, alertId, change, more = {}) =>
    log(s, {
      type: 'alert',
      change,
      alertId,
      kind: 'order',
      stage: 'lower',
      structureId: 'screen',
      text: `Order ${alertId}`,
      ...more,
    })
  const confirm = (s: number, position) =>
    log(s, { type: 'height', structureId: 'screen', position, by: 'Rigger' })
  log(0, { type: 'site', sha256: 'ab'.repeat(32), site })
  return { store, dir, clock, record, log, blow, order, alert, confirm }
}

/** Ten minutes: 35 mph with the screen still at 30 ft, then 45 mph with it at 12 ft, and a gap. */
export function storm() {
  const made = recording()
  const { log, blow, order, alert, confirm } = made
  log(0, {
    type: 'event-started',
    name: 'Summer Fair',
    responsible: 'Production manager',
    by: 'Production manager',
  })
  blow(0, 100, 10)
  order(100, '1', 'lower', 25, 35)
  blow(100, 110, 35)
  alert(112, '1', 'acknowledged', { by: 'Stage manager' })
  blow(110, 195, 15)
  confirm(195, 12)
  blow(195, 300, 15)
  order(300, '2', 'lower', 12, 45)
  blow(300, 303, 45)
  blow(303, 400, 12)
  blow(460, 600, 12)
  log(600, { type: 'event-ended', name: 'Summer Fair', by: 'Production manager' })
  return made
}

/** A page's words, with a bar between cells. */
export const wordsOf = (html: string) =>
  html
    .replace(/<style>.*?<\/style>|<svg.*?<\/svg>/gs, '')
    .replace(/<\/t[dh]>/g, ' | ')
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ')
