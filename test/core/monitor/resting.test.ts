import fc from 'fast-check'
import { expect, it } from 'vitest'
import { addPeak, dropPeaks, highestPeak } from '../../../core/monitor/peaks.ts'
import { MIN, rig, sensor } from './rig.ts'

const spell = fc.record({
  mph: fc.integer({ min: 0, max: 55 }),
  swingMph: fc.constantFrom(0, 1, 4),
  seconds: fc.integer({ min: 1, max: 90 }),
  gapS: fc.constantFrom(0, 0, 0, 4, 30),
  position: fc.constantFrom(null, null, 20, 30),
})

it('a structure that is spared readings with no news gives the same orders, at the same times, as one that is not', () => {
  fc.assert(
    fc.property(fc.array(spell, { minLength: 4, maxLength: 12 }), (spells) => {
      const settings = { holdMs: MIN, sensors: [sensor('tower'), sensor('mast')] }
      const [spared, worked] = [rig(settings), rig(settings)]
      for (const { mph, swingMph, seconds, gapS, position } of spells) {
        for (const site of [spared, worked]) {
          site.clock.advance(gapS * 1000)
          if (position) site.act('height', { position })
          for (let second = 0; second < seconds; second++) {
            site.clock.advance(1000)
            for (const sensorId of second % 7 < 5 ? ['tower', 'mast'] : ['tower']) {
              if (site === worked) site.state.structures[0].restsUntilMs = 0
              site.read(mph + (second % 3) * swingMph, { sensorId })
            }
          }
        }
        expect(spared.view()).toEqual(worked.view())
      }
      expect(spared.events).toEqual(worked.events)
    }),
    { numRuns: 40 },
  )
})

it('the held gusts give the highest since any time, whatever order they came in', () => {
  const peak = fc.record({ gustMph: fc.nat(9), dataMs: fc.nat(20), atMs: fc.constant(0) })
  fc.assert(
    fc.property(fc.array(peak), fc.nat(20), fc.nat(20), (all, droppedMs, sinceMs) => {
      const since = all.filter(({ dataMs }) => dataMs > Math.max(droppedMs, sinceMs))
      const held = dropPeaks(all.reduce(addPeak, []), droppedMs)
      expect(highestPeak(held, sinceMs)?.gustMph ?? -Infinity).toBe(
        Math.max(...since.map(({ gustMph }) => gustMph)),
      )
    }),
  )
})
