import { describe, expect, it } from 'vitest'
import { acknowledge, reconcile } from '../../../core/alerts.ts'
import { gusty, MIN, rig, sensor } from './rig.ts'

const light = (second) => 9 + (second % 3)

describe('a sensor stuck at zero, as with a cut cable', () => {
  it('does not run down the hold, until it moves again', () => {
    const site = rig()
      .read(38)
      .blow(0, 60 * MIN)
    expect(site.view()).toMatchObject({ requiredHeightFt: 20, easeInS: 30 * 60 - 1 })
    expect(site.view().sensors[0].warnings.join()).toMatch(/counts for longer/)
    expect(site.blow(light, 31 * MIN).view().stage).toBe('normal')
  })

  it('does not say that the whole system may come down', () => {
    const site = rig().blow(light, 31 * MIN)
    expect(site.view().mayLowerSystem).toBe(true)
    expect(site.blow(0, 11 * MIN).view().mayLowerSystem).toBeNull()
  })

  it('may have its peak set aside only beside one that works', () => {
    const site = rig({ sensors: [sensor('tower'), sensor('spare')] })
      .read(38)
      .blow({ tower: 0, spare: 0 }, 11 * MIN)
    const setAside = () => site.act('set-aside', { sensorId: 'tower', note: 'Cable cut' })
    expect(setAside).toThrow(/Only an isolated spike/)
    site.blow({ tower: 0, spare: light }, MIN)
    expect(setAside().view().stage).toBe('normal')
  })
})

describe('setting a spike aside', () => {
  const twoSpikes = (firstMph, secondMph) =>
    rig()
      .blow(10, MIN)
      .blow(firstMph, 2000)
      .blow(10, 5 * MIN)
      .blow(secondMph, 2000)
      .blow(10, MIN)
      .act('set-aside', { sensorId: 'tower', note: 'Bird strike' })

  it('leaves a later, lower one to be judged by itself', () => {
    expect(twoSpikes(44, 38).view()).toMatchObject({
      requiredHeightFt: 20,
      sensors: [{ doubtfulGustMph: 38 }],
    })
  })

  it('leaves an earlier, lower one in force', () => {
    expect(twoSpikes(38, 44).view()).toMatchObject({ requiredHeightFt: 20, peakGustMph: 38 })
  })

  it('takes its rise and fall with it', () => {
    const site = rig()
      .blow(10, MIN)
      .blow((s) => [33, 44, 36, 22][s], 4000)
      .blow(10, MIN)
    expect(site.act('set-aside', { sensorId: 'tower', note: 'Bird strike' }).view().peakGustMph).toBe(10)
  })
})

describe('a gust that arrives after its hold would have ended', () => {
  const backlog = (gustMph, ageMs = 90 * MIN) => rig().blow(light, MIN).read(gustMph, { ageMs, late: true })

  it('calls for an inspection if it was past the evacuation limit, also after a restart', () => {
    const site = backlog(58).read(47, { ageMs: 80 * MIN, late: true })
    expect(site.restart().blow(light, MIN).conditions()).toMatchObject([
      { headline: 'INSPECTION NEEDED', detail: expect.stringMatching(/58\.0 mph.* 17:31/) },
    ])
    expect(site.view()).toMatchObject({ stage: 'normal', allClear: 'needs-inspection' })
    expect(site.act('inspection', { note: 'Plumb, guys taut' }).conditions()).toEqual([])
  })

  it('sends nobody to inspect during an evacuation, and then holds up the all-clear', () => {
    const site = backlog(58).read(47)
    expect(site.condition('check').headline).toBe('AN EARLIER GUST WAS MISSED')
    expect(site.blow(light, 31 * MIN).view().allClear).toBe('needs-inspection')
  })

  it('sends nobody to inspect while the wind is not known', () => {
    expect(backlog(58).wait(MIN).condition('check').headline).toBe('AN EARLIER GUST WAS MISSED')
  })

  it('asks for nothing if it passed no rating', () => {
    expect(backlog(30).conditions()).toEqual([])
  })

  it('can be worded whatever age it claims', () => {
    expect(backlog(58, 1e300).condition('check')).toBeDefined()
  })
})

it.each([
  ['a lower height', 32, { heights: [{ heightFt: 20, ratedGustMph: 40, grounded: false }] }, /20 FT/],
  ['an evacuation', 42, { heights: [], evacuateOverMph: 40 }, /EVACUATE/],
])('alerts afresh when a new plan turns an answered order into %s', (_, gustMph, changes, headline) => {
  const site = rig().read(gustMph)
  const alertsOf = (book) => reconcile(book, [site.condition('order')], site.clock()).book
  const answered = acknowledge(alertsOf({ alerts: [], nextId: 1 }), '1', 'Crew').book
  const { structure } = site.config
  site.restart({ structure: { ...structure, plan: { ...structure.plan, ...changes } } })
  expect(alertsOf(answered).alerts).toMatchObject([
    { headline: expect.stringMatching(headline), acknowledgedBy: null },
  ])
})

it('gives no odds while the wind is not known', () => {
  const screen = [11, 17, 11, 17, 11, 17].reduce((site, mph) => site.blow(gusty(mph), MIN), rig())
  expect(screen.view().outlookOdds).toMatchObject({ limitMph: 20 })
  expect(screen.wait(10_000).view()).toMatchObject({ live: false, outlookOdds: null })
})

it('an open outlook alert drops its odds while the wind is not known, and stays the same matter', () => {
  const screen = [11, 19, 11, 19, 11, 19].reduce((site, mph) => site.blow(gusty(mph), MIN), rig())
  const { detail, matter } = screen.condition('outlook')
  expect(detail).toMatch(/About 1 in 4 that it passes 20 mph/)
  expect(matter).not.toBeNull()
  expect(screen.wait(10_000).condition('outlook')).toMatchObject({
    detail: "from the site's own wind",
    matter,
  })
})
