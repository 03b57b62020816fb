import { describe, expect, it } from 'vitest'
import { operationsConditions } from '../../core/operations/conditions.ts'
import { operate, passOperationsTime } from '../../core/operations/operations.ts'
import { GOAL_POST_LISTS } from '../../core/operations/procedure.ts'
import { newOperations } from '../../core/operations/state.ts'
import { operationsView } from '../../core/operations/view.ts'
import { fakeClock } from '../support/clock.ts'

const MIN = 60_000
const HOUR = 60 * MIN
const config = {
  siteName: 'Fair',
  timeZone: 'America/Chicago',
  lists: GOAL_POST_LISTS,
  checksDueBy: '10:00',
  structures: [{ id: 'screen', name: 'Screen', maxDaysInPlace: 42 }],
}

/** An event that starts at 07:00 in Chicago. */
function event(start = '2026-06-13T12:00:00Z') {
  const clock = fakeClock(start)
  let state = newOperations(null)
  const events = []
  const take = (change) => ((state = change.state), events.push(...change.events), site)
  const site = {
    events,
    act: (type, more = {}) =>
      take(operate(config, state, { type, by: 'Rigger', note: '', ...more }, clock())),
    wait: (ms) => (clock.advance(ms), take(passOperationsTime(config, state, clock()))),
    view: () => operationsView(config, state, clock()),
    statuses: () => site.view().checks.map(({ status }) => status),
    headlines: (keepClear = false) =>
      operationsConditions(config, state, keepClear, clock()).map(({ headline }) => headline),
    passAll: () => (
      GOAL_POST_LISTS.daily.forEach(({ id }) => site.act('check', { checkId: id, passed: true })),
      site
    ),
  }
  return site.act('start', { name: 'Fair', responsible: 'Production manager' })
}

describe('an event', () => {
  it('records who ticked what, and the handover', () => {
    const site = event()
      .act('checklist', { itemId: 'rigging', note: 'All pins in' })
      .act('handover', { to: 'Night lead' })
    expect(site.view().checklist.filter(({ done }) => done)).toMatchObject([
      { id: 'rigging', done: { by: 'Rigger' } },
    ])
    expect(site.view().responsible).toBe('Night lead')
    expect(site.events.at(-1)).toMatchObject({
      type: 'handover',
      from: 'Production manager',
      to: 'Night lead',
    })
  })

  it('starts afresh after the last, but a hold outlives it', () => {
    const site = event()
      .act('checklist', { itemId: 'rigging' })
      .act('hold', { kind: 'earthquake', reason: '' })
    expect(() => site.act('start', { name: 'Other', responsible: 'Lead' })).toThrow(/running already/)
    site.act('end').act('start', { name: 'Other', responsible: 'Lead' })
    expect(site.view().checklist.some(({ done }) => done)).toBe(false)
    expect(site.view().holds).toHaveLength(1)
  })

  it('warns a week before six weeks are up, and again when they are', () => {
    const site = event().wait(34 * 24 * HOUR)
    expect(site.headlines()).toEqual([])
    expect(site.wait(24 * HOUR).headlines()).toEqual(['DESIGN PERIOD ENDS SOON'])
    expect(site.wait(7 * 24 * HOUR).headlines()).toEqual(['UP LONGER THAN ITS DESIGN ALLOWS'])
  })
})

describe('daily checks', () => {
  it('fall overdue at the local hour, once a day, until they are done', () => {
    const site = event()
      .act('check', { checkId: 'weather', passed: true })
      .wait(3 * HOUR - 1000)
    expect(site.headlines()).toEqual([])
    expect(site.wait(1000).wait(HOUR).statuses()).toEqual(['passed', 'overdue', 'overdue'])
    expect(site.events.filter(({ type }) => type === 'check-overdue')).toHaveLength(2)
    expect(site.wait(14 * HOUR).headlines()).toEqual(['DAILY CHECKS OVERDUE'])
    expect(site.passAll().headlines()).toEqual([])
  })

  it("are due again at the site's midnight, not UTC's", () => {
    const site = event()
      .passAll()
      .wait(17 * HOUR - 1000)
    expect(site.statuses()).toEqual(['passed', 'passed', 'passed'])
    expect(site.wait(1000).statuses()).toEqual(['due', 'due', 'due'])
  })

  it('give a build that starts in the afternoon an hour', () => {
    const site = event('2026-06-13T20:00:00Z').wait(59 * MIN)
    expect(site.headlines()).toEqual([])
    expect(site.wait(MIN).headlines(true)).toEqual(['KEEP CLEAR. DAILY CHECKS OVERDUE'])
  })

  it('alert on a failure, which needs a note and stands until a pass', () => {
    const site = event().passAll()
    expect(() => site.act('check', { checkId: 'guys', passed: false })).toThrow(/what is wrong/)
    site.act('check', { checkId: 'guys', passed: false, note: 'Slack wire' }).wait(20 * HOUR)
    expect(site.headlines()).toEqual(['DAILY CHECK FAILED'])
    expect(site.passAll().headlines()).toEqual([])
  })
})

describe('a hold', () => {
  it('for lightning runs 30 minutes from the last strike, and cannot be cut short', () => {
    const strike = { kind: 'lightning', reason: '' }
    const site = event()
      .act('hold', strike)
      .wait(20 * MIN)
      .act('hold', strike)
      .wait(30 * MIN - 1)
    expect(() => site.act('end-hold', strike)).toThrow(/by itself/)
    expect(site.headlines()).toEqual(['LIGHTNING: TAKE SHELTER'])
    expect(site.wait(1).headlines()).toEqual([])
  })

  it('for an earthquake ends only with a recorded inspection', () => {
    const site = event().act('hold', { kind: 'earthquake', reason: '' })
    expect(() => site.act('end-hold', { kind: 'earthquake' })).toThrow(/inspection/)
    expect(
      site.act('end-hold', { kind: 'earthquake', note: 'Engineer found no damage' }).view().holds,
    ).toEqual([])
  })

  it('for anything else needs a reason, and keeps each one given', () => {
    expect(() => event().act('hold', { kind: 'other', reason: '' })).toThrow(/reason/)
    const site = event()
      .act('hold', { kind: 'other', reason: 'Hail' })
      .act('hold', { kind: 'other', reason: 'Crowd' })
    expect(site.view().holds).toMatchObject([{ reason: 'Hail; Crowd' }])
  })
})
