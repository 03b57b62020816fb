import { expect, test } from 'vitest'
import { optionQuestion, withoutFlags } from '../../../dashboard/pages/replay/options.ts'
import { openLog, parseLogOptions } from '../../../logs/index.ts'
import { scratchFile } from '../../support/scratch.ts'

const rows = (cells) => [0, 1, 2].map((second) => `2026-06-13 19:00:0${second},${cells}`).join('\n')

/** The question that the log reader's own refusal turns into. */
async function questionFor(log, written = {}) {
  const open = async () => openLog(scratchFile('log.csv', log), parseLogOptions(written))
  const { option, message } = await open().catch((error) => error)
  return optionQuestion(option, message, 'America/Chicago')
}

test.each([
  ['no unit', `time,gust\n${rows(5)}`, {}, /What unit/, ['mph', 'km/h', 'm/s', 'kt']],
  ['an unknown unit', `time,gust\n${rows(5)}`, { unit: 'bft' }, /What unit/, ['mph', 'km/h', 'm/s', 'kt']],
  ['unnamed columns', `time,north mast,roof\n${rows('5,6')}`, {}, /Which column/, ['north mast', 'roof']],
  ['a mistyped column', `time,a,b\n${rows('5,6')}`, { column: 'c' }, /Which column/, ['a', 'b']],
  [
    'doubtful dates',
    'time,gust mph\n03/04/2026 10:00,5\n03/04/2026 10:01,6',
    {},
    /dates/,
    ['dmy', 'mdy', 'ymd'],
  ],
  ['an unknown zone', `time,gust mph\n${rows(5)}`, { zone: 'Texas' }, /zone/, ['America/Chicago', 'UTC']],
  ['no times', 'gust mph\n5\n6\n7', {}, /How far apart/, ['1 s', '3 s', '1 min', '10 min']],
])('a log with %s is asked about with buttons and no flags', async (_, log, written, wording, values) => {
  const { question, reason, choices } = await questionFor(log, written)
  expect(question).toMatch(wording)
  expect(choices.map(([value]) => value)).toEqual(values)
  expect(reason).toMatch(/^[^]{15,}\.$/)
  expect(reason).not.toContain('--')
})

test.each([
  ['Zone: times are shown as written (--zone sets it)', 'Zone: times are shown as written'],
  ['"a" is taken as a speed. If it holds gusts, say so with --holds gust.', '"a" is taken as a speed.'],
  [
    'Higher: "max. wv" (up to 27.3 mph, line 17). --column picks one.',
    'Higher: "max. wv" (up to 27.3 mph, line 17).',
  ],
  ['Rows were skipped. The wind may have been higher.', 'Rows were skipped. The wind may have been higher.'],
])('a note loses only its advice on flags: %s', (note, shown) => {
  expect(withoutFlags(note)).toBe(shown)
})
