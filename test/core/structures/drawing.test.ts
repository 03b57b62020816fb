import { expect, it } from 'vitest'
import { US_UNITS } from '../../../core/display.ts'
import { drawStructure } from '../../../core/structures/drawing.ts'
import { sheetHtml } from '../../../core/structures/sheet/html.ts'
import { sheetFor } from '../../../core/structures/sheet/index.ts'
import { sheetText } from '../../../core/structures/sheet/text.ts'
import { EXAMPLES, load } from './examples.ts'

const reference = load('goal-post')
const draw = (position, requiredHeightFt, units = US_UNITS) =>
  drawStructure(reference, { position, requiredHeightFt, units }).text

it('uses the alarm colour only while the screen is over its limit', () => {
  expect(draw(30, 25)).toContain('--drawing-mark')
  expect(draw(30, 25)).toContain('The screen is at 30 ft. That is over the limit of 25 ft.')
  for (const position of [25, 20, 'none']) expect(draw(position, 25)).not.toContain('--drawing-mark')
})

it('draws an unconfirmed screen dashed, at its tallest', () => {
  expect(draw(null, 20)).toMatch(/assumed 30 ft.*stroke-dasharray/s)
  expect(draw(30, 20)).not.toContain('stroke-dasharray')
})

it('draws no screen when it is off', () => {
  expect(draw('none', 12)).not.toContain('--drawing-screen')
})

it('does not call it a screen where the plan has its own words', () => {
  const levels = [{ name: 'PA down', gust: 'over 15 m/s', height: '4 m', stage: 'evacuate' }]
  const tower = load('ballasted', { name: 'PA', plan: { height: '5.5 m', levels } })
  for (const position of [14, 'none'])
    expect(drawStructure(tower, { position, requiredHeightFt: 13, units: US_UNITS }).text).not.toMatch(
      /[^-]screen/i,
    )
})

it('rounds metric heights down', () => {
  expect(draw(30, 12, { speed: 'm/s', length: 'm' })).toContain('>3.6 m<')
})

it.each(EXAMPLES)('draws and prints %s with every figure known and its name as text', (name) => {
  const structure = load(name, { name: '<script>"x"' })
  const sheet = sheetFor(structure)
  const page = sheetHtml(structure, sheet, '').text
  if (structure.kind === 'table' && structure.plan.heights.length === 0) expect(page).not.toContain('<svg')
  else expect(page).toMatch(/<svg [^>]*role="img" aria-label="&lt;script&gt;&quot;x&quot;/)
  expect(page + sheetText(structure, sheet)).not.toMatch(/NaN|undefined|Infinity|∞|\bnull\b|\bsafe\b/)
  expect(page).not.toContain('<script')
})
