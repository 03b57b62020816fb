import { describe, expect, it } from 'vitest'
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
