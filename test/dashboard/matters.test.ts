import { expect, test } from 'vitest'
import { standingOf, worstFirst } from '../../dashboard/live/matters.ts'
import { watchAll } from '../../dashboard/live/watched.ts'
import { soundFor, SOUNDS } from '../../dashboard/shell/sounds.ts'
import { alert, at, GALLERY, LOST, REPLAY, siteOf, viewOf } from './gallery.ts'

const US = { speed: 'mph', length: 'ft' }
const matters = (view, units = US) => standingOf(watchAll(siteOf(view), view, units)[0], view).matters
const headlines = (view) => matters(view).map(({ headline }) => headline)

test.for([
  [33, 30, 'LOWER SCREEN TO 25 FT'],
  [33, null, 'LOWER SCREEN TO 25 FT'],
  [33, 25, 'KEEP SCREEN AT 25 FT'],
  [33, 20, 'KEEP SCREEN AT 20 FT'],
  [33, 0, 'KEEP SCREEN DOWN'],
  [36, 25, 'LOWER SCREEN TO 20 FT'],
  [30, 30, 'SCREEN NO HIGHER THAN 30 FT'],
  [46, 12, 'EVACUATE'],
  [51, 0, 'KEEP CLEAR'],
])('at %s mph with the screen at %s ft the order is %s', ([mph, heightFt, headline]) => {
  expect(headlines(viewOf(at(mph, heightFt)))).toEqual([headline])
})

test('an order that has eased gives its limit, and is not called done', () => {
  expect(matters(viewOf(at(33, 20)))[0].detail).toMatch(/^Done/)
  expect(matters(viewOf(at(33, null, { confirmation: 'lapsed', lowering: 'eased' })))[0]).toMatchObject({
    kind: 'lower',
    headline: 'SCREEN NO HIGHER THAN 25 FT',
  })
})

test('lost data is never calm and never hides an order, at any gust or height', () => {
  for (let mph = 0; mph <= 70; mph += 2.5)
    for (const heightFt of [null, 30, 25, 20, 12, 0]) {
      const standing = headlines(viewOf(at(mph, heightFt))).filter((headline) => headline !== 'NO ACTION')
      const lost = viewOf(at(mph, heightFt, LOST))
      expect(headlines(lost).sort()).toEqual([...standing, 'NO WIND DATA'].sort())
      expect(matters(lost)[0].tone).not.toBe('normal')
    }
})

test('a hold or a weather warning displaces "no action", and yields to an order to lower', () => {
  expect(headlines(GALLERY.lightning[1])).toEqual(['LIGHTNING: TAKE SHELTER'])
  expect(headlines(GALLERY.weather[1])).toEqual(['SEVERE THUNDERSTORM WARNING'])
  expect(headlines({ ...GALLERY.weather[1], structures: [at(38)] })).toEqual([
    'LOWER SCREEN TO 20 FT',
    'SEVERE THUNDERSTORM WARNING',
  ])
})

test('a stuck sensor or a failed check displaces "no action"; overdue paperwork does not', () => {
  const calmWith = (...words) => headlines(viewOf(at(4), [alert(...words)]))
  expect(calmWith('sensor', 'standby', 'A SENSOR MAY BE STUCK')).toEqual(['A SENSOR MAY BE STUCK'])
  expect(calmWith('check', 'lower', 'DAILY CHECK FAILED', { structureId: null })).toEqual([
    'DAILY CHECK FAILED',
  ])
  expect(calmWith('check', 'standby', 'DAILY CHECKS OVERDUE', { structureId: null })).toEqual(['NO ACTION'])
  expect(calmWith('sensor', 'standby', 'A SENSOR IS SILENT', { structureId: 'other' })).toEqual(['NO ACTION'])
})

test('a height in metres is rounded down', () => {
  // 20 ft is 6.096 m, and 38 mph is 16.99 m/s.
  expect(matters(viewOf(at(38)), { speed: 'm/s', length: 'm' })[0]).toMatchObject({
    headline: 'LOWER SCREEN TO 6 M',
    cause: 'Gust 17.0 m/s at 19:40',
  })
})

test('structures come worst first, with lost data ahead of standby', () => {
  const view = GALLERY.overview[1]
  const names = worstFirst(watchAll(siteOf(view), view, US), view).map(({ watched }) => watched.state.name)
  expect(names).toEqual([
    'Stage left screen',
    'Stage right screen',
    'Delay tower',
    'Second stage screen',
    'Entrance sign',
  ])
})

test('no two sounds are alike', () => {
  const tunes = Object.values(SOUNDS).map(({ notes }) => JSON.stringify(notes))
  expect(new Set(tunes).size).toBe(6)
})

test.for([
  ['evacuate', [alert('order', 'evacuate', '')]],
  [
    'lost',
    [alert('order', 'evacuate', '', { acknowledgedBy: 'Head rigger' }), alert('no-data', 'lower', '')],
  ],
  ['notice', [alert('weather', 'evacuate', '')]],
  ['notice', [alert('order', 'lower', '', { active: false })]],
  [null, [alert('order', 'lower', '', { silenced: true })]],
  [null, []],
])('the sound is %s for the first alert that is unanswered (%#)', ([sound, alerts]) => {
  expect(soundFor(viewOf([], alerts))).toBe(sound)
})

test('a paused replay is quiet', () => {
  const replay = { ...REPLAY.replay, playing: false }
  expect(soundFor(viewOf([], [alert('order', 'lower', '')], { replay }))).toBeNull()
})
