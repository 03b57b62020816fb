import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { gusty, MIN, rig, sensor } from './rig.ts'

const TWO = { sensors: [sensor('tower'), sensor('spare')] }

describe('the order', () => {
  it('is unknown, not normal, until the first reading', () => {
    expect(rig().wait(MIN).view()).toMatchObject({
      feed: 'waiting',
      live: false,
      stage: null,
      gustMph: null,
      requiredHeightFt: null,
      factorOfSafety: null,
    })
  })

  it.each([
    [20, 'normal', 30],
    [20.1, 'standby', 30],
    [30.04, 'lower', 30],
    [32, 'lower', 25],
    [35.1, 'lower', 20],
    [45, 'lower', 12],
    [45.1, 'evacuate', 12],
    [50.1, 'keep-clear', 12],
  ])('follows one gust of %d mph at once', (mph, stage, requiredHeightFt) => {
    expect(rig().blow(5, MIN).read(mph).view()).toMatchObject({ stage, requiredHeightFt })
  })

  it('eases only when the gust is 30 minutes old, and then to what later gusts call for', () => {
    const site = rig()
      .read(38)
      .blow(gusty(10), 10 * MIN)
      .read(32)
      .blow(gusty(10), 20 * MIN - 1000)
    expect(site.view()).toMatchObject({ requiredHeightFt: 20, peakGustMph: 38, easeInS: 1 })
    expect(site.blow(10, 1000).view()).toMatchObject({ requiredHeightFt: 25, peakGustMph: 32, easeInS: 600 })
    expect(site.blow(gusty(10), 10 * MIN).view()).toMatchObject({ stage: 'normal', easeInS: null })
  })

  it('does not count time without data toward the hold', () => {
    const site = rig()
      .read(38)
      .blow(gusty(10), 20 * MIN)
      .wait(60 * MIN)
    expect(site.view()).toMatchObject({ feed: 'lost', gustMph: null, requiredHeightFt: 20, easeInS: 600 })
    expect(site.blow(gusty(10), 9 * MIN).view().requiredHeightFt).toBe(20)
    expect(site.blow(gusty(10), 2 * MIN).view().requiredHeightFt).toBe(30)
  })

  it.each([6 * 60 * MIN, -10 * MIN])('is untouched by a wall clock stepped %d ms', (ms) => {
    const site = rig().read(38)
    site.clock.stepWall(ms)
    expect(site.blow(10, MIN).view()).toMatchObject({ live: true, requiredHeightFt: 20, easeInS: 29 * 60 })
  })

  it.each([NaN, -1, 251, Infinity])('takes nothing from a reading of %d', (mph) => {
    expect(rig().read(mph).view()).toMatchObject({ live: false, peakGustMph: null })
  })

  it('holds the highest gust of the last hold of data, whatever comes', () => {
    const reading = fc.record({
      mph: fc.integer({ min: 0, max: 44 }),
      gapS: fc.constantFrom(1, 1, 1, 1, 2, 20),
    })
    fc.assert(
      fc.property(fc.array(reading, { minLength: 1, maxLength: 80, size: 'max' }), (readings) => {
        const site = rig({ holdMs: 15_000, sensors: [sensor('tower', { intervalMs: 1000 })] })
        const seen = []
        let dataS = 0
        for (const { mph, gapS } of readings) {
          site.wait(gapS * 1000).read(mph)
          dataS += gapS < 5 ? gapS : 0
          seen.push({ mph, dataS })
          const held = seen.filter((each) => dataS - each.dataS < 15).map((each) => each.mph)
          expect(site.view().peakGustMph).toBe(Math.max(...held))
        }
      }),
    )
  })
})

describe('an evacuation', () => {
  it('outlasts the wind until a person gives the all-clear', () => {
    const site = rig()
      .read(47)
      .blow(gusty(10), 29 * MIN)
    expect(() => site.act('all-clear')).toThrow(/still calls for/)
    expect(site.blow(gusty(10), 90 * MIN).view()).toMatchObject({
      stage: 'evacuate',
      requiredHeightFt: 12,
      allClear: 'ready',
    })
    expect(site.act('all-clear').view()).toMatchObject({ stage: 'normal', allClear: null })
  })

  it('cannot be ended without wind data', () => {
    expect(() =>
      rig()
        .read(47)
        .blow(gusty(10), 31 * MIN)
        .wait(MIN)
        .act('all-clear'),
    ).toThrow(/no wind data/)
  })

  it('needs an inspection after keep-clear, made once the wind has dropped', () => {
    const site = rig().read(55)
    expect(() => site.act('inspection', { note: 'Fine' })).toThrow(/Stay clear/)
    expect(() => site.blow(gusty(33), 31 * MIN).act('all-clear')).toThrow(/inspected/)
    site
      .act('inspection', { note: 'Fine' })
      .read(56)
      .blow(gusty(33), 31 * MIN)
    expect(site.view().allClear).toBe('needs-inspection')
    expect(site.act('inspection', { note: 'Fine' }).act('all-clear').view().requiredHeightFt).toBe(25)
  })
})

describe('the feed', () => {
  it('is lost after 5 s', () => {
    const site = rig().blow(10, MIN)
    expect(site.wait(4999).view().live).toBe(true)
    expect(site.wait(1).view()).toMatchObject({ live: false, feed: 'lost', gustMph: null, factorNow: null })
  })

  it('allows a slow sensor three of its measured intervals', () => {
    const site = rig().read(10).wait(16_000).read(11).wait(16_000).read(10)
    expect(site.wait(47_000).view().live).toBe(true)
    expect(site.wait(1000).view().live).toBe(false)
  })

  it('does not learn a slow interval from dropouts', () => {
    const site = rig().blow(10, MIN).wait(MIN).read(10).wait(MIN).blow(10, 3000).wait(MIN).read(10)
    expect(site.wait(5000).view().live).toBe(false)
  })

  it('holds a late gust for what is left of its time, and never shows it as current', () => {
    const site = rig()
      .blow(gusty(10), 20 * MIN)
      .read(38, { ageMs: 10 * MIN })
    expect(site.view()).toMatchObject({ gustMph: 10, requiredHeightFt: 20, easeInS: 20 * 60 })
    expect(rig().read(8, { late: true }).view()).toMatchObject({
      live: false,
      stage: null,
      factorOfSafety: null,
    })
    expect(rig().read(38, { ageMs: 6000 }).view()).toMatchObject({ live: false, requiredHeightFt: 20 })
  })

  it.each([
    ['after the last reading', 7000, 5000],
    ['before the last reading', 4000, 6000],
  ])('holds for its whole time a late gust from just %s', (_, silentMs, ageMs) => {
    const site = rig().blow(10, MIN).wait(silentMs).read(38, { ageMs })
    site.read(10, { ageMs: silentMs - 3000 }).read(10)
    expect(site.view().easeInS).toBe(30 * 60 - ageMs / 1000)
  })

  it('is governed by the worst sensor, whose hold a sheltered one cannot run down', () => {
    const site = rig(TWO).blow({ tower: 38, spare: 12 }, MIN)
    expect(site.view()).toMatchObject({ gustMph: 38, requiredHeightFt: 20 })
    expect(site.blow({ spare: gusty(12) }, 40 * MIN).view()).toMatchObject({
      live: true,
      requiredHeightFt: 20,
    })
    expect(site.act('set-aside', { sensorId: 'tower', note: 'Cable cut' }).view().requiredHeightFt).toBe(30)
  })

  it("multiplies by the sensor's gust factor", () => {
    expect(
      rig({ sensors: [sensor('tower', { gustFactor: 1.22 })] })
        .read(30)
        .view().gustMph,
    ).toBe(36.6)
  })
})

describe('a spike', () => {
  it('counts and is flagged; set aside, it leaves the real gust before it in force', () => {
    const site = rig()
      .blow((s) => 10 + s / 5, 115_000)
      .blow(gusty(12), 5 * MIN)
      .blow(44, 3000)
      .blow(12, 10_000)
    expect(site.view()).toMatchObject({ requiredHeightFt: 12, sensors: [{ doubtfulGustMph: 44 }] })
    expect(site.events).toContainEqual(expect.objectContaining({ type: 'spike', gustMph: 44 }))
    site.act('set-aside', { sensorId: 'tower', note: 'Bird strike' })
    expect(site.view()).toMatchObject({ requiredHeightFt: 25, peakGustMph: 32.8 })
  })

  it('is not what a gust front is: 6 to 26 m/s in five samples cannot be set aside', () => {
    const site = rig()
      .blow(13.4, MIN)
      .blow((s) => [24.6, 35.8, 47, 58.2][s], 4000)
      .blow(50, 10_000)
      .blow(12, MIN)
    expect(site.view()).toMatchObject({
      peakGustMph: 58.2,
      sensors: [{ doubtfulGustMph: null, warnings: [] }],
    })
    expect(() => site.act('set-aside', { sensorId: 'tower', note: 'No' })).toThrow(/Only an isolated spike/)
  })

  it('is not what the last gust before a silence is', () => {
    const site = rig().blow(10, MIN).blow(60, 1000).wait(MIN).blow(10, MIN)
    expect(site.view()).toMatchObject({ peakGustMph: 60, sensors: [{ doubtfulGustMph: null }] })
  })
})

describe('the factor of safety', () => {
  it('is for the tallest height until one is confirmed', () => {
    const site = rig().read(35)
    expect(site.view().factorOfSafety).toBeCloseTo(30.553 / (30.859 * (35 / 40) ** 2), 3)
    expect(site.view().factorOnceLowered).toBeCloseTo(1.639, 3)
    expect(site.act('height', { position: 25 }).view().factorOfSafety).toBeCloseTo(1.639, 3)
    expect(site.act('height', { position: 'none' }).read(60).view().factorOfSafety).toBeCloseTo(1.653, 3)
  })

  it('cannot be had for a height outside the plan', () => {
    expect(() => rig().act('height', { position: 5 })).toThrow('from 12 to 30 ft')
  })
})

describe('an expected gust', () => {
  it('binds until its time when declared, and never makes the order milder', () => {
    const site = rig()
      .blow(10, MIN)
      .act('declare', { gustMph: 38, forMs: 10 * MIN })
    expect(site.view()).toMatchObject({ requiredHeightFt: 20, expectedSource: 'declared', easeInS: 600 })
    expect(site.blow(gusty(10), 10 * MIN).view()).toMatchObject({ stage: 'normal', declared: null })
    expect(site.read(42).act('declare', { gustMph: 5, forMs: MIN }).view().requiredHeightFt).toBe(12)
  })

  it('does not let the order ease while there is no data', () => {
    const site = rig()
      .read(10)
      .act('declare', { gustMph: 38, forMs: MIN })
      .wait(10 * MIN)
    expect(site.view().requiredHeightFt).toBe(20)
  })

  it('only advises when forecast, without chatter', () => {
    const site = rig().blow(10, MIN)
    for (const gustMph of [36, 34, 36, 34, 36]) site.input({ type: 'forecast', gustMph }).blow(10, MIN)
    expect(site.view()).toMatchObject({ stage: 'normal', expectedGustMph: 36, expectedSource: 'forecast' })
    expect(site.events.filter(({ type }) => type === 'advice')).toHaveLength(1)
    expect(site.condition('outlook').headline).toBe('Expect over 35 mph: prepare to lower to 20 ft')
  })

  it('lowers, but never evacuates, where the site makes it binding', () => {
    const site = rig({ bindingOutlook: true }).read(10).input({ type: 'forecast', gustMph: 70 })
    expect(site.view()).toMatchObject({ stage: 'lower', requiredHeightFt: 12 })
  })
})

describe('a restart', () => {
  it('keeps the order, the hold and the height, but is not live', () => {
    const site = rig()
      .read(47)
      .act('height', { position: 20 })
      .blow(gusty(10), 10 * MIN)
      .restart()
    expect(site.view()).toMatchObject({
      live: false,
      stage: 'evacuate',
      peakGustMph: 47,
      confirmedHeightFt: 20,
      easeInS: 1200,
    })
  })

  it('keeps the hold when the sensor has been renamed', () => {
    const site = rig()
      .read(38)
      .blow(gusty(10), 10 * MIN)
      .restart({ sensors: [sensor('mast')] })
    expect(site.blow({ mast: 10 }, MIN).view().requiredHeightFt).toBe(20)
  })

  it('keeps an evacuation under a new plan', () => {
    const site = rig()
      .read(47)
      .blow(gusty(10), 40 * MIN)
    const { structure } = site.config
    site.restart({ structure: { ...structure, plan: { ...structure.plan, heights: [] } } })
    expect(site.blow(gusty(10), MIN).view()).toMatchObject({ stage: 'evacuate', allClear: 'ready' })
  })
})

it('says the whole system may come down only after a full hold under 15 mph', () => {
  const site = rig().blow(gusty(14), 29 * MIN)
  expect(site.view().mayLowerSystem).toBe(false)
  expect(site.blow(gusty(14), 2 * MIN).view().mayLowerSystem).toBe(true)
  expect(site.read(15).view().mayLowerSystem).toBe(false)
})
