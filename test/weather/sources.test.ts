import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { Sieve } from '../../weather/sieve.ts'
import { canadian, european, tracked } from './entries.ts'
import { MINUTE, setUp } from './harness.ts'

const EUROPE = { airport: false, meteoalarm: { country: 'germany', area: 'DE001', altitude: '300 m' } }
const CANADA = { airport: false, canada: true, latitude: 43.65, longitude: -79.38 }

describe.each([
  ['MeteoAlarm warnings', EUROPE, 'meteoAlarm', 'warnings', european(), 'warnings'],
  ['Environment Canada warnings', CANADA, 'canada', 'features', canadian(), 'warnings'],
  ['NWS warnings', { airport: false }, 'alerts', 'features', tracked(), 'warnings'],
  ['NWS storm tracks', { airport: false }, 'storms', 'features', tracked(), 'storms'],
])('%s', (name, choices, route, list, entry, shown) => {
  async function warned() {
    const site = await setUp(choices)
    site.state.canned[route] = { body: { [list]: [entry] } }
    expect((await site.after())[shown]).toHaveLength(1)
    return site
  }

  it.each([
    ['an error', { status: 500 }, /out of order/],
    ['a sign-in page', { body: '<html>{[{ Log in }]}</html>' }, /sign-in page/],
    ['a cut reply', { body: JSON.stringify({ [list]: [entry] }).slice(0, -40) }, /not weather data/],
    ['another shape', { body: { error: 'no' } }, /expected form/],
    ['an unreadable entry', { body: { [list]: [{ odd: true }] } }, /could not be read/],
  ])('stand through %s, and say so', async (_, reply, problem) => {
    const site = await warned()
    site.state.canned[route] = reply
    for (let poll = 0; poll < 3; poll++) expect((await site.after(5 * MINUTE))[shown]).toHaveLength(1)
    expect(site.service(name).problem).toMatch(problem)
  })

  it('stand while the service hangs', async () => {
    const site = await warned()
    site.state.canned[route] = { hang: true }
    for (const ms of [3 * MINUTE, MINUTE]) {
      site.clock.advance(ms)
      site.tick()
    }
    expect(site.service(name).problem).toMatch(/did not answer in time/)
    expect(site.view()[shown]).toHaveLength(1)
  })

  it('arrive in a reply that is slow, and in time', async () => {
    const site = await setUp(choices)
    let resolve
    const held = new Promise((release) => (resolve = release))
    site.state.canned[route] = { body: { [list]: [entry] }, held }
    site.tick()
    await expect.poll(() => site.asked(route)).toHaveLength(1)
    site.clock.advance(15_000)
    site.tick()
    expect(site.view()[shown]).toEqual([])
    resolve()
    expect((await site.after())[shown]).toHaveLength(1)
    expect(site.asked(route)).toHaveLength(1)
  })

  it('stand while a cache serves an old reply, and say so', async () => {
    const site = await warned()
    site.state.canned[route] = { body: { [list]: [] }, headers: { date: 'Sat, 13 Jun 2026 18:30:00 GMT' } }
    for (let poll = 0; poll < 3; poll++) expect((await site.after(5 * MINUTE))[shown]).toHaveLength(1)
    expect(site.service(name).problem).toMatch(/out of date/)
  })

  it('stand through stale replies, and go after minutes of absence', async () => {
    const site = await warned()
    site.state.canned[route] = { body: { [list]: [] } }
    for (const count of [1, 1, 0]) expect((await site.after(3 * MINUTE))[shown]).toHaveLength(count)
  })
})

describe.each([
  ['Airport wind report', {}, 'thunder at KDAL', 45],
  ['Neighbours', { airport: false, neighbours: ['KDAL'] }, 'a gust at KDAL', 34.5],
])('%s', (name, choices, source, gustMph) => {
  const report = (time, more) => [
    { icaoId: 'KDAL', lat: 32.84, lon: -96.85, obsTime: Date.parse(time) / 1000, ...more },
  ]

  it.each([
    ['hangs', { hang: true }, /did not answer in time/],
    ['is a sign-in page', { body: '<html>Log in</html>' }, /sign-in page/],
    ['has another shape', { body: { error: 'no' } }, /expected form/],
    ['is empty', { status: 204 }, /No current wind report/],
    ['gives an earlier, calm report', { body: report('2026-06-13T18:50Z', { wspd: 2 }) }, /^$/],
    [
      'gives a calm report from tomorrow',
      { body: report('2026-06-14T19:00Z', { wspd: 2 }) },
      /^$|No current/,
    ],
  ])('stands when the next reply %s', async (_, reply, problem) => {
    const site = await setUp({ nws: false, ...choices })
    Object.assign(site.state, { airportKt: 30, report: 'KDAL 131900Z 27030KT TS' })
    await site.after()
    site.state.canned.metar = reply
    if (reply.hang) {
      site.clock.advance(2 * MINUTE)
      site.tick()
    }
    expect((await site.after(reply.hang ? MINUTE / 2 : 2 * MINUTE)).soon).toEqual({ source, gustMph })
    expect(site.service(name).problem ?? '').toMatch(problem)
  })
})

describe('MeteoAlarm', () => {
  async function told(entries, choices = {}) {
    const site = await setUp({ ...EUROPE, ...choices })
    const next = (warnings) => {
      site.state.canned.meteoAlarm = { body: { warnings } }
      return site.after(3 * MINUTE)
    }
    return { ...(await next(entries)), next, site }
  }
  const area = (more) => ({
    area: [{ areaDesc: 'Hill', geocode: [{ valueName: 'EMMA_ID', value: 'DE001' }], ...more }],
  })

  it('gives the issuer’s words, time and credit, and asks NWS nothing', async () => {
    const { warnings, services, site } = await told([european()])
    expect(warnings).toMatchObject([
      {
        event: 'Orange wind warning',
        text: 'Gusts of 25.5 m/s.\n\nTie things down.',
        issuer: 'Weather Office',
        issuedAtMs: Date.parse('2026-06-13T18:00Z'),
        gustMph: 57,
        topPriority: true,
      },
    ])
    expect(services).toMatchObject([
      { link: 'https://www.meteoalarm.org/', terms: expect.stringMatching(/^Time delays/) },
    ])
    expect(site.requests.map(({ url }) => url)).toEqual(['/api/v1/warnings/feeds-germany'])
  })

  it.each([
    ['green', european({ level: 1 }), []],
    ['yellow', european({ level: 2 }), [false]],
    ['a red thunderstorm', european({ level: 4, type: 3 }), [true]],
    ['snow', european({ type: 2 }), []],
    ['a test', european({ alert: { status: 'Test' } }), []],
    ['an all-clear', european({ info: { responseType: ['AllClear'] } }), []],
    ['one that has expired', european({ info: { expires: '2026-06-13T18:59Z' } }), []],
    ['tomorrow’s', european({ info: { onset: '2026-06-14T12:00Z', expires: '2026-06-14T15:00Z' } }), [false]],
    ['another area', european({ info: area({ geocode: [] }) }), []],
    ['higher ground', european({ info: area({ altitude: 1000 }) }), []],
    ['lower ground', european({ info: area({ ceiling: 900 }) }), []],
    [
      'an outline around the site',
      european({ info: area({ geocode: [], polygon: ['32,-97 33,-97 33,-96 32,-96'] }) }),
      [true],
    ],
    [
      'an outline beside the site',
      european({ info: area({ polygon: ['32,-96 33,-96 33,-95 32,-95'] }) }),
      [],
    ],
  ])('ranks %s', async (_, entry, priorities) => {
    expect((await told([entry])).warnings.map(({ topPriority }) => topPriority)).toEqual(priorities)
  })

  it('keeps a warning’s identity through an update and a fresh issue, until it is cancelled', async () => {
    const { warnings, next } = await told([european({ level: 2 })])
    const after = (identifier, earlier, more = {}) =>
      european({
        alert: { identifier, references: earlier && `office,${earlier},2026-06-13T18:00Z`, ...more },
      })
    const same = [{ id: warnings[0].id, colour: 'orange' }]
    expect((await next([european({ level: 2 }), after('b', 'a')])).warnings).toMatchObject(same)
    expect((await next([after('c')])).warnings).toMatchObject(same)
    expect((await next([after('c'), after('d', 'c', { msgType: 'Cancel' })])).warnings).toEqual([])
  })

  it('does not hide a red warning behind an orange one that is listed with it', async () => {
    const orange = european({ alert: { identifier: 'b', sent: '2026-06-13T18:30Z' } })
    const { warnings, next } = await told([european({ level: 4 }), orange])
    const colours = (all) => all.map(({ colour }) => colour).sort()
    expect(colours(warnings)).toEqual(['orange', 'red'])
    expect(colours((await next([orange, european({ level: 4 })])).warnings)).toEqual(['orange', 'red'])
  })

  it('says when the area is not chosen, or has never been listed', async () => {
    const choose = (area) => told([european()], { meteoalarm: { ...EUROPE.meteoalarm, area } })
    expect((await choose(undefined)).services[0].problem).toMatch(/until its area is chosen/)
    expect((await choose('Hil')).notes).toEqual([expect.stringMatching(/not yet listed the area “Hil”/)])
  })

  it('remembers that an area has been listed, but not for the next one that is chosen', async () => {
    const { next, site } = await told([european()])
    expect((await next([])).notes).toEqual([])
    site.restart({ meteoalarm: { ...EUROPE.meteoalarm, area: 'Hil' } })
    expect((await next([european()])).notes).toEqual([expect.stringMatching(/“Hil”/)])
  })

  it('finds the site’s warning in a list of over 5 MB', async () => {
    const other = european({ info: { ...area({ geocode: [] }), description: 'Gusts. '.repeat(3000) } })
    expect(
      (await told([...Array(130).fill(other), european({ alert: { identifier: 'ours' } })])).warnings,
    ).toHaveLength(1)
  })
})

describe('Environment Canada', () => {
  it.each([
    [
      {},
      [
        {
          topPriority: true,
          gustMph: 68.4,
          text: 'A storm is moving east at 120 km/h. Hazard: 110 km/h wind gusts.',
        },
      ],
    ],
    [{ alert_name_en: 'severe thunderstorm watch', alert_type: 'watch' }, [{ topPriority: false }]],
    [{ alert_name_en: 'wind chill warning' }, []],
    [{ status_en: 'ended' }, []],
  ])('reads %j', async (changes, warnings) => {
    const site = await setUp(CANADA)
    site.state.canned.canada = { body: { features: [canadian(changes)] } }
    expect((await site.after()).warnings).toMatchObject(warnings)
    expect(site.requests[0].url).toContain('bbox=-79.38,43.65,-79.38,43.65')
  })

  it('takes a new warning from a reply that is late', async () => {
    const site = await setUp(CANADA)
    site.state.canned.canada = { body: { features: [] } }
    await site.after()
    site.state.canned.canada = { body: { features: [canadian()], timeStamp: '2026-06-13T19:02Z' } }
    expect((await site.after(8 * MINUTE)).warnings).toHaveLength(1)
  })

  it('lets no reply that is dated long ago end a warning', async () => {
    const site = await setUp(CANADA)
    site.state.canned.canada = { body: { features: [canadian()] } }
    await site.after()
    site.state.canned.canada = { body: { features: [], timeStamp: '2026-06-13T17:00Z' } }
    for (let poll = 0; poll < 3; poll++) await site.after(5 * MINUTE)
    expect(site.view()).toMatchObject({
      warnings: [{}],
      services: [{ problem: 'Its latest issue is out of date.' }],
    })
  })
})

describe('a storm', () => {
  async function seen(motion) {
    const site = await setUp({ airport: false })
    site.state.storms = [tracked(motion)]
    return { ...(await site.after()), site }
  }

  it('comes nearer by its stated motion, and is due earlier than that alone would have it', async () => {
    // 46.7 km to the west at 30 kt, which is 55.6 km/h: 50 minutes.
    const { storms, soon, warnings, site } = await seen()
    expect(storms).toMatchObject([{ distanceKm: 46.7, bearingDeg: 270, towardDeg: 90 }])
    expect(storms[0].arrivesAtMs).toBe(Date.parse('2026-06-13T19:36Z'))
    expect([soon, warnings]).toEqual([{ gustMph: 50, source: 'a storm on its way' }, []])
    const [later] = (await site.after(30 * MINUTE)).storms
    expect(later).toMatchObject({ distanceKm: 18.9, arrivesAtMs: storms[0].arrivesAtMs })
  })

  it.each([
    ['goes away', '090DEG...30KT...32.78,-97.30', false],
    ['passes well to the north', '270DEG...30KT...33.20,-97.30', false],
    ['stands still far off', '000DEG...0KT...32.78,-97.30', false],
    ['stands still overhead', '000DEG...0KT...32.78,-96.81', true],
    ['is a line whose ends both miss', '270DEG...30KT...33.50,-97.30 32.00,-97.30', true],
  ])('that %s', async (_, motion, due) => {
    const { storms, soon } = await seen(motion)
    expect([storms[0].arrivesAtMs !== null, soon.gustMph]).toEqual([due, due ? 50 : 10])
  })

  it.each(['270DEG...30KT...40.00,-97.30', '270DEG...fast'])('is left out for %s', async (motion) => {
    expect((await seen(motion)).storms).toEqual([])
  })
})

it('says that a site has no source of warnings', async () => {
  expect((await (await setUp({ nws: false })).after()).notes).toEqual([
    'This site has no source of official warnings.',
  ])
})

it('sifts a list the same wherever the reply is cut', () => {
  const entry = fc.record({
    keep: fc.boolean(),
    text: fc.string({ unit: fc.constantFrom(...'{}[]"\\,a') }),
    inner: fc.constant([{}]),
  })
  const property = fc.property(fc.array(entry), fc.integer({ min: 1, max: 30 }), (list, size) => {
    const sieve = new Sieve(({ keep }) => keep)
    const text = JSON.stringify({ about: { more: {} }, list })
    for (let at = 0; at < text.length; at += size) sieve.add(text.slice(at, at + size))
    expect(sieve.finish()).toEqual({ about: { more: {} }, list: list.filter(({ keep }) => keep) })
  })
  fc.assert(property, { seed: 17 })
})
