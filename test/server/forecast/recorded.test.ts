import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { lacks, recorded } from '../../support/needs.ts'
import { setUp } from './harness.ts'

const reply = (name) => ({ body: readFileSync(recorded('forecasts', `${name}.json`), 'utf8') })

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
})
