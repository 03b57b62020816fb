import fc from 'fast-check'
import { expect, it } from 'vitest'
import { isAtLeast, planSteps, stepFor } from '../../core/plan.ts'
import { assess } from '../../core/structures/index.ts'
import { toMph } from '../../core/units.ts'
import { EXAMPLES, load } from './structures/examples.ts'

const reference = load('goal-post')

it.each([
  [0, 'normal', 30],
  [20, 'normal', 30],
  [20.1, 'standby', 30],
  [29.9, 'standby', 30],
  [30, 'lower', 30],
  [toMph(13.4112, 'm/s'), 'lower', 30],
  [30.04, 'lower', 30],
  [30.1, 'lower', 25],
  [32, 'lower', 25],
  [35, 'lower', 25],
  [35.1, 'lower', 20],
  [40, 'lower', 20],
  [40.1, 'lower', 12],
  [45, 'lower', 12],
  [45.1, 'evacuate', 12],
  [50, 'evacuate', 12],
  [50.1, 'keep-clear', 12],
  [250, 'keep-clear', 12],
])('answers %s mph with %s and %s ft', (gustMph, stage, requiredHeightFt) => {
  expect(stepFor(reference.plan, gustMph)).toMatchObject({ stage, requiredHeightFt })
})

it('keeps a factor of 1.5 at the required height in every gust to 60 mph', () => {
  const factors = Array.from({ length: 6001 }, (_, i) => {
    const gustMph = i / 100
    return assess(reference, { gustMph, position: stepFor(reference.plan, gustMph).requiredHeightFt })
      .governing.factor
  })
  expect(Math.min(...factors)).toBeGreaterThanOrEqual(1.5)
})

it.each(EXAMPLES)('never gives %s a milder stage or a taller screen for more wind', (name) => {
  const { plan } = load(name)
  const gust = fc.integer({ min: 0, max: 10_000 }).map((hundredths) => hundredths / 100)
  fc.assert(
    fc.property(gust, gust, (a, b) => {
      const [less, more] = [Math.min(a, b), Math.max(a, b)].map((mph) => stepFor(plan, mph))
      expect(isAtLeast(more.stage, less.stage)).toBe(true)
      expect(more.requiredHeightFt ?? 0).toBeLessThanOrEqual(less.requiredHeightFt ?? 0)
    }),
  )
})

it('never tells anyone to lower a sign', () => {
  const steps = planSteps(load('post-sign').plan)
  expect(steps.map((step) => step.stage)).toEqual(['normal', 'standby', 'evacuate', 'keep-clear'])
  expect(steps.every((step) => step.requiredHeightFt === null)).toBe(true)
})

it('does not take an unreadable gust for a calm', () => {
  expect(() => stepFor(reference.plan, NaN)).toThrow(RangeError)
})
