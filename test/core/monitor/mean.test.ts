import fc from 'fast-check'
import { expect, it } from 'vitest'
import { addSpeed } from '../../../core/monitor/mean.ts'

const PERIOD_S = 120

it('the mean is that of the speeds in the last period, though some are missing and others come late', () => {
  const second = fc.option(fc.record({ mph: fc.nat(60), lateS: fc.constantFrom(0, 0, 0, 3, 50, 119, 200) }))
  fc.assert(
    fc.property(fc.array(second, { minLength: 300, maxLength: 400 }), (seconds) => {
      const arrivals = seconds
        .flatMap((each, i) => (each ? { mph: each.mph, endS: i + 1, nowS: i + 1 + each.lateS } : []))
        .sort((a, b) => a.nowS - b.nowS)
      let mean = { periodMs: PERIOD_S * 1000, mph: null, peaks: [] }
      arrivals.forEach(({ mph, endS, nowS }, i) => {
        mean = JSON.parse(JSON.stringify(addSpeed(mean, mph, 1000, endS * 1000, nowS * 1000)))
        // The period is kept in parts of 2 s, so it is exact at even seconds.
        if (nowS % 2 > 0) return
        const inside = arrivals.slice(0, i + 1).filter((each) => each.endS > nowS - PERIOD_S)
        const total = inside.reduce((sum, each) => sum + each.mph, 0)
        expect(mean.mph).toEqual(inside.length < 60 ? null : expect.closeTo(total / inside.length, 9))
      })
    }),
    { numRuns: 10 },
  )
})
