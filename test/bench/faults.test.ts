import { describe, expect, it } from 'vitest'
import { plan } from '../../bench/faults/campaign.ts'
import { judgeFrames, judgeOrders } from '../../bench/faults/oracle.ts'
import { Trace } from '../../bench/faults/trace.ts'

const ALL = { fromMs: 0, toMs: Infinity }

/** One gust, measured at 1 s and delivered at once, and then each state given as [second, structure, rest]. */
function traceOf(gustMph, ...states) {
  const trace = new Trace()
  trace.samples.push({ atMs: 1000, speedMph: gustMph, directionDeg: 7 })
  const reading = { stream: 'a', seq: 0, gustMph, directionDeg: 7, ageMs: 0 }
  trace.deliveries.push({ ...reading, atMs: 1005, run: 1, connection: { closedMs: Infinity } })
  for (const [second, structure, { run = 1, alerts = [] } = {}] of states)
    trace.frames.push({
      atMs: second * 1000,
      run,
      heartbeat: true,
      view: { structures: [structure], alerts },
    })
  return trace
}
const violations = (trace) => judgeFrames(trace, ALL).violations
const live = (stage, requiredHeightFt = 30) => ({ live: true, directionDeg: 7, stage, requiredHeightFt })
const lost = (stage) => ({ live: false, stage, requiredHeightFt: 30 })

describe("the campaign's oracle", () => {
  it.each([
    [20.1, live('standby'), live('normal')],
    [30, live('lower'), live('standby')],
    [30.1, live('lower', 25), live('lower')],
    [35.1, live('lower', 20), live('lower', 25)],
    [40.1, live('lower', 12), live('lower', 20)],
    [45.1, live('evacuate', 12), live('lower', 12)],
    [50.1, live('keep-clear', 12), live('evacuate', 12)],
  ])('finds an order too mild for %d mph', (gustMph, right, mild) => {
    expect(violations(traceOf(gustMph, [2, right]))).toEqual([])
    expect(violations(traceOf(gustMph, [2, mild]))).toEqual([expect.stringContaining('after a gust')])
    expect(violations(traceOf(gustMph - 0.1, [2, mild]))).toEqual([])
  })

  it('excuses stale wind only by as much as the machine was seen to stall', () => {
    const trace = traceOf(10, [7, live('normal')])
    trace.stalls.push({ fromMs: 1000, toMs: 1500 }, { fromMs: 3000, toMs: 5000 })
    expect(violations(trace)).toEqual(['wind measured 6.00 s earlier was shown as live'])
    trace.stalls.push({ fromMs: 6600, toMs: 6900 })
    expect(violations(trace)).toEqual([])
  })

  it('finds an evacuation and an alert that a restart forgot', () => {
    const alerts = [{ id: '4', kind: 'order', raisedAtMs: 1, headline: 'EVACUATE' }]
    const before = [20, 21].map((second) => [second, lost('evacuate'), { alerts }])
    expect(violations(traceOf(10, ...before, [25, lost('evacuate'), { run: 2, alerts }]))).toEqual([])
    expect(violations(traceOf(10, ...before, [25, lost('normal'), { run: 2 }]))).toHaveLength(2)
  })

  it('does not let a later squall stand in for an order that was never sent', () => {
    const trace = traceOf(
      10,
      [1, lost('normal')],
      [2, lost('standby')],
      [9, lost('standby')],
      [10, lost('normal')],
    )
    const post = { event: 'raised', alert: { kind: 'order', stage: 'standby', headline: 'CREW TO STANDBY' } }
    trace.posts.push({ ...post, atMs: 25_000 })
    expect(judgeOrders(trace, ALL).unheard).toHaveLength(1)
    trace.posts.push({ ...post, atMs: 2100 })
    expect(judgeOrders(trace, ALL)).toEqual({ posted: 1, overtaken: 0, unheard: [] })
  })
})

it('plans the same faults for the same seed, with every kind in each round', () => {
  const kinds = [...'abcdefgh']
  expect(plan(16, 3, kinds)).toEqual(plan(16, 3, kinds))
  expect(plan(16, 3, kinds)).not.toEqual(plan(16, 4, kinds))
  expect(
    plan(16, 3, kinds)
      .slice(8)
      .map(({ kind }) => kind)
      .sort(),
  ).toEqual(kinds)
})
