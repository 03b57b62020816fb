import { expect, it } from 'vitest'
import { factorText, heightText, limitText, localText } from '../../core/display.ts'
import { markup } from '../../core/markup.ts'
import { parseSpeedUnit, tenths, toMph } from '../../core/units.ts'

it.each([
  ['km/h', '48.2 km/h'],
  ['m/s', '13.4 m/s'],
  ['kt', '26 kt'],
  ['mph', '30 mph'],
])('rounds a limit of 30 mph down in %s', (speed, text) => {
  expect(limitText(30, { speed, length: 'ft' })).toBe(text)
})

it('shows a limit that was written in whole m/s as written, and one in whole mph rounded down', () => {
  const shown = (mph) => limitText(mph, { speed: 'm/s', length: 'm' })
  expect([17.8, 26.8, 33.5, 40.2].map(shown)).toEqual(['8 m/s', '12 m/s', '15 m/s', '18 m/s'])
  expect([38, 26.7].map(shown)).toEqual(['16.9 m/s', '11.9 m/s'])
})

it('rounds heights and factors down', () => {
  expect(heightText(20, { speed: 'mph', length: 'm' })).toBe('6 m')
  expect(heightText(12, { speed: 'mph', length: 'm' })).toBe('3.6 m')
  expect(factorText(1.499)).toBe('1.49')
})

it('takes 13.4112 m/s for exactly 30 mph', () => {
  expect(tenths(toMph(13.4112, 'm/s'))).toBe(30)
})

it.each([
  ['KT', 'kt'],
  ['m s-1', 'm/s'],
  ['Metres/Second', 'm/s'],
  ['km_h-1', 'km/h'],
  ['miles per hour', 'mph'],
  ['m', undefined],
])('reads the unit %s', (text, unit) => {
  expect(parseSpeedUnit(text)).toBe(unit)
})

it("writes midnight in the site's zone as 00", () => {
  expect(localText(Date.parse('2026-06-14T05:00:09Z'), 'America/Chicago')).toBe('2026-06-14 00:00:09')
})

it('keeps text as text in markup, also inside lists', () => {
  expect(markup`<p title="${'"x'}">${['<b>', markup`<br>`, null]}</p>`.text).toBe(
    '<p title="&quot;x">&lt;b&gt;<br></p>',
  )
})
