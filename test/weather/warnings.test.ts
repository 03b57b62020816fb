import { describe, expect, it } from 'vitest'
import { HOUR, MINUTE, setUp } from './harness.ts'

async function warned() {
  const site = await setUp({ airport: false })
  const alert = site.warn()
  const [warning] = (await site.after()).warnings
  return { ...site, alert, warning }
}

describe('a weather warning', () => {
  it('arrives in calm air within 30 seconds, and sets the gust to expect', async () => {
    const site = await setUp()
    await site.after()
    site.warn()
    const { warnings, soon } = await site.after(30_000)
    expect(warnings).toMatchObject([
      { gustMph: 70, topPriority: true, endsAtMs: Date.parse('2026-06-13T19:45Z') },
    ])
    expect(soon).toEqual({ gustMph: 70, source: 'Severe Thunderstorm Warning' })
    expect(site.gusts(2)).toEqual([70, 10])
  })

  it.each([
    ['Tornado Warning', [true]],
    ['High Wind Warning', [true]],
    ['Extreme Wind Warning', [true]],
    ['Hurricane Warning', [true]],
    ['Tornado Watch', [false]],
    ['Wind Advisory', [false]],
    ['Wind Chill Warning', []],
    ['Flood Warning', []],
  ])('ranks a %s', async (event, priorities) => {
    const site = await setUp()
    site.warn(event, { gustMph: null })
    expect((await site.after()).warnings.map((warning) => warning.topPriority)).toEqual(priorities)
  })

  it('counts its gust only from its onset', async () => {
    const site = await setUp({ airport: false })
    Object.assign(site.warn('High Wind Warning', { gustMph: null }), {
      description: '* WHAT...West winds 30 to 40 mph with gusts 55 to 65\nmph. Waves to 80 ft.',
      onset: '2026-06-13T16:00:00-05:00',
      ends: '2026-06-13T18:00:00-05:00',
    })
    expect((await site.after()).soon.gustMph).toBe(10)
    expect(site.gusts(5)).toEqual([10, 10, 65, 65, 10])
  })

  it.each([
    ['an error', { status: 500, body: { title: 'Unexpected Problem' } }],
    ['an empty reply', { status: 204 }],
    ['a reply with no list', { body: {} }],
    ['an unreadable entry', { body: { features: [{ properties: null }] } }],
  ])('stays through %s, until it ends', async (_, reply) => {
    const site = await warned()
    site.state.canned.alerts = reply
    expect((await site.after(45 * MINUTE - 1000)).warnings).toEqual([site.warning])
    expect(site.service('NWS warnings').problem).not.toBeNull()
    expect((await site.after(1000)).warnings).toEqual([])
  })

  it.each([24 * HOUR, -24 * HOUR])('ends on time when the wall clock steps by %i ms', async (stepMs) => {
    const site = await warned()
    site.state.down = true
    site.clock.stepWall(stepMs)
    expect((await site.after(44 * MINUTE)).warnings).toEqual([site.warning])
    expect(site.service('NWS warnings').ageMin).toBe(44)
    expect((await site.after(MINUTE)).warnings).toEqual([])
  })

  it('is not ended by the clock of a sign-in page', async () => {
    const site = await warned()
    site.state.canned.alerts = { body: {}, headers: { date: 'Tue, 01 Jan 2030 00:00:00 GMT' } }
    expect((await site.after(MINUTE)).warnings).toEqual([site.warning])
  })

  it.each([
    ['cancels it', (state) => (state.alerts[0].messageType = 'Cancel')],
    [
      'cancels it by code',
      (state) => (state.alerts[0].parameters.VTEC = ['/O.CAN.KFWD.SV.W.0011.000000T0000Z/']),
    ],
    ['calls it a test', (state) => (state.alerts[0].status = 'Test')],
  ])('goes when the service %s', async (_, change) => {
    const site = await warned()
    change(site.state)
    expect(await site.after(MINUTE)).toMatchObject({ warnings: [], soon: { gustMph: 10 } })
  })

  it('stays through stale replies that leave it out, and goes after five minutes of them', async () => {
    const site = await warned()
    for (const listed of [false, false, true, false, false, false, false, false]) {
      site.state.alerts = listed ? [site.alert] : []
      expect((await site.after(MINUTE)).warnings).toEqual([site.warning])
    }
    expect((await site.after(MINUTE)).warnings).toEqual([])
  })

  it.each([
    ['lowered', { parameters: { maxWindGust: ['60 MPH'] } }, [60]],
    ['cancelled', { messageType: 'Cancel' }, []],
  ])('once %s, is not put back by a stale reply', async (_, change, gusts) => {
    const site = await setUp({ airport: false })
    const parameters = { maxWindGust: ['70 MPH'], VTEC: ['/O.NEW.KFWD.SV.W.0011.260613T1900Z/'] }
    const first = Object.assign(site.warn(), { sent: '2026-06-13T19:00Z', parameters })
    const second = {
      ...first,
      id: 'later',
      sent: '2026-06-13T19:01Z',
      references: [{ identifier: first.id }],
      ...change,
    }
    for (const alert of [first, second, first]) {
      site.state.alerts = [alert]
      await site.after(MINUTE)
    }
    expect(site.view().warnings.map(({ gustMph }) => gustMph)).toEqual(gusts)
  })

  it('stands where it is cancelled for one county and continued for the rest', async () => {
    const site = await setUp({ airport: false })
    for (const action of ['CON', 'CAN'])
      site.warn().parameters.VTEC = [`/O.${action}.KFWD.SV.W.0011.260613T1900Z/`]
    expect((await site.after()).warnings).toHaveLength(1)
  })

  it.each([
    ['HAZARD...Less than a quarter mile visibility with strong wind in\nexcess of 50 mph.', 50],
    ['* WINDS...Gusts 40 to 50 MPH...except 50 to 55 MPH near the coast.', 55],
    ['A storm was near Waco, moving east at 65 mph, with wind gusts of 40 mph.', 40],
    ['Wind gusts to 40 knots. The speed limit is 70 mph.', 46],
    ['Blowing dust is likely.', null],
  ])('reads the gust in %j', async (description, gustMph) => {
    const site = await setUp({ airport: false })
    site.warn('Dust Storm Warning', { gustMph: null }).description = description
    expect((await site.after()).warnings).toMatchObject([{ gustMph }])
  })

  it('opens one that the first release stored', async () => {
    const site = await setUp({ airport: false })
    const warning = {
      id: 'a',
      messageId: 'a',
      event: 'Tornado Warning',
      headline: 'Take cover',
      topPriority: true,
    }
    const warnings = [{ ...warning, startsAtMs: null, endsAtMs: null, gustMph: null }]
    const saved = { version: 1, place: '32.78,-96.8,false', answeredAtMs: 0, answer: { warnings } }
    site.disk.set('forecast/nws-warnings', JSON.stringify(saved))
    site.restart()
    expect(site.view().warnings).toMatchObject([{ event: 'Tornado Warning', topPriority: true }])
  })

  it('keeps its identity through a chain of updates and a restart', async () => {
    const site = await warned()
    let earlier = site.alert
    for (const gustMph of [60, 80]) {
      site.state.alerts = []
      earlier = Object.assign(site.warn(undefined, { gustMph }), { references: [{ identifier: earlier.id }] })
      expect((await site.after(MINUTE)).warnings).toMatchObject([{ id: site.warning.id, gustMph }])
      site.restart()
    }
  })

  it('is one warning for all messages with its event number, and another for the next number', async () => {
    const site = await setUp({ airport: false })
    const issue = (code, options) =>
      (site.warn(undefined, options).parameters.VTEC = [`/O.${code}.260613T1900Z/`])
    issue('NEW.KFWD.SV.W.0011')
    const [{ id }] = (await site.after()).warnings
    issue('CON.KFWD.SV.W.0011', { gustMph: 60, minutes: 60 })
    issue('NEW.KFWD.SV.W.0012')
    const { warnings } = await site.after(MINUTE)
    expect(warnings).toHaveLength(2)
    expect(warnings[0]).toMatchObject({ id, gustMph: 70, endsAtMs: Date.parse('2026-06-13T20:00Z') })
    expect(warnings[1].id).not.toBe(id)
  })

  it('is shown even where its details are unreadable', async () => {
    const site = await setUp()
    Object.assign(site.warn('Tornado Warning'), { headline: null, expires: 'soon', parameters: 7 })
    expect((await site.after()).warnings).toMatchObject([
      { headline: 'Tornado Warning', endsAtMs: null, gustMph: null, topPriority: true },
    ])
  })
})
