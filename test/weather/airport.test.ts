import { describe, expect, it } from 'vitest'
import { thunderSign } from '../../weather/observed.ts'
import { MINUTE, setUp } from './harness.ts'

const NOW_S = Date.parse('2026-06-13T19:00Z') / 1000
const KDAL = { icaoId: 'KDAL', lat: 32.84, lon: -96.85 }
const hours = (from, to) => ({ timeFrom: NOW_S + from * 3600, timeTo: NOW_S + to * 3600 })

describe('the airport', () => {
  it('is the nearest one that has a current wind', async () => {
    const site = await setUp({ nws: false })
    const here = { lat: 32.78, lon: -96.8 }
    site.state.canned.metar = {
      body: [
        { icaoId: 'KDFW', lat: 32.9, lon: -97.02, obsTime: NOW_S, wspd: 9 },
        { icaoId: 'KAAA', ...here, obsTime: NOW_S, wspd: null },
        { icaoId: 'KBBB', ...here, obsTime: NOW_S - 7200, wspd: 3 },
        { ...KDAL, obsTime: NOW_S - 3000, wspd: 4 },
        { ...KDAL, obsTime: NOW_S - 60, wspd: 20, wgst: 30 },
      ],
    }
    expect((await site.after()).airport).toMatchObject({ station: 'KDAL', gustMph: 34.5 })
    expect(site.asked('metar')[0].url).toBe('/api/data/metar?bbox=32.28,-97.39,33.28,-96.21&format=json')
  })

  it('counts a peak wind remark, for 90 minutes if nothing newer comes', async () => {
    const site = await setUp({ nws: false, airport: 'KDAL' })
    const rawOb = 'KDAL 131900Z 31020G30KT 10SM RMK AO2 PK WND 30045/1846'
    site.state.canned.metar = { body: [{ ...KDAL, obsTime: NOW_S, wspd: 20, wgst: 30, rawOb }] }
    await site.after()
    site.state.canned.metar = { status: 204 }
    expect((await site.after(89 * MINUTE)).soon).toEqual({ gustMph: 51.8, source: 'KDAL airport report' })
    expect(site.service('Airport wind report').problem).toMatch(/No current wind report from KDAL/)
    expect((await site.after(MINUTE)).soon.source).toBe('KDAL airport forecast')
  })

  it('counts temporary and probable gusts, and a wind that is only slowly dropping', async () => {
    const site = await setUp({ nws: false })
    const fcsts = [
      { ...hours(0, 3), fcstChange: null, wspd: 20, wgst: null },
      { ...hours(0, 1), fcstChange: 'TEMPO', wspd: null, wgst: null },
      { ...hours(1, 2), fcstChange: 'PROB', wspd: 25, wgst: 40 },
      { ...hours(3, 6), fcstChange: 'BECMG', timeBec: NOW_S + 4 * 3600, wspd: 10 },
      { ...hours(6, 7), fcstChange: 'BECMG', wspd: null },
    ]
    site.state.canned.taf = { body: [{ ...KDAL, fcsts }] }
    await site.after()
    expect(site.gusts(8)).toEqual([23, 46, 23, 23, 11.5, 11.5, 11.5, null])
  })
})

describe('thunder at the airport', () => {
  it.each([
    ['KDAL 131853Z 31020KT 2SM +TSRAGR BKN030CB', 'thunder', 'thunder'],
    ['KDAL 131853Z 31020KT 10SM VCTS', 'thunder nearby', 'thunder nearby'],
    ['KDAL 131853Z 31020KT 10SM RMK AO2 TSE48 TS MOVD NE', null, 'thunder nearby'],
    ['KDAL 131853Z 31020KT 10SM RMK AO2 LTG DSNT W', null, 'lightning in sight'],
    ['EDDF 131850Z 24010KT 9999 FEW040CB TEMPO TSRA', null, 'thunderclouds'],
    ['EDDF 131850Z 24010KT 9999 RETS BECMG TSRA BKN020CB', null, null],
    ['KDAL 131853Z AUTO 31020KT 10SM RMK AO2 TSNO', null, null],
    ['METAR TSCB 131853Z 31020KT CAVOK', null, null],
  ])('is read from %s', (report, plain, cautious) => {
    expect([thunderSign(report, false), thunderSign(report, true)]).toEqual([plain, cautious])
  })

  const report = (minutesAgo, weather, wspd = 5) => ({
    body: [{ ...KDAL, obsTime: NOW_S - 60 * minutesAgo, wspd, rawOb: `KDAL 131900Z ${weather}` }],
  })

  it('counts with no wind beside it, outlasts a stale reply, and runs out after 90 minutes', async () => {
    const site = await setUp({ nws: false })
    site.state.canned.metar = report(0, 'TSRA', null)
    expect((await site.after()).soon).toEqual({ gustMph: 45, source: 'thunder at KDAL' })
    site.state.canned.metar = report(20, 'CLR')
    expect((await site.after(2 * MINUTE)).soon.gustMph).toBe(45)
    expect((await site.after(87 * MINUTE)).soon.gustMph).toBe(45)
    expect((await site.after(MINUTE)).thunder).toBeNull()
  })

  it('is not ended by another airport’s report, when a reply leaves its own out', async () => {
    const site = await setUp({ nws: false })
    site.state.canned.metar = report(0, 'TSRA')
    await site.after()
    site.state.canned.metar = { body: [{ ...report(0, 'CLR').body[0], icaoId: 'KFTW', lon: -97.3 }] }
    expect((await site.after(2 * MINUTE)).thunder).toMatchObject({ station: 'KDAL' })
    site.state.canned.metar = report(-4, 'CLR')
    expect((await site.after(2 * MINUTE)).thunder).toBeNull()
  })

  it('counts a cautious sign with no wind beside it', async () => {
    const site = await setUp({ nws: false, thunder: { when: 'cautious' } })
    site.state.canned.metar = report(0, 'SCT040CB', null)
    expect((await site.after()).thunder).toMatchObject({ sign: 'thunderclouds' })
  })

  it.each([
    [{ gust: '50 kt' }, 'TS', 57.5],
    [{ when: 'cautious' }, 'SCT040CB', 45],
    [{ when: 'never' }, 'TS', 5.8],
  ])('under %j, makes %s a gust of %d mph', async (thunder, weather, gustMph) => {
    const site = await setUp({ nws: false, thunder })
    site.state.canned.metar = report(0, weather)
    expect((await site.after()).soon.gustMph).toBeCloseTo(gustMph, 1)
  })
})

describe('neighbours', () => {
  const KFTW = { icaoId: 'KFTW', lat: 32.78, lon: -97.3 }

  it('give their highest gust of 30 minutes, through a stale reply, and one that is silent is named', async () => {
    const site = await setUp({ nws: false, airport: false, neighbours: ['kftw', 'KXXX'] })
    const gust = (minutesAgo, wgst) => ({ ...KFTW, obsTime: NOW_S - 60 * minutesAgo, wspd: 10, wgst })
    site.state.canned.metar = { body: [gust(2, 20), gust(20, 40), gust(40, 60), { ...gust(0, 70), ...KDAL }] }
    // Half a degree of longitude at 32.78° north is 46.7 km.
    expect(await site.after()).toMatchObject({
      soon: { gustMph: 46, source: 'a gust at KFTW' },
      neighbours: [
        { name: 'KFTW', distanceKm: 46.7, bearingDeg: 270 },
        { name: 'KXXX', gustMph: null },
      ],
    })
    expect(site.asked('metar')[0].url).toBe('/api/data/metar?ids=KFTW,KXXX&hours=2&format=json')
    expect(site.service('Neighbours').problem).toBe('No current wind report from KXXX.')
    site.state.canned.metar = { body: [] }
    // The 30 minutes run from a report's arrival, 5 minutes after its time.
    expect((await site.after(14 * MINUTE)).soon.gustMph).toBe(46)
    expect((await site.after(MINUTE)).soon.gustMph).toBe(23)
    expect((await site.after(73 * MINUTE)).soon).toBeNull()
  })
})
