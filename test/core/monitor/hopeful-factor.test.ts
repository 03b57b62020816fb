import { describe, expect, it } from 'vitest'
import { load } from '../structures/examples.ts'
import { MIN, rig, sensor } from './rig.ts'

const low = (more = {}) => rig({ sensors: [sensor('tower', { heightFt: 6 })], ...more })

describe('a low anemometer', () => {
  it('is scaled up for the order and the factor alike, and says so', () => {
    const view = low().read(29).view()
    expect(view).toMatchObject({ gustMph: 34.6, peakGustMph: 34.6, requiredHeightFt: 25 })
    expect(view.factorOfSafety).toBeCloseTo(1.33, 2)
    expect(view.sensors[0].warnings.join()).toContain('multiplied by 1.192')
  })

  it('is left as it reads where the site says so', () => {
    const view = low({ heightCorrection: false }).read(29).view()
    expect(view).toMatchObject({ gustMph: 29, requiredHeightFt: 30 })
    expect(view.factorOfSafety).toBeCloseTo(1.88, 2)
    expect(view.sensors[0].warnings.join()).toContain('it will read low')
  })

  it('gives the factor for the top where the limits refer to its own height', () => {
    const structure = load('goal-post', { 'plan.measured_at': '6 ft', ballast: '2000 lb' })
    const view = low({ structure }).read(29).view()
    expect(view.gustMph).toBe(29)
    // 1.33 with no ballast, when it weighs 3,055 lb.
    expect(view.factorOfSafety).toBeCloseTo((1.326 * 5055) / 3055, 2)
    expect(view.sensors[0].warnings).toEqual([])
  })

  it("has its mean scaled by the mean's own profile, and held so once it is raised", () => {
    const levels = [{ name: 'Clear', stage: 'evacuate', mean: 'over 10 m/s' }]
    const structure = load('ballasted', { plan: { measured_at: '10 m', levels } })
    const site = rig({ structure, sensors: [sensor('tower', { heightFt: 2 / 0.3048 })] })
    // 7.5 m/s at 2 m is 7.5 × ln(10/0.05)/ln(2/0.05) = 10.77 at 10 m. A gust's scale would give 9.65.
    for (let second = 0; second < 70; second++) {
      site.clock.advance(1000)
      site.read(19 + (second % 2), { speedMph: 7.5 / 0.44704 })
    }
    expect(site.view()).toMatchObject({ level: 'Clear', meanMph: expect.closeTo(10.77 / 0.44704, 1) })
    expect(site.view().sensors[0].warnings.join()).toContain('its mean by 1.436')
    const raised = site.restart({ sensors: [sensor('tower', { heightFt: 40 })] }).read(5)
    expect(raised.view()).toMatchObject({ level: 'Clear', allClear: 'too-windy' })
  })

  it('governs over a high one that reads more', () => {
    const site = rig({ sensors: [sensor('tower', { heightFt: 6 }), sensor('mast', { heightFt: 60 })] })
    expect(site.read(29).read(31, { sensorId: 'mast' }).view().gustMph).toBe(34.6)
  })

  it.each([
    ['renamed', { sensors: [sensor('mast', { heightFt: 6 })] }],
    ['raised', { sensors: [sensor('tower', { heightFt: 32 })] }],
    ['no longer corrected', { heightCorrection: false }],
    ['unchanged', {}],
  ])('keeps its held gust as it was felt when it is %s', (_, changes) => {
    expect(low().read(29).restart(changes).view().peakGustMph).toBe(34.6)
  })

  it('has a late gust judged as it was felt', () => {
    const site = low()
      .read(10)
      .wait(10 * MIN)
      .read(10)
    expect(site.read(29, { ageMs: 6 * MIN, late: true }).view().allClear).toBe('needs-inspection')
  })
})

it('marks a factor from means as too high, unless another sensor gives gusts', () => {
  expect(rig().view().factorTooHigh).toBe(false)
  expect(rig().read(20, { basis: 'mean' }).view().factorTooHigh).toBe(true)
  const site = rig({ sensors: [sensor('tower'), sensor('mast')] }).read(20, { basis: 'mean' })
  expect(site.read(20, { sensorId: 'mast', basis: 'gust' }).view().factorTooHigh).toBe(false)
})

it('gives the cautious factor and the friction needed, which order nothing', () => {
  const view = rig().read(30).view()
  expect(view.cautiousFactorOfSafety).toBeCloseTo(1.38, 2)
  expect(view.frictionNeeded).toBeCloseTo(0.39, 2)
  expect(view).toMatchObject({ requiredHeightFt: 30, failedChecks: [] })
})

it('names a failed member check even with no wind', () => {
  const structure = load('goal-post', { 'members.demands.truss.shear': '5 kip' })
  expect(rig({ structure }).view().failedChecks).toEqual(['Truss shear'])
})
