import { describe, expect, it } from 'vitest'
import { board } from '../../../server/fleet/board.ts'
import { Fleet } from '../../../server/fleet/fleet.ts'
import { fakeClock } from '../../support/clock.ts'
import { structureAt, summaryAt } from './support.ts'

function rig() {
  const clock = fakeClock()
  const fleet = new Fleet(clock)
  const take = (topic, text, retained = false) => fleet.take({ topic, payload: Buffer.from(text), retained })
  const send = (stage, { id = 'a', agoMs = 0, retained = false, ...more } = {}) =>
    take(`hwap/${id}/state`, summaryAt(clock().wallMs - agoMs, stage, more), retained)
  /** Two summaries, 5 s apart. */
  const report = (stage, options = {}) => (send(stage, options), clock.advance(5000), send(stage, options))
  const site = () => fleet.view(true).sites[0]
  const seen = () => [site().contact, site().summary?.order]
  return { clock, fleet, take, send, report, site, seen, html: () => board(fleet.view(true)).text }
}

describe('whether a site is heard', () => {
  it('needs two summaries that keep pace with the clock', () => {
    const { clock, send, seen } = rig()
    send('normal')
    expect(seen()).toEqual(['waiting', null])
    clock.advance(5000)
    send('normal')
    expect(seen()).toEqual(['heard', 'NO ACTION'])
  })

  it('never takes a retained summary or an `online` as live, yet shows its order', () => {
    const { clock, take, report, seen, site } = rig()
    take('hwap/a/status', 'online')
    report('evacuate', { retained: true })
    expect(seen()).toEqual(['waiting', 'EVACUATE'])
    expect(site().summary.structures[0]).toMatchObject({ live: false, gustMph: null, factorOfSafety: null })
    clock.advance(16_000)
    expect(seen()).toEqual(['silent', 'EVACUATE'])
  })

  it('flags a site after 20 s with no will, and drops its calm', () => {
    const { clock, report, seen, html } = rig()
    report('normal')
    clock.advance(20_000)
    expect(seen()).toEqual(['heard', 'NO ACTION'])
    clock.advance(1)
    expect(seen()).toEqual(['silent', null])
    expect(html()).toMatch(/SILENT.*Last heard 20 s ago/)
    expect(html()).not.toContain('NO ACTION')
  })

  it('is not fooled by a bridge that keeps re-sending one old summary', () => {
    const { clock, take, report, seen } = rig()
    report('normal')
    const old = summaryAt(clock().wallMs, 'normal')
    for (let second = 0; second < 21; second++) {
      clock.advance(1000)
      take('hwap/a/state', old)
    }
    expect(seen()).toEqual(['silent', null])
  })

  it('is not fooled by a queue that empties at once', () => {
    const { clock, send, report, seen } = rig()
    report('normal')
    clock.advance(600_000)
    for (let agoMs = 595_000; agoMs >= 30_000; agoMs -= 5000) {
      clock.advance(100)
      send('normal', { agoMs })
      expect(seen()).toEqual(['silent', null])
    }
  })

  it('flags summaries that keep pace ten minutes late', () => {
    const { report, seen, html } = rig()
    report('normal', { agoMs: 600_000 })
    expect(seen()).toEqual(['late', null])
    expect(html()).toContain('dated 10 min ago')
  })

  it('lets an older summary worsen an order, and ease it only once it keeps pace', () => {
    const { clock, send, report, seen } = rig()
    report('lower', { agoMs: -3_600_000 })
    send('evacuate')
    expect(seen()).toEqual(['heard', 'EVACUATE'])
    clock.advance(1000)
    send('normal')
    expect(seen()).toEqual(['heard', 'EVACUATE'])
    clock.advance(5000)
    send('normal')
    expect(seen()).toEqual(['heard', 'NO ACTION'])
  })

  it('takes a last will at once, until fresh summaries return', () => {
    const { take, report, seen } = rig()
    report('lower')
    take('hwap/a/status', 'offline')
    take('hwap/a/status', 'online')
    expect(seen()).toEqual(['offline', 'LOWER SCREEN TO 25 FT'])
    report('lower')
    expect(seen()).toEqual(['heard', 'LOWER SCREEN TO 25 FT'])
  })

  it('hears nobody without the broker', () => {
    const { fleet, report } = rig()
    report('normal')
    expect(fleet.view(false).sites).toMatchObject([{ contact: 'silent', summary: { stage: null } }])
  })

  it('forgets a site whose state is cleared', () => {
    const { fleet, take, report } = rig()
    report('normal')
    take('hwap/a/state', '')
    take('hwap/a/status', '')
    expect(fleet.view(true).sites).toEqual([])
  })
})

describe('the order of sites', () => {
  const alert = (kind, stage, text) => ({ id: '1', kind, stage, text, active: true, acknowledgedBy: null })

  it('is worst first, with doubt over standby, and no calm for a hold or a dead sensor', () => {
    const { clock, fleet, send } = rig()
    send('normal', { id: 'silent' })
    send('keep-clear', { id: 'silent-keep-clear' })
    for (let round = 0; round < 6; round++) {
      clock.advance(5000)
      for (const stage of ['normal', 'standby', 'lower', 'evacuate']) send(stage, { id: stage })
      send('normal', { id: 'warned', alerts: [alert('weather', 'evacuate', 'TORNADO WARNING')] })
      send('normal', { id: 'unchecked', alerts: [alert('check', 'standby', 'CHECKS OVERDUE')] })
      send('normal', { id: 'held', alerts: [alert('hold', 'evacuate', 'LIGHTNING')] })
      send('normal', {
        id: 'no-wind',
        structures: [structureAt('normal'), structureAt('normal', { live: false })],
      })
    }
    expect(fleet.view(true).sites.map(({ id, summary }) => `${id}: ${summary.order}`)).toEqual([
      'silent-keep-clear: KEEP CLEAR',
      'held: LIGHTNING',
      'warned: TORNADO WARNING',
      'evacuate: EVACUATE',
      'lower: LOWER SCREEN TO 25 FT',
      'no-wind: null',
      'silent: null',
      'standby: CREW TO STANDBY',
      'unchecked: NO ACTION',
      'normal: NO ACTION',
    ])
  })
})

describe('bad input', () => {
  it.each([
    ['text', 'windy'],
    ['null', 'null'],
    ['a later version', summaryAt(0, 'normal', { version: 2 })],
    ['over 1 MB', summaryAt(0, 'normal', { name: 'x'.repeat(2 ** 20) })],
  ])('flags a site that sends %s, and keeps its order', (_, payload) => {
    const { take, report, seen } = rig()
    report('evacuate')
    take('hwap/a/state', payload)
    expect(seen()).toEqual(['unreadable', 'EVACUATE'])
  })

  it('keeps 500 sites and says that more are missing', () => {
    const { fleet, send, html } = rig()
    send('normal', { id: 'not an id' })
    expect(fleet.view(true).sites).toEqual([])
    for (let n = 0; n < 500; n++) send('normal', { id: `site-${n}` })
    expect(html()).not.toContain('Some sites are missing')
    send('normal', { id: 'one-more' })
    expect(fleet.view(true).sites).toHaveLength(500)
    expect(html()).toContain('Some sites are missing')
  })

  it("keeps a large site's worst structures, and the start of a long name", () => {
    const { report, site } = rig()
    const structures = [...Array(999).fill(structureAt('normal')), structureAt('evacuate')]
    report('normal', { structures, name: 'x'.repeat(5000) })
    expect(site().summary).toMatchObject({ order: 'EVACUATE', structureCount: 1000, name: 'x'.repeat(200) })
    expect(site().summary.structures).toHaveLength(20)
    expect(site().summary.structures[0].stage).toBe('evacuate')
  })
})
