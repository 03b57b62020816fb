import { describe, expect, it } from 'vitest'
import { acknowledge, reconcile } from '../../../core/index.ts'
import { gusty, MIN, rig } from './rig.ts'

/** A monitor with its alerts, which `answer` acknowledges and `unanswered` lists. */
function alerted(settings = {}) {
  const site = rig(settings)
  let book = { alerts: [], nextId: 1 }
  const alerts = () => (book = reconcile(book, site.conditions(), site.clock()).book).alerts
  return Object.assign(site, {
    alerts,
    answer: () => (alerts().forEach(({ id }) => (book = acknowledge(book, id, 'Crew').book)), site),
    unanswered: (kind) =>
      alerts().filter((alert) => alert.kind === kind && alert.active && !alert.acknowledgedBy),
  })
}

describe('wind that returns during an evacuation', () => {
  it.each([
    [58, 10, 58],
    [58, 10, 47],
    [58, 48, 52],
    [47, 10, 46],
  ])('alerts afresh: %d mph, down to %d, then %d', (firstMph, lullMph, secondMph) => {
    const site = alerted().read(firstMph).answer()
    expect(site.blow(gusty(lullMph), 31 * MIN).unanswered('order')).toEqual([])
    expect(site.read(secondMph).unanswered('order')).toMatchObject([
      {
        stage: firstMph > 50 ? 'keep-clear' : 'evacuate',
        detail: expect.stringContaining(`${secondMph}.0 mph`),
      },
    ])
  })

  it('is one alert for as long as the gale goes on', () => {
    const site = alerted().read(58).answer()
    for (let i = 0; i < 10; i++)
      expect(
        site
          .blow(gusty(30), 5 * MIN)
          .read(57)
          .unanswered('order'),
      ).toEqual([])
  })
})

describe('a confirmed height', () => {
  const lowered = () => alerted().read(38).act('height', { position: 20 })
  // The example's package: 30,553 lb-ft resists, and 30,859 lb-ft overturns at 40 mph with the screen at 30 ft.
  const AT_TALLEST = {
    confirmedHeightFt: null,
    factorOfSafety: expect.closeTo(30.553 / (30.859 * 0.95 ** 2), 2),
  }

  it.each([10, 33])('does not answer the next order once the wind has eased to %d mph', (mph) => {
    const site = lowered()
      .blow(gusty(mph), 31 * MIN)
      .read(38)
    expect(site.view()).toMatchObject({ ...AT_TALLEST, confirmation: 'lapsed', lowering: 'due' })
    expect(site.blow(gusty(30), 5 * MIN).unanswered('not-lowered')).toHaveLength(1)
  })

  it('is not chased for the easing alone', () => {
    const site = lowered().blow(gusty(33), 50 * MIN)
    expect(site.view()).toMatchObject({ requiredHeightFt: 25, lowering: 'eased' })
    expect(site.conditions().filter(({ kind }) => kind !== 'outlook')).toMatchObject([{ kind: 'order' }])
  })

  it.each([20, 'none'])('of %s, given in a calm, does not answer an order that comes later', (position) => {
    const site = alerted().blow(gusty(10), MIN).act('height', { position })
    expect(
      site
        .blow(gusty(10), 5 * MIN)
        .read(38)
        .view(),
    ).toMatchObject(AT_TALLEST)
  })

  it('answers an order that comes within the minute', () => {
    const site = alerted().read(10).act('height', { position: 20 }).blow(gusty(10), 30_000).read(38)
    expect(site.view()).toMatchObject({ confirmedHeightFt: 20, lowering: 'done' })
  })

  it('stands for as long as its order does', () => {
    expect(
      lowered()
        .blow(gusty(39), 120 * MIN)
        .view(),
    ).toMatchObject({ confirmedHeightFt: 20, lowering: 'done' })
  })

  it('lapses when nobody has watched for a whole hold', () => {
    expect(
      lowered()
        .input({ type: 'restart', offMs: 30 * MIN })
        .view(),
    ).toMatchObject({ ...AT_TALLEST, lowering: 'due' })
  })
})

describe('a screen that is not confirmed down', () => {
  it('is chased afresh, with a new lowering time, when the order worsens', () => {
    const site = alerted()
      .read(32)
      .blow(gusty(25), 6 * MIN)
      .answer()
      .read(42)
    expect(site.alerts().filter(({ kind }) => kind === 'not-lowered')).toEqual([])
    expect(site.blow(gusty(25), 5 * MIN - 1000).unanswered('not-lowered')).toEqual([])
    expect(site.blow(gusty(25), 1000).unanswered('not-lowered')).toMatchObject([
      { headline: 'SCREEN NOT CONFIRMED AT 12 FT' },
    ])
  })

  it('is not let off by a wind that keeps rising', () => {
    const site = alerted()
      .read(32)
      .blow(gusty(25), 4 * MIN)
      .read(37)
    expect(site.blow(gusty(25), MIN).unanswered('not-lowered')).toHaveLength(1)
    expect(
      site
        .answer()
        .blow(gusty(25), 4 * MIN)
        .unanswered('not-lowered'),
    ).toHaveLength(1)
  })

  it('is not let off by an evacuation that orders the same height, and is chased afresh for that too', () => {
    const site = alerted()
      .read(42)
      .blow(gusty(25), 5 * MIN)
      .read(47)
    expect(site.unanswered('not-lowered')).toHaveLength(1)
    expect(
      site
        .answer()
        .blow(gusty(25), 5 * MIN)
        .unanswered('not-lowered'),
    ).toHaveLength(1)
  })

  it('is named in an evacuation that comes straight from a calm', () => {
    expect(rig().read(47).condition('order')).toMatchObject({
      headline: 'EVACUATE',
      detail: expect.stringMatching(/Lower screen to 12 ft/),
    })
  })
})

describe('a gust that is reported too late to act on', () => {
  it.each([
    [44, 31, 30, true],
    [44, 20, 30, true],
    [36, 31, 25, true],
    [34, 31, 25, false],
    [30, 31, 30, false],
    [44, 31, 12, false],
  ])(
    'of %d mph, %d min late, with the screen then at %d ft, asks for an inspection: %s',
    (mph, lateMin, position, asks) => {
      const site = rig()
        .read(10)
        .act('height', { position })
        .blow(gusty(10), 35 * MIN)
      site.act('height', { position: 12 }).read(mph, { ageMs: lateMin * MIN, late: true })
      expect(site.condition('check')?.headline).toBe(asks ? 'INSPECTION NEEDED' : undefined)
    },
  )
})

describe('the ease margin', () => {
  const after38 = (mph, settings = { easeMarginMph: 3 }) =>
    rig(settings)
      .read(38)
      .blow(gusty(mph), 31 * MIN)

  it.each([
    [35, 'lower', 20],
    [32.1, 'lower', 20],
    [32, 'lower', 25],
    [27.1, 'lower', 25],
    [27, 'standby', 30],
    [17.1, 'standby', 30],
    [17, 'normal', 30],
  ])('leaves a held peak of %d mph at %s, %d ft', (mph, stage, requiredHeightFt) => {
    expect(after38(mph).view()).toMatchObject({ stage, requiredHeightFt })
  })

  it.each([[{}], [{ easeMarginMph: 0 }]])('is none with %o', (settings) => {
    expect(after38(35, settings).view().requiredHeightFt).toBe(25)
    expect(after38(30, settings).view()).toMatchObject({ stage: 'lower', requiredHeightFt: 30 })
  })

  it('brings on no order by itself, and is not asked of the all-clear', () => {
    const site = rig({ easeMarginMph: 3 })
    expect(site.blow(gusty(29), MIN).view().stage).toBe('standby')
    expect(
      site
        .read(47)
        .blow(gusty(44.9), 30 * MIN)
        .act('all-clear')
        .view(),
    ).toMatchObject({ stage: 'lower', requiredHeightFt: 12 })
  })

  it('is in the countdown, which ends just as the step does', () => {
    const site = rig({ easeMarginMph: 3 })
      .read(38)
      .blow(gusty(10), 10 * MIN)
      .read(33)
    expect(site.view().easeInS).toBe(1800)
    expect(site.blow(gusty(10), 1799_000).view()).toMatchObject({ requiredHeightFt: 20, easeInS: 1 })
    expect(site.blow(gusty(12), 1000).view().stage).toBe('normal')
  })
})
