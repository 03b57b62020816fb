import { describe, expect, it } from 'vitest'
import { gusty, MIN, rig, sensor } from './rig.ts'

const kinds = (site) => site.conditions().map(({ kind }) => kind)

describe('a sensor that sticks after real wind', () => {
  it.each([
    ['one value', () => 12.3],
    ['a flickering last digit', (s) => 12.3 + (s % 3) * 0.2],
    ['zero, after the wind has died down', () => 0],
  ])('never lets the hold run out on %s', (_, stuck) => {
    const site = rig()
      .read(47)
      .blow(gusty(5), 29 * MIN)
    for (let minute = 0; minute < 90; minute++)
      expect(site.blow(stuck, MIN).view().allClear).toBe('too-windy')
    expect(site.view()).toMatchObject({ live: false, gustMph: null, easeInS: expect.closeTo(60, -1) })
    expect(kinds(site)).toContain('no-data')
  })

  it('gives back none of the stuck time when it moves again', () => {
    const site = rig()
      .read(38)
      .blow(12.3, 45 * MIN)
    expect(site.blow(gusty(10), 29 * MIN).view()).toMatchObject({ live: true, requiredHeightFt: 20 })
    expect(site.blow(gusty(10), 2 * MIN).view().stage).toBe('normal')
  })

  it('counts a steady spell that ends in time, and says meanwhile what the easing waits for', () => {
    const site = rig()
      .read(38)
      .blow(gusty(10), 27 * MIN)
      .blow(4, 5 * MIN)
    expect(site.view()).toMatchObject({ live: true, requiredHeightFt: 20, easeInS: 0, easeWaitsFor: 'tower' })
    expect(site.blow(6, 1000).view().stage).toBe('normal')
  })

  it('is given no credit for its still time by being renamed', () => {
    const site = rig()
      .read(38)
      .blow(gusty(10), 25 * MIN)
      .blow(4, 8 * MIN)
    site.restart({ sensors: [sensor('mast')] })
    expect(site.blow({ mast: gusty(10) }, 4 * MIN).view().requiredHeightFt).toBe(20)
    expect(site.blow({ mast: gusty(10) }, 2 * MIN).view().stage).toBe('normal')
  })

  it('stays set aside beside one that works, though it goes on repeating a high value', () => {
    const site = rig({ sensors: [sensor('tower'), sensor('spare')] })
    site.blow({ tower: 33, spare: gusty(10) }, 11 * MIN).act('set-aside', { sensorId: 'tower', note: 'Hung' })
    expect(site.blow({ tower: 33, spare: gusty(10) }, MIN).view().stage).toBe('normal')
  })
})

describe('a dead sensor that twitches', () => {
  it.each([
    ['a blip every five minutes', (s) => (s % 300 === 299 ? 1 : 0)],
    ['a large blip every five minutes', (s) => (s % 300 === 299 ? 4 : 0)],
    ['noise every few seconds', (s) => (s % 11 === 0 ? 0.7 : 0)],
  ])('never lets an evacuation end on %s', (_, dead) => {
    let second = 0
    const site = rig().blow(gusty(47), 2 * MIN)
    site.blow(() => dead(second++), 90 * MIN + 100_000)
    expect(site.view()).toMatchObject({ live: false, allClear: 'too-windy' })
  })

  it('is doubted within a minute when its zeros follow a gap', () => {
    const site = rig()
      .blow(gusty(14), 5 * MIN)
      .wait(7000)
    expect(site.blow(0, MIN).view().sensors[0].fault).toBe('dropped')
  })
})

it('does not take a slow station for a gust sensor after a burst of its messages', () => {
  const site = rig({ sensors: [sensor('tower'), sensor('station')] }).blow(gusty(10), 10_000)
  for (let i = 0; i < 8; i++) site.wait(30_000).read(8 + i, { sensorId: 'station' })
  for (let i = 0; i < 4; i++) site.read(8 + i, { sensorId: 'station' })
  expect(site.view().live).toBe(false)
})

describe('light air', () => {
  it.each([0, 1.2, 3.5, 5.8])('may read %d mph for an hour with no alert, but not for ever', (mph) => {
    const site = rig()
      .blow(gusty(6), 10 * MIN)
      .blow(mph, 60 * MIN)
    expect([site.view().live, kinds(site)]).toEqual([true, []])
    expect(site.blow(mph, 20 * MIN).view().live).toBe(false)
  })
})

describe('a steady wind that drops to nothing', () => {
  it.each([
    ['at once', [0]],
    ["through a device's 3-second mean", [12.7, 6.3, 0]],
    ['to a small offset', [0.9]],
  ])('is no wind data within a minute, %s', (_, fall) => {
    const site = rig()
      .blow(gusty(19), 5 * MIN)
      .blow((s) => fall[s] ?? fall.at(-1), 50_000)
    expect([site.view().live, kinds(site)]).toEqual([false, expect.arrayContaining(['no-data'])])
    expect(site.blow(gusty(17), 2000).view().live).toBe(true)
  })

  it('leaves the structure live on another sensor', () => {
    const site = rig({ sensors: [sensor('tower'), sensor('spare')] })
      .blow({ tower: gusty(19), spare: gusty(15) }, 5 * MIN)
      .blow({ tower: 0, spare: gusty(15) }, MIN)
    expect(site.view()).toMatchObject({
      live: true,
      sensors: [{ verdict: 'doubtful', fault: 'dropped' }, {}],
    })
    expect(kinds(site)).toEqual(['sensor'])
  })
})

describe('a cable that passes one frame in 8 s', () => {
  const failing = (site, more = {}) => {
    for (let i = 0; i < 40; i++) site.wait(500).read(10 + (i % 2), { intervalMs: more.intervalMs && 500 })
    for (let i = 0; i < 12; i++) site.wait(8000).read(10 + (i % 2), more)
    return site
  }

  it.each([[{}], [{ intervalMs: 8000 }]])('buys no longer timeout, whatever its device says: %o', (more) => {
    const site = failing(rig(), more)
    expect(site.wait(5000).view().live).toBe(false)
    expect(site.condition('no-data').detail).toMatch(/every 8 s: check its cable, or give its interval/)
    expect(site.restart().read(10).wait(8000).read(11).wait(5000).view().live).toBe(false)
  })

  it('is allowed that by the site file', () => {
    const site = failing(rig({ sensors: [sensor('tower', { intervalMs: 8000 })] }))
    expect(site.wait(20_000).view().live).toBe(true)
  })

  it("is not what a slow sensor's burst of messages is", () => {
    const site = rig()
    for (const gapMs of [16_000, 16_000, 16_000, 50, 50, 50, 50, 16_000, 16_000, 16_000])
      site.wait(gapMs).read(10)
    expect(site.wait(40_000).view().live).toBe(true)
  })
})

describe('the only gust sensor failing beside a slow station', () => {
  const beside = (failed) => {
    const site = rig({ sensors: [sensor('tower'), sensor('station', { intervalMs: 10 * MIN })] })
    site.read(9, { sensorId: 'station' }).blow(gusty(19), 2 * MIN)
    return failed === null ? site.wait(5000) : site.blow(failed, MIN)
  }

  it.each([null, 0])('is no wind data (it reads %s)', (failed) => {
    const site = beside(failed)
    expect(site.view()).toMatchObject({ live: false, gustMph: null })
    expect(site.condition('no-data')).toMatchObject({
      stage: 'lower',
      detail: expect.stringMatching(/too slow/),
    })
  })

  it('is not the same as the station failing', () => {
    expect(
      beside(null)
        .blow(gusty(19), 31 * MIN)
        .view(),
    ).toMatchObject({ live: true, sensors: [{}, { live: false }] })
  })
})

describe('two devices with one sensor id', () => {
  const both = (site, senders, seconds) => {
    for (let s = 0; s < seconds; s++)
      for (const [sender, mph] of Object.entries(senders)) site.wait(500).read(gusty(mph)(s), { sender })
    return site
  }
  const twins = () => both(both(rig(), { low: 8 }, 60), { high: 33, low: 8 }, 30)

  it('are named in an alert, and the higher governs as real wind', () => {
    const site = twins()
    expect(site.view()).toMatchObject({
      gustMph: 33,
      requiredHeightFt: 25,
      sensors: [{ doubtfulGustMph: null }],
    })
    expect(site.condition('sensor').headline).toBe('TWO DEVICES SHARE ONE SENSOR ID')
  })

  it("do not end the order when the higher one dies, until a person sets that one's gusts aside", () => {
    const site = both(twins(), { low: 8 }, 2 * 45 * 60)
    expect(site.view()).toMatchObject({ live: false, requiredHeightFt: 25 })
    site.act('set-aside', { sensorId: 'tower', note: 'It has its own id now' })
    expect(both(site, { low: 8 }, 4).view()).toMatchObject({ live: true, stage: 'normal' })
  })

  it('do not pass for one sensor when the sheltered one, left alone, once reads higher', () => {
    expect(both(both(twins(), { low: 8 }, 30), { low: 36 }, 30).view()).toMatchObject({
      live: false,
      peakGustMph: 36,
    })
  })

  it('are one sensor again when the lower one stops', () => {
    const site = both(twins(), { high: 12 }, 2 * 31 * 60)
    expect([site.view().stage, kinds(site)]).toEqual(['normal', []])
  })

  it('are not what a restarted device is', () => {
    const site = both(both(both(rig(), { first: 12 }, 20), { second: 8 }, 20), { third: 9 }, 20)
    expect([site.view().gustMph, kinds(site)]).toEqual([9, []])
  })
})
