import { describe, expect, it } from 'vitest'
import { MIN, rig, sensor } from './rig.ts'

describe('what is alerted', () => {
  it('is nothing in a calm', () => {
    expect(
      rig()
        .blow((s) => 8 + (s % 3), 20 * MIN)
        .conditions(),
    ).toEqual([])
  })

  it('gives the order, the structure, the gust and the time, with heights rounded down', () => {
    const site = rig().read(32)
    expect(site.condition('order')).toMatchObject({
      headline: 'LOWER SCREEN TO 25 FT',
      subject: 'Main screen',
      detail: 'gust 32.0 mph at 19:00',
    })
    expect(site.read(38).conditions({ speed: 'm/s', length: 'm' })[0]).toMatchObject({
      headline: 'LOWER SCREEN TO 6 M',
      detail: 'gust 17.0 m/s at 19:00',
    })
  })

  it('includes a screen not confirmed down within the lowering time, until it is', () => {
    const site = rig()
      .read(32)
      .blow(20, 5 * MIN - 1000)
    expect(site.condition('not-lowered')).toBeUndefined()
    expect(site.blow(20, 1000).condition('not-lowered').headline).toBe('SCREEN NOT CONFIRMED AT 25 FT')
    expect(site.act('height', { position: 25 }).condition('not-lowered')).toBeUndefined()
    expect(
      site
        .act('height', { position: 30 })
        .blow(20, 5 * MIN)
        .condition('not-lowered'),
    ).toBeDefined()
  })

  it('includes a factor under 1.5, which 30 ft reaches at 32.5 mph, and again under 1', () => {
    const site = rig().read(32.4)
    expect(site.condition('low-factor')).toBeUndefined()
    expect(site.read(32.6).condition('low-factor')).toMatchObject({ severity: 0 })
    expect(site.read(39.9).condition('low-factor')).toMatchObject({ severity: 1 })
    expect(site.act('height', { position: 20 }).condition('low-factor')).toBeUndefined()
  })

  it("waits, with no live wind and no alert, for a device's second reading, but not for its third", () => {
    const sender = { sender: 'run-1' }
    const site = rig().read(9, sender).wait(18_000)
    expect([site.view().feed, site.view().gustMph, site.condition('no-data')]).toEqual([
      'waiting',
      null,
      undefined,
    ])
    expect(
      site
        .read(9, { ...sender, intervalMs: 18_000 })
        .wait(18_000)
        .view().feed,
    ).toBe('live')
    expect(rig().read(9, { sender: '' }).wait(5000).condition('no-data')).toBeDefined()
    expect(rig().read(9, sender).wait(20_000).condition('no-data')).toBeDefined()
    expect(rig().read(9, sender).wait(1000).read(9, sender).wait(5000).condition('no-data')).toBeDefined()
  })

  it('includes no data, also when none ever came, and across a restart', () => {
    expect(rig().wait(15_000).condition('no-data').detail).toBe('no reading yet')
    const site = rig().read(10).wait(5000).restart()
    expect(site.condition('no-data').detail).toBe('last reading at 19:00')
    expect(site.read(10).condition('no-data')).toBeUndefined()
  })

  it('sends nobody toward the structure over 50 mph, and says when it is past its rating', () => {
    const site = rig()
      .read(33)
      .blow(61, 11 * MIN)
    const conditions = site.conditions()
    expect(conditions.map(({ kind }) => kind)).toEqual([
      'order',
      'not-lowered',
      'low-factor',
      'no-data',
      'sensor',
    ])
    for (const { headline, detail } of conditions) {
      expect(headline).toMatch(/^KEEP CLEAR/)
      expect(`${headline} ${detail}`).not.toMatch(/lower|check|confirm/i)
    }
    expect(conditions[0].detail).toMatch(/past its 60 mph rating/)
  })
})

describe("a sensor's warnings", () => {
  const warnings = (site, index = 0) => site.view().sensors[index].warnings.join(' ')

  it('give the likely under-read of a one-minute mean, and none for a one-minute peak', () => {
    expect(warnings(rig().read(10, { intervalMs: MIN, basis: 'mean' }))).toMatch(
      /cannot give a 3-second gust.* 18% low/,
    )
    expect(warnings(rig().read(10, { intervalMs: MIN, basis: 'peak' }))).not.toMatch(/low/)
    expect(warnings(rig().read(10, { intervalMs: 3000 }))).toBe('')
  })

  it('name a value frozen for ten minutes after real wind', () => {
    const site = rig().blow(19, 10 * MIN)
    expect(warnings(site)).toBe('')
    expect(warnings(site.blow(19, 1000))).toMatch(/same value/)
    expect(site.condition('sensor').headline).toBe('A SENSOR MAY BE STUCK')
    expect(warnings(site.blow(18, 1000))).toBe('')
  })

  it('name the one of two that reads far less, and a silent one', () => {
    const site = rig({ sensors: [sensor('tower'), sensor('spare')] }).blow({ tower: 25, spare: 20 }, MIN)
    expect(warnings(site, 1)).toBe('')
    expect(warnings(site.blow({ tower: 25, spare: 8 }, 3 * MIN), 1)).toMatch(/far less than tower/)
    expect(site.blow({ tower: 25 }, 6000).condition('sensor').headline).toBe('A SENSOR IS SILENT')
  })

  it('name one that stands too low or too far away', () => {
    const placed = (more) => warnings(rig({ sensors: [sensor('tower', more)] }))
    expect(placed({ heightFt: 10, distanceFt: 151 })).toMatch(/below the top.*50 yards/)
    expect(placed({ heightFt: 33, distanceFt: 150 })).toBe('')
  })
})
