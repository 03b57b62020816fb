import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { lacks, recorded } from '../support/needs.ts'
import { MINUTE, setUp } from './harness.ts'

const reply = (name, folder = 'forecasts') => ({
  body: readFileSync(recorded(folder, `${name}.json`), 'utf8'),
})

describe.skipIf(lacks('recordings'))('replies recorded from the real services', () => {
  it('reads an NWS interval forward from its start', async () => {
    const site = await setUp({ airport: false }, { start: '2024-02-20T18:10:00Z' })
    site.state.canned = { points: reply('nws-points'), grid: reply('nws-gridpoints-fgz') }
    await site.after()
    expect(site.asked('grid')[0].url).toBe('/gridpoints/TAE/58,65')
    // 33.336, 37.04, 38.892, then 40.744 km/h for two hours.
    expect(site.gusts(6)).toEqual([20.7, 23, 24.2, 25.3, 25.3, 24.2])
  })

  it.each([
    ['open-meteo-kmh-gmt', '2025-12-29T20:00:00Z', 46.5],
    ['open-meteo-mph-local-time', '2026-03-07T20:00:00-05:00', 43.2],
  ])('reads the peak stamped 21:00 in %s as the hour from 20:00', async (name, start, gustMph) => {
    const site = await setUp({ nws: false, airport: false, open_meteo: { non_commercial: true } }, { start })
    site.state.canned.openMeteo = reply(name)
    expect((await site.after()).hours[0]).toEqual({
      fromMs: Date.parse(start),
      gustMph,
      source: 'Open-Meteo',
    })
    expect(site.requests[0].url).not.toContain('apikey')
  })

  it('takes the mean wind from a METAR with no gust', async () => {
    const site = await setUp(
      { nws: false, latitude: 41.88, longitude: -87.63 },
      { start: '2026-07-29T14:00:00Z' },
    )
    site.state.canned.metar = reply('awc-metar')
    expect((await site.after()).airport).toEqual({
      station: 'KORD',
      gustMph: 10.4,
      atMs: Date.parse('2026-07-29T13:51Z'),
    })
  })

  it('reads a TAF: 15009KT FM251900 16010G16KT FM252200 19013G23KT FM260300 17018G30KT', async () => {
    const site = await setUp({ nws: false, airport: 'KBFI' }, { start: '2025-10-25T18:00:00Z' })
    site.state.canned.taf = reply('awc-taf-with-gusts')
    await site.after()
    expect(site.gusts(10)).toEqual([10.4, 18.4, 18.4, 18.4, 26.5, 26.5, 26.5, 26.5, 26.5, 34.5])
  })

  it('picks the wind warnings out of many alerts', async () => {
    const site = await setUp({ airport: false })
    const body = reply('nws-alerts-wind-templated-times').body.replace(
      /"date:[^"]*"/g,
      '"2026-06-13T19:30:00Z"',
    )
    site.state.canned.alerts = { body }
    const { warnings } = await site.after()
    expect(warnings.filter((warning) => warning.topPriority)).toMatchObject([
      { id: 'KLOX.HW.W.0001', event: 'High Wind Warning', gustMph: 65 },
      { id: 'KJAX.SV.W.0011', event: 'Severe Thunderstorm Warning', gustMph: 70 },
    ])
    expect(warnings.find((warning) => warning.id === 'KSEW.WI.Y.0010').gustMph).toBe(50)
    expect(warnings.map((warning) => warning.event).join()).not.toMatch(/Flood|Winter|Fire/)
    expect(site.service('NWS warnings').problem).toBeNull()
  })

  it('tracks a line of storms from an NWS warning that does not cover the site', async () => {
    // 30 km down the track of the middle point, 31.53,-82.17, which comes from 238° at 52 kt.
    const site = await setUp(
      { airport: false, latitude: 31.673, longitude: -81.901 },
      { start: '2024-01-09T18:48:00Z' },
    )
    const { body } = reply('nws-alerts-wind-templated-times')
    site.state.canned.storms = { body: body.replace(/"date:[^"]*"/g, '"2024-01-09T19:15:00Z"') }
    const { storms, warnings } = await site.after()
    expect(warnings).toEqual([])
    expect(storms).toMatchObject([{ gustMph: 70, towardDeg: 58, speedMph: 59.8 }])
    expect(storms[0].distanceKm).toBeCloseTo(17.5, 0)
    expect(storms[0].arrivesAtMs).toBeLessThan(Date.parse('2024-01-09T19:05Z'))
  })

  it.each([
    [
      'germany-gusts',
      'DE343',
      '1100 m',
      [
        {
          colour: 'orange',
          gustMph: 46.6,
          issuer: 'Deutscher Wetterdienst',
          headline: 'Official WARNING of GALE-FORCE GUSTS',
          topPriority: true,
        },
      ],
    ],
    ['germany-gusts', 'erzgebirgskreis', '400 m', []],
    ['germany-gusts', 'DE808', '2 m', []],
    ['netherlands', 'Flevoland', '-4 m', []],
  ])('reads MeteoAlarm’s %s for %s at %s', async (name, area, altitude, warnings) => {
    const start = name === 'netherlands' ? '2026-03-07T10:00Z' : '2026-04-20T10:00Z'
    const site = await setUp(
      { airport: false, meteoalarm: { country: 'germany', area, altitude } },
      { start },
    )
    site.state.canned.meteoAlarm = reply(`meteoalarm-${name}`, 'warnings')
    expect(await site.after()).toMatchObject({ warnings, notes: [], services: [{ problem: null }] })
  })

  it('reads Environment Canada: nothing, heat, and the same entry as wind, which outlasts its message', async () => {
    const place = { canada: true, airport: false, latitude: 44.75, longitude: -65.3 }
    const site = await setUp(place, { start: '2026-08-05T21:17:00Z' })
    const heat = reply('eccc-point-heat', 'warnings')
    for (const canned of [reply('eccc-point-empty', 'warnings'), heat]) {
      site.state.canned.canada = canned
      expect(await site.after(MINUTE)).toMatchObject({ warnings: [], services: [{ problem: null }] })
    }
    site.state.canned.canada = { body: heat.body.replace('heat warning', 'wind warning') }
    expect(await site.after(MINUTE)).toMatchObject({
      warnings: [{ event: 'Wind warning', topPriority: true, endsAtMs: Date.parse('2026-08-08T22:00Z') }],
      areas: [{ severe: true }],
    })
  })
})
