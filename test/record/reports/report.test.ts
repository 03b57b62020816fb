import { describe, expect, it } from 'vitest'
import { query, T0 } from '../store/support.ts'
import { recording, sensor, siteOf, storm, wordsOf } from './support.ts'

const structureId = 'screen'
const started = (name: string) => ({
  type: 'event-started',
  name,
  responsible: 'Production manager',
  by: 'Promoter',
})

describe('the event report', () => {
  it('gives the peak, the lowest factor, the time above a rating and the gaps', async () => {
    const words = wordsOf(await storm().record.report())
    expect(words).toContain('2026-06-13 14:00:00 to 2026-06-13 14:10:00')
    expect(words).toContain('Peak gust 45.0 mph 2026-06-13 14:05:00')
    // The engineer's 1.76 at 30 ft and 30 mph, times (30/35)².
    expect(words).toContain('Lowest factor of safety 1.29 overturning, at 30 ft (assumed)')
    expect(words).toContain('Time above a rating 10 s')
    expect(words).toContain('at 12 ft | 45 mph | 45.0 mph | 3.26 | none')
    expect(words).toContain('over 30 mph | LOWER SCREEN TO 25 FT | 13 s')
    expect(words).toContain('2026-06-13 14:06:39 | 2026-06-13 14:07:40 | 1 min')
    expect(words).toContain('tower | 2,160')
    expect(words).not.toMatch(/\bsafe\b/i)
  })

  it('says who acknowledged each order and how long the screen took', async () => {
    const words = wordsOf(await storm().record.report())
    expect(words).toContain(
      '25 FT gust 35.0 mph | Stage manager after 12 s | after 1 min 35 s at 12 ft, by Rigger',
    )
    expect(words).toContain('12 FT gust 45.0 mph | No | no lowering needed')
    expect(words).toContain('1 order was never acknowledged.')
  })

  it('credits no confirmation that is too high, or that comes once the order has eased', async () => {
    const { record, order, confirm } = recording()
    order(10, '1', 'lower', 20, 38)
    confirm(20, 25)
    order(2000, '', 'normal', 30, 9, false)
    confirm(3000, 12)
    expect(wordsOf(await record.report())).toContain('20 FT gust 38.0 mph | No | Not confirmed')
  })

  it('notes on its first page an alert that is no order and that nobody answered', async () => {
    const { record, alert } = recording()
    alert(10, '1', 'raised', { kind: 'hold' })
    alert(20, '2', 'raised', { kind: 'hold' })
    alert(30, '2', 'acknowledged', { kind: 'hold', by: 'Rigger' })
    expect(wordsOf(await record.report())).toContain('Apart from orders, 1 alert went unacknowledged.')
  })

  it('takes the screen to be at its tallest again after a restore', async () => {
    const { record, log, blow, order, confirm } = recording()
    confirm(10, 12)
    log(20, { type: 'record-restored' })
    order(30, '1', 'lower', 25, 35)
    blow(30, 40, 35)
    const words = wordsOf(await record.report())
    expect(words).toContain('Lowest factor of safety 1.29 overturning, at 30 ft (assumed)')
    expect(words).toContain('25 FT gust 35.0 mph | No | Not confirmed')
  })

  it('reports an earlier event by name, with what it inherited and nothing from after it', async () => {
    const { record, log, blow } = storm()
    log(700, started('Autumn Gala'))
    blow(700, 710, 20)
    const latest = wordsOf(await record.report())
    expect(latest).toMatch(/Autumn Gala.*not yet ended.*Peak gust 20\.0 mph/)
    expect(latest).toContain('in force at the start | LOWER SCREEN TO 12 FT')
    const earlier = wordsOf(await record.report({ event: 'summer fair' }))
    expect(earlier).toContain('Peak gust 45.0 mph')
    expect(earlier).not.toContain('Autumn Gala')
  })

  it('marks a sensor that cannot give a 3-second gust, and counts its whole interval', async () => {
    const { record, log, blow } = recording()
    log(0, {
      type: 'sensor',
      sensorId: 'tower',
      intervalMs: 60_000,
      basis: 'mean',
      warnings: ['It may be stuck.'],
    })
    blow(0, 300, 10, { everyS: 60 })
    blow(300, 420, 31, { everyS: 60 })
    const words = wordsOf(await record.report())
    // Durst: 1.25 for a minute's mean against 1.52 for 3 seconds.
    expect(words).toMatch(
      /Cannot give a 3-second gust\. Reporting every 1 min, it likely reads about 18% low\. It may be stuck/,
    )
    expect(words).toContain('Time above a rating 2 min')
  })

  it('lists the paperwork, holds, decisions and deliveries', async () => {
    const { record, log, alert } = recording()
    const day = 86_400
    const check = { checkId: 'bases', label: 'Bases level', by: 'Rigger' }
    const delivery = { type: 'delivery', alertId: '7', recipient: 'Promoter', channel: 'sms', detail: '' }
    log(0, started('Fair'))
    log(1, {
      type: 'checklist',
      itemId: 'meeting',
      label: 'Meeting held',
      note: 'In the cabin',
      by: 'Promoter',
    })
    log(60, { ...check, type: 'check', day: '2026-06-13', passed: false, note: 'Sunk' })
    log(70, { type: 'handover', from: 'Production manager', to: 'Site manager', by: 'Promoter' })
    log(100, { type: 'hold', kind: 'lightning', reason: '', by: 'Rigger' })
    log(400, { type: 'hold', kind: 'lightning', reason: '', by: 'Rigger' })
    for (const distanceKm of [20, 8, 12])
      log(420, { type: 'lightning', sensorId: 'tower', distanceKm, struckAtMs: 0 })
    log(2200, { type: 'hold-ended', kind: 'lightning', note: '' })
    log(2300, { type: 'declared', structureId, gustMph: 38, untilMs: T0 + 3_600_000, by: 'Site manager' })
    log(2400, {
      type: 'set-aside',
      structureId,
      sensorId: 'tower',
      gustMph: 80,
      note: 'Bird',
      by: 'Site manager',
    })
    alert(2500, '7', 'raised', { kind: 'no-data', text: 'NO WIND DATA' })
    for (const outcome of ['retrying', 'failed']) log(2501, { ...delivery, outcome })
    log(2 * day, { ...check, type: 'check-overdue', day: '2026-06-15' })
    log(2 * day + 60, { ...check, type: 'check', day: '2026-06-15', passed: true, note: '' })
    const words = wordsOf(await record.report())
    for (const expected of [
      'Responsible Production manager, then Site manager',
      'Meeting held In the cabin | 2026-06-13 14:00:01 | Promoter',
      '7 items of the opening checklist went unticked',
      'Failed 14:01 Rigger: Sunk',
      '2026-06-14 | Missed | Missed | Missed',
      '2 done (1 late, 1 failed), 3 missed',
      '3 strikes | 5 mi away at 14:07 sensor tower',
      'Lightning, called 2 times | Rigger | after 35 min',
      'Planned for a gust of 38.0 mph, until 2026-06-13 15:00:00',
      '80.0 mph from sensor tower set aside Bird',
      'Promoter | sms | 0 | 1 | 1 | 0',
      'NO WIND DATA | Promoter (sms): failed',
    ])
      expect(words).toContain(expected)
  })

  it('calls a sensor by the name that it had at the time', async () => {
    const named = (name: string) => siteOf({ sensors: [sensor('tower', { name })] })
    const { record, log } = recording(named('Delay tower'))
    const gust = { structureId, sensorId: 'tower', gustMph: 80 }
    log(10, { type: 'spike', ...gust })
    log(20, { type: 'set-aside', ...gust, note: 'Bird', by: 'Rigger' })
    log(30, { type: 'site', sha256: 'cd'.repeat(32), site: named('Roof') })
    log(40, { type: 'lightning', sensorId: 'tower', distanceKm: 8, struckAtMs: 0 })
    const words = wordsOf(await record.report())
    expect(words).toContain('Sensor Delay tower gave an isolated spike of 80.0 mph')
    expect(words).toContain('80.0 mph from sensor Delay tower set aside')
    expect(words).toMatch(/5 mi away at \S+ sensor Roof/)
  })

  it('owns up to a crash, and to a clock so wrong that readings fall outside the event', async () => {
    const { record, log } = recording()
    log(0, { type: 'started', version: '1.0.0' })
    log(0, started('Fair'))
    log(-30 * 86_400, { type: 'started', version: '1.0.0' })
    log(60, { type: 'stopped' })
    expect(wordsOf(await record.report())).toMatch(
      /clock was wrong by over a day.*set back by at least 30 days.*after a crash/,
    )
  })

  it('never shows a period with no readings as calm', async () => {
    const { record, log } = recording()
    log(600, { type: 'stopped' })
    const words = wordsOf(await record.report())
    expect(words).toMatch(/Peak gust No data.*no wind readings/)
    expect(words).not.toMatch(/Lowest factor of safety|Time above a rating|Unknown/)
  })

  it("uses the site's units, shows each plan that was in force, and keeps users' text as text", async () => {
    const evil = '</title><script>alert(1)</script>'
    const units = { speed: 'm/s', length: 'm' }
    const site = siteOf({ name: evil, units, sensors: [sensor()] })
    const { record, log, blow } = recording(site)
    log(0, { ...started(evil), responsible: evil })
    blow(0, 10, 30)
    const structure = { ...site.structures[0].structure, name: evil }
    log(10, { type: 'site', sha256: evil, site: siteOf({ units, structure }) })
    const html = await record.report()
    expect(html).not.toMatch(/<script|(src|href)="(?!data:)/)
    expect(wordsOf(html)).toContain('Peak gust 13.4 m/s')
    expect(html.match(/plan in force from/g)).toHaveLength(2)
  })

  it('prints the last hash, and leads with a record that has been altered', async () => {
    const { record, dir } = storm()
    const [{ hash }] = query(dir, 'SELECT hash FROM journal ORDER BY id DESC LIMIT 1')
    expect(wordsOf(await record.report())).toMatch(new RegExp(`all 2,160 readings were checked.*${hash}`))
    query(dir, 'UPDATE minutes SET peak = 1000')
    expect(wordsOf(await record.report())).toContain('Points to note THE RECORD FAILS ITS CHECK')
  })
})
