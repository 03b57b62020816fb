import { describe, expect, it, vi } from 'vitest'
import { HOUR, MINUTE, setUp } from './harness.ts'

const NWS = { airport: false }
const OPEN_METEO = { nws: false, airport: false, open_meteo: { api_key_env: 'KEY' } }

describe('the forecast', () => {
  it('is unknown, not calm, before any service has answered', async () => {
    const site = await setUp()
    site.tick()
    expect(site.gusts(99)).toEqual(Array(12).fill(null))
    expect(site.view()).toMatchObject({ soon: null, airport: null, warnings: [] })
    expect(site.view().services.map((service) => service.ageMin)).toEqual(Array(5).fill(null))
  })

  it('takes the highest gust of any service for each hour, and names it', async () => {
    const site = await setUp({}, { start: '2026-06-13T19:20:00Z' })
    Object.assign(site.state, { gustsMph: [12, 31, 44], airportKt: 20 })
    const { hours, soon, airport } = await site.after()
    expect(hours.slice(0, 4)).toEqual([
      { fromMs: Date.parse('2026-06-13T19:00Z'), gustMph: 23, source: 'KDAL airport forecast' },
      { fromMs: Date.parse('2026-06-13T20:00Z'), gustMph: 31, source: 'National Weather Service' },
      { fromMs: Date.parse('2026-06-13T21:00Z'), gustMph: 44, source: 'National Weather Service' },
      { fromMs: Date.parse('2026-06-13T22:00Z'), gustMph: 23, source: 'KDAL airport forecast' },
    ])
    expect(soon).toEqual({ gustMph: 31, source: 'National Weather Service' })
    expect(airport).toEqual({ station: 'KDAL', gustMph: 23, atMs: Date.parse('2026-06-13T19:20Z') })
  })

  it('asks as the services document, with the contact, and leaves Open-Meteo alone', async () => {
    const site = await setUp({ latitude: 32.780049, airport: 'kdal' })
    await site.after()
    expect(site.requests.map((request) => request.url).sort()).toEqual([
      expect.stringMatching(/^\/alerts\/active\?event=Severe%20Thunderstorm%20Warning,Tornado%20Warning,/),
      '/alerts/active?point=32.78,-96.8',
      '/api/data/metar?ids=KDAL&format=json',
      '/api/data/taf?ids=KDAL&format=json',
      '/gridpoints/FWD/89,104',
      '/points/32.78,-96.8',
    ])
    for (const { headers } of site.requests)
      expect(headers['user-agent']).toMatch(/^hwap\/\S+ \(production@example\.com\)$/)
  })

  it('polls each service at its own pace and looks the grid up once', async () => {
    const site = await setUp()
    for (let step = 0; step <= 60; step++) await site.after(step && 15_000)
    const counts = ['alerts', 'metar', 'taf', 'grid', 'points'].map((route) => site.asked(route).length)
    expect(counts).toEqual([31, 8, 2, 2, 1])
  })

  it('ages while its service is down, runs out into unknown, and recovers', async () => {
    const site = await setUp(NWS)
    site.state.gustsMph = [20, 30, 40]
    await site.after()
    site.state.down = true
    await site.after(HOUR + MINUTE)
    expect(site.gusts(3)).toEqual([30, 40, null])
    expect(site.service('NWS forecast')).toMatchObject({ ageMin: 61, problem: expect.stringMatching(/503/) })
    expect((await site.after(2 * HOUR)).soon).toBeNull()
    site.state.down = false
    await site.after(5 * MINUTE)
    expect(site.service('NWS forecast')).toMatchObject({ ageMin: 0, problem: null })
  })

  const layer = (windGust) => ({ body: { properties: { windGust } } })
  const values = (value) => [{ validTime: '2026-06-13T19:00:00+00:00/PT9H', value }]
  it.each([
    ['an HTML refusal', { status: 403, body: '<html>Access Denied</html>' }, /refused.*403/],
    ['a sign-in page', { body: '<html>Guest Wi-Fi</html>' }, /not weather data/],
    ['a redirect elsewhere', { status: 302, headers: { location: 'other:sign-in' } }, /sent elsewhere/],
    ['a redirect loop', { status: 301, headers: { location: '/gridpoints/A/1,1' } }, /sent elsewhere/],
    ['an empty reply', { status: 204 }, /empty/],
    ['cut JSON', { body: '{"properties":' }, /not weather data/],
    ['other JSON', { body: null }, /expected form/],
    ['a huge reply', { body: ' '.repeat(5_000_000) }, /larger than/],
    ['an empty layer', layer({ values: [] }), /no gusts/],
    ['nulls', layer({ uom: 'wmoUnit:km_h-1', values: values(null) }), /no gusts/],
    ['a negative gust', layer({ uom: 'wmoUnit:km_h-1', values: values(-999) }), /no gusts/],
    ['no unit', layer({ values: values(3) }), /unknown unit/],
  ])('stands through %s', async (_, reply, problem) => {
    const site = await setUp(NWS)
    site.state.gustsMph = [36, 37]
    await site.after()
    site.state.canned.grid = reply
    await site.after(15 * MINUTE)
    expect(site.gusts(2)).toEqual([36, 37])
    expect(site.service('NWS forecast')).toMatchObject({
      ageMin: 15,
      problem: expect.stringMatching(problem),
    })
  })

  it('keeps the last figure for an hour that turns null', async () => {
    const site = await setUp(NWS)
    site.state.gustsMph = [36, 37, 38]
    await site.after()
    site.state.gustsMph = [20, null, 22, null]
    await site.after(15 * MINUTE)
    expect(site.gusts(4)).toEqual([20, 37, 22, null])
  })

  it('says so when there is no connection', async () => {
    const site = await setUp(NWS)
    site.close()
    await site.after()
    expect(site.service('NWS warnings')).toMatchObject({
      ageMin: null,
      problem: expect.stringMatching(/reached/),
    })
  })

  it('gives up on a service that hangs, without holding up the others', async () => {
    const site = await setUp(NWS)
    site.state.canned.points = { hang: true }
    site.warn()
    site.tick()
    await vi.waitFor(() => expect(site.view().warnings).toHaveLength(1), 15_000)
    await site.after(20_000)
    expect(site.service('NWS forecast').problem).toMatch(/in time/)
    site.state.canned = {}
    await site.after(MINUTE)
    expect(site.gusts(1)).toEqual([70])
    expect(site.service('NWS forecast').problem).toBeNull()
  })

  it('takes 304 as confirming the forecast, until the issue itself is a day old', async () => {
    const site = await setUp(NWS)
    const modified = 'Sat, 13 Jun 2026 18:00:00 GMT'
    const windGust = {
      uom: 'unit:m_s-1',
      values: [{ validTime: '2026-06-13T19:00:00Z/P2DT3H', value: 17.8816 }],
    }
    const body = { properties: { updateTime: '2026-06-13T18:00:00+00:00', windGust } }
    site.state.canned.grid = { body, headers: { 'last-modified': modified } }
    await site.after()
    site.state.canned.grid = { status: 304 }
    await site.after(HOUR)
    expect(site.service('NWS forecast')).toMatchObject({ ageMin: 0, problem: null })
    await site.after(23 * HOUR)
    expect(site.asked('grid').map((request) => request.headers['if-modified-since'])).toEqual([
      undefined,
      modified,
      modified,
    ])
    expect(site.service('NWS forecast').problem).toMatch(/out of date/)
    expect(site.gusts(99)).toEqual(Array(12).fill(40))
  })

  it.each(['600', 'Sat, 13 Jun 2026 19:10:00 GMT'])('waits out a Retry-After of %s', async (wait) => {
    const site = await setUp(NWS)
    site.state.canned.alerts = { status: 429, headers: { 'retry-after': wait } }
    await site.after()
    site.clock.stepWall(HOUR)
    await site.after(10 * MINUTE - 1)
    expect(site.asked('alerts')).toHaveLength(1)
    await site.after(1)
    expect(site.asked('alerts')).toHaveLength(2)
  })

  it('looks for a grid that has moved, and explains a place that NWS does not cover', async () => {
    const site = await setUp(NWS)
    await site.after()
    site.state.canned = { grid: { status: 404 }, points: { status: 404 }, alerts: { status: 400 } }
    await site.after(15 * MINUTE)
    const { services } = await site.after(MINUTE)
    expect(site.asked('points')).toHaveLength(2)
    for (const { problem } of services.slice(0, 2)) expect(problem).toMatch(/United States only/)
  })

  it('survives a restart with no internet, but not a move to another site or a damaged save', async () => {
    const site = await setUp()
    site.state.gustsMph = [20, 30, 40]
    site.warn('High Wind Warning', { gustMph: null, minutes: 180 })
    const before = await site.after()
    site.close()
    site.clock.advance(HOUR)
    site.restart()
    expect(site.view()).toMatchObject({ warnings: before.warnings, airport: before.airport })
    expect(site.gusts(2)).toEqual([30, 40])
    expect(site.service('NWS forecast')).toMatchObject({
      ageMin: 60,
      problem: 'Not checked since the restart.',
    })
    site.restart({ latitude: 40 })
    expect(site.view()).toMatchObject({ soon: null, warnings: [], airport: null })
    site.disk.set('forecast/nws-warnings', '{"version":1,"answer":{"warnings":7}}')
    site.restart()
    expect(site.view()).toMatchObject({ soon: { gustMph: 30 }, warnings: [] })
  })

  it.each([-400 * 24 * HOUR, 9 * HOUR])(
    'goes by the services’ time on a computer %i ms out',
    async (errorMs) => {
      const site = await setUp(NWS)
      site.clock.stepWall(errorMs)
      site.restart()
      site.state.gustsMph = [20, 30]
      site.warn('Tornado Warning', { gustMph: null })
      expect((await site.after()).warnings).toHaveLength(1)
      expect(site.gusts(3)).toEqual([20, 30, null])
    },
  )

  it.each(['before', 'after'])(
    'keeps a warning through a restart with no internet, where the clock leapt ahead %s the last answer',
    async (when) => {
      const site = await setUp(NWS)
      site.warn('High Wind Warning', { gustMph: null, minutes: 180 })
      if (when === 'before') site.clock.stepWall(9 * HOUR)
      await site.after()
      site.close()
      if (when === 'after') site.clock.stepWall(9 * HOUR)
      await site.after()
      for (const standing of [1, 0]) {
        site.clock.advance(2 * HOUR)
        site.restart()
        expect(site.view().warnings).toHaveLength(standing)
      }
    },
  )

  it('keeps a warning through a restart with no internet, where a slow clock has been put right', async () => {
    const site = await setUp(NWS)
    site.warn('High Wind Warning', { gustMph: null, minutes: 180 })
    site.clock.stepWall(-9 * HOUR)
    await site.after()
    site.close()
    site.clock.stepWall(9 * HOUR)
    site.restart()
    expect(site.view().warnings).toHaveLength(1)
  })

  it('asks nothing and saves nothing once stopped', async () => {
    const site = await setUp()
    site.tick()
    site.stop()
    await site.after(HOUR)
    expect([site.requests, site.disk.size]).toEqual([[], 0])
  })

  it('sends Open-Meteo its key, and keeps it out of what is shown and saved', async () => {
    const site = await setUp(OPEN_METEO, { env: { KEY: 's3cret' } })
    site.state.gustsMph = [20, 30]
    await site.after()
    expect(site.gusts(3)).toEqual([20, 30, null])
    expect(site.requests[0].url).toContain('&apikey=s3cret')
    site.state.canned.openMeteo = { status: 400, body: { error: true, reason: 'The key s3cret is invalid' } }
    const view = await site.after(15 * MINUTE)
    expect(view.services[0].problem).toMatch(/400/)
    expect(JSON.stringify([view, [...site.disk]])).not.toContain('s3cret')
  })

  it('does not fall back on the free Open-Meteo when the key is missing', async () => {
    const site = await setUp(OPEN_METEO)
    expect((await site.after()).services[0].problem).toMatch(/api_key_env/)
    expect(site.requests).toEqual([])
  })
})
