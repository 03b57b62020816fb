import { expect, test } from 'vitest'
import { countdownText, daysLeftText, loweringWords } from '../../../dashboard/pages/event/words.ts'

test.each([
  [1_800_000, '30:00'],
  [64_001, '1:05'],
  [1, '0:01'],
  [-500, '0:00'],
])('a countdown of %d ms reads %s', (ms, text) => expect(countdownText(ms)).toBe(text))

test.each([
  [41.99, '41 days left'],
  [1.5, '1 day left'],
  [0.99, 'less than a day left'],
])('%d days are "%s"', (days, text) => expect(daysLeftText(days * 86_400_000)).toBe(text))

test.each([
  ['normal', true, [], 'The wind allows it.'],
  ['normal', false, [], 'Not yet.'],
  ['normal', null, [], 'Not known.'],
  ['normal', true, [{ kind: 'lightning' }], 'The lightning hold comes first.'],
  ['keep-clear', true, [], 'No. Keep clear.'],
])(
  'lowering the system with a neighbour at %s, low wind %s and holds %j: %s',
  (stage, low, holds, answer) => {
    const view = { structures: [{ stage: 'normal' }, { stage }], operations: { holds } }
    expect(loweringWords(view, low, 'under 15 mph for 30 min')[0]).toBe(answer)
  },
)
