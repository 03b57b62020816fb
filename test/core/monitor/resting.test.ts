import fc from 'fast-check'
import { expect, it } from 'vitest'
import { US_UNITS } from '../../../core/display.ts'
import { Layout, monitoredIn, newSite } from '../../../core/monitor/layout.ts'
import { addPeak, dropPeaks, highestPeak } from '../../../core/monitor/peaks.ts'
import { advanceSite } from '../../../core/monitor/site.ts'
import { viewOf, windNowOf } from '../../../core/monitor/view.ts'
import { loadStructure } from '../../../system/structure-file.ts'
import { MIN, rig, sensor } from './rig.ts'

const spell = fc.record({
  mph: fc.integer({ min: 0, max: 55 }),
  swingMph: fc.constantFrom(0, 1, 4),
  seconds: fc.integer({ min: 1, max: 90 }),
  gapS: fc.constantFrom(0, 0, 0, 4, 30),
  position: fc.constantFrom(null, null, 20, 30),
})

it('a structure that is spared ticks and readings with no news gives the same orders, at the same times, as one that is not', () => {
  fc.assert(
    fc.property(fc.array(spell, { minLength: 4, maxLength: 12 }), (spells) => {
      const settings = { holdMs: MIN, sensors: [sensor('tower'), sensor('mast')] }
      const [spared, worked] = [rig(settings), rig(settings)]
      for (const { mph, swingMph, seconds, gapS, position } of spells) {
        for (const site of [spared, worked]) {
          for (let second = 0; second < gapS; second++) {
            if (site === worked) site.state.structures[0].restsUntilMs = 0
            site.wait(1000)
          }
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

it('so does one whose plan has levels, a limit on the mean and actions that are confirmed ahead of time', () => {
  const roof = loadStructure('examples/stage-roof.yaml')
  const structure = { ...roof, plan: { ...roof.plan, meanPeriodMs: MIN } }
  const actionIds = roof.plan.levels.flatMap(({ actions }) => actions.map(({ id }) => id))
  const turn = fc.tuple(spell, fc.oneof(fc.integer({ min: 18, max: 28 }), fc.nat(60)), fc.subarray(actionIds))
  const causes = new Set()
  let rested = 0
  fc.assert(
    fc.property(fc.array(turn, { minLength: 4, maxLength: 10 }), (turns) => {
      const [spared, worked] = [rig({ holdMs: MIN, structure }), rig({ holdMs: MIN, structure })]
      for (const [{ swingMph, seconds }, mph, done] of turns) {
        for (const actionId of done) for (const site of [spared, worked]) site.act('done', { actionId })
        for (let second = 0; second < seconds; second++) {
          const [was] = spared.state.structures
          worked.state.structures[0].restsUntilMs = 0
          for (const site of [spared, worked]) site.blow(mph + (second % 3) * swingMph, 1000)
          const [is] = spared.state.structures
          if (is.restsUntilMs > 0 && is.restsUntilMs === was.restsUntilMs) rested++
          const { order, done: stands } = worked.state.structures[0]
          expect([is.order, is.done]).toEqual([order, stands])
          if (order?.rank) causes.add(order.cause.meanMph ? 'mean' : 'gust')
        }
      }
      expect(spared.events).toEqual(worked.events)
    }),
    { numRuns: 20 },
  )
  expect([...causes].sort()).toEqual(['gust', 'mean'])
  expect(rested).toBeGreaterThan(500)
})

it('a reading that leaves a structure resting moves nothing in its view but the wind now', () => {
  let rested = 0
  fc.assert(
    fc.property(fc.array(spell, { minLength: 4, maxLength: 8 }), (spells) => {
      const { config, clock } = rig({ holdMs: MIN })
      const layout = new Layout({ ...config, structures: [{ ...config, sensorIds: ['tower'] }] })
      let site = newSite(layout, 0)
      const after = (input) => {
        site = advanceSite(layout, site, input, clock()).state
        const monitored = monitoredIn(site, layout.structure(config.id))
        return [monitored, viewOf(monitored, { units: US_UNITS, problems: new Map(), time: clock() })]
      }
      for (const { mph, swingMph, seconds, position } of spells) {
        if (position) after({ type: 'height', structureId: config.id, position, by: 'Rigger' })
        for (let second = 0; second < seconds; second++) {
          clock.advance(1000)
          const gustMph = mph + (second % 3) * swingMph
          const [was, before] = after({ type: 'tick' })
          const [is, view] = after({ type: 'reading', sensorId: 'tower', gustMph, directionDeg: second })
          if (is.state !== was.state) continue
          rested++
          // These follow at the next tick.
          const { easeInS, easeWaitsFor, peakAtMs, sensors, mayLowerSystem } = view
          const later = { easeInS, easeWaitsFor, peakAtMs, sensors, mayLowerSystem }
          expect({ ...before, ...windNowOf(is, US_UNITS), ...later }).toEqual(view)
        }
      }
    }),
    { numRuns: 10 },
  )
  expect(rested).toBeGreaterThan(500)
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
