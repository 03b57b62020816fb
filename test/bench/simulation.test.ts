import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { expect, test } from 'vitest'
import { UNDOINGS } from '../../bench/simulation-teeth.ts'
import { start } from '../support/process.ts'

const built = (path) => resolve(import.meta.dirname, '../../dist', path)
async function simulate(...args) {
  const { exited, output } = start(process.execPath, [built('bench/simulation.js'), ...args])
  return { code: await exited, text: output.stdout + output.stderr }
}

test(
  '200 schedules of lying sensors, restarts and forgetful crews break no promise',
  { timeout: 600_000 },
  async () => {
    const { code, text } = await simulate('--schedules', '200')
    expect(text).toMatch(/^ +\d+ {2}alert[^]*\n200 schedules.* 0 with a violation/)
    for (const what of ['sensor stuck', 'sensor twin', 'crash', 'crew: all-clear', 'order to keep-clear'])
      expect(text).toContain(what)
    expect(code).toBe(0)
  },
)

test('a seed gives the same run each time', async () => {
  const counts = async () =>
    (await simulate('--schedules', '3', '--seed', '77')).text.replace(/ in \d+ s/, '')
  expect(await counts()).toBe(await counts())
})

test.for(Object.entries(UNDOINGS))('the rule "%s" can still be undone to try the checks', ([, edits]) => {
  for (const [file, text] of edits)
    expect(readFileSync(built(`core/monitor/${file}.js`), 'utf8')).toContain(text)
})
