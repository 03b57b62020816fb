import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { acknowledge, isSilenced, reconcile, silence } from '../../core/alerts.ts'
import { Refusal } from '../../core/errors.ts'

const at = (seconds) => ({ monoMs: seconds * 1000, wallMs: 1e12 + seconds * 1000 })
const place = { structureId: 'screen', subject: 'Main screen', detail: 'gust 32.0 mph at 14:05' }
const order = (stage, severity) => ({
  ...place,
  key: 'order',
  kind: 'order',
  headline: stage,
  stage,
  severity,
})
const STANDBY = order('standby', 1)
const LOWER = order('lower', 2)
const NO_DATA = { ...order('lower', 0), key: 'no-data', kind: 'no-data' }

/** Each step is the conditions that hold, or the name of someone who acknowledges the top alert. */
function play(...steps) {
  let book = { alerts: [], nextId: 1 }
  const changes = steps.flatMap((step, i) => {
    const next =
      typeof step === 'string' ? acknowledge(book, book.alerts[0].id, step) : reconcile(book, step, at(i))
    book = next.book
    return next.events.map(({ change, alertId }) => `${change} ${alertId}`)
  })
  return { book, alerts: book.alerts, changes }
}

describe('advice that is too unlikely to sound', () => {
  const UNLIKELY = { ...order('standby', 1), key: 'outlook', kind: 'outlook', matter: null }
  const LIKELY = { ...UNLIKELY, matter: 'screen 30' }

  test('leaves nothing to answer when it ends', () => {
    expect(play([UNLIKELY], []).alerts).toEqual([])
    expect(play([LIKELY], []).alerts).toHaveLength(1)
  })

  test('needs a new answer once it is likely, but only one', () => {
    expect(play([UNLIKELY], 'Crew', [LIKELY]).alerts).toMatchObject([{ id: '2', acknowledgedBy: null }])
    expect(play([LIKELY], 'Crew', [UNLIKELY], [LIKELY]).alerts).toMatchObject([{ acknowledgedBy: 'Crew' }])
  })
})

describe('an alert', () => {
  test('is raised once however long its condition holds, and the book is then left alone', () => {
    const { book, alerts, changes } = play([LOWER], [LOWER], [LOWER])
    expect(changes).toEqual(['raised 1'])
    expect(alerts).toMatchObject([{ text: 'lower: Main screen, gust 32.0 mph at 14:05', raisedAtMs: 1e12 }])
    expect(reconcile(book, [LOWER], at(9)).book).toBe(book)
  })

  test('closes only when both ended and acknowledged, in either order', () => {
    expect(play([LOWER], []).alerts).toMatchObject([
      { active: false, endedAtMs: 1e12 + 1000, acknowledgedBy: null },
    ])
    expect(play([LOWER], 'Crew').alerts).toMatchObject([{ active: true, acknowledgedBy: 'Crew' }])
    expect(play([LOWER], [], 'Crew').alerts).toEqual([])
    expect(play([LOWER], 'Crew', []).alerts).toEqual([])
  })

  test('keeps the first name that acknowledged it', () => {
    const { alerts, changes } = play([LOWER], 'Stage manager', 'Producer')
    expect([alerts[0].acknowledgedBy, changes]).toEqual(['Stage manager', ['raised 1', 'acknowledged 1']])
  })

  test('that worsens needs a new answer, which a tap meant for the old one cannot give', () => {
    const { book, alerts } = play([STANDBY], 'Crew', [LOWER])
    expect(alerts).toMatchObject([{ id: '2', acknowledgedBy: null }])
    expect(() => acknowledge(book, '1', 'Crew')).toThrow(Refusal)
  })

  test('that eases keeps its answer, and alerts again if it then worsens', () => {
    expect(play([LOWER], 'Crew', [STANDBY]).alerts).toMatchObject([
      { id: '1', stage: 'standby', acknowledgedBy: 'Crew' },
    ])
    expect(play([LOWER], 'Crew', [STANDBY], [LOWER]).changes.slice(2)).toEqual([
      'eased 1',
      'superseded 1',
      'raised 2',
    ])
  })

  test('that comes back unanswered is the same alert; once closed, it is a new one', () => {
    expect(play([NO_DATA], [], [NO_DATA]).changes).toEqual(['raised 1', 'ended 1', 'returned 1'])
    expect(play([STANDBY], 'Crew', [], [STANDBY]).alerts).toMatchObject([{ id: '2', acknowledgedBy: null }])
  })

  test('of advice gives way to the order that it foresaw', () => {
    const advice = { ...STANDBY, key: 'outlook', kind: 'outlook' }
    expect(play([advice], [{ ...LOWER, replaces: 'outlook' }]).alerts).toMatchObject([{ kind: 'order' }])
  })

  test('is silenced for a minute, unacknowledged, and a worse one is not', () => {
    const { book } = silence(play([STANDBY]).book, '1', 'Crew', at(10))
    expect([69.999, 70].map((seconds) => isSilenced(book.alerts[0], at(seconds)))).toEqual([true, false])
    expect(book.alerts[0].acknowledgedBy).toBeNull()
    expect(isSilenced(reconcile(book, [LOWER], at(11)).book.alerts[0], at(11))).toBe(false)
  })
})

describe('the book', () => {
  test('has the order on top of its stage, and what has ended at the bottom', () => {
    const gone = { ...order('evacuate', 0), key: 'weather', kind: 'weather' }
    const { alerts } = play([gone, LOWER], [LOWER, NO_DATA])
    expect(alerts.map(({ kind }) => kind)).toEqual(['order', 'no-data', 'weather'])
  })

  test('never loses an unanswered matter, and raises nothing anew after being stored', () => {
    const conditions = fc.tuple(fc.constantFrom([], [STANDBY], [LOWER]), fc.constantFrom([], [NO_DATA]))
    fc.assert(
      fc.property(
        fc.array(
          conditions.map((pair) => pair.flat()),
          { minLength: 1 },
        ),
        (steps) => {
          const { book, alerts } = play(...steps)
          expect(alerts.map(({ key }) => key).sort()).toEqual(
            [...new Set(steps.flat().map(({ key }) => key))].sort(),
          )
          expect(reconcile(JSON.parse(JSON.stringify(book)), steps.at(-1), at(steps.length)).events).toEqual(
            [],
          )
        },
      ),
    )
  })
})
