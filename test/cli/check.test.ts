import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { edited, examplePath, exampleText } from '../core/structures/examples.ts'
import { runHwap } from '../support/process.ts'
import { scratchDir, scratchFile } from '../support/scratch.ts'

const check = (...args) => runHwap(['check', ...args])

it('prints the reference sheet with its workings, sources and open points', async () => {
  const { code, stdout, stderr } = await check()
  expect([code, stderr]).toEqual([0, ''])
  expect(stdout).toMatch(/Screen force P +1,262\.534 lb +p·B·s = 5\.261 × 20 × 12/)
  expect(stdout).toContain('[ASCE 7-05]')
  expect(stdout).toContain('Sliding: not checked')
})

it.each([
  [
    '35mph',
    '25ft',
    0,
    {
      factorOfSafety: 1.639,
      overturningLbFt: 18_637,
      resistingLbFt: 30_553,
      stage: 'lower',
      requiredHeightFt: 25,
    },
  ],
  [
    '60mph',
    'none',
    0,
    {
      factorOfSafety: 1.653,
      overturningLbFt: 7594,
      resistingLbFt: 12_553,
      stage: 'keep-clear',
      requiredHeightFt: 12,
    },
  ],
  [
    '17.8816 m/s',
    '9.144m',
    1,
    {
      factorOfSafety: 0.99,
      overturningLbFt: 30_859,
      resistingLbFt: 30_553,
      stage: 'lower',
      requiredHeightFt: 20,
    },
  ],
])('gives one point, at %s and %s', async (gust, height, exit, expected) => {
  const { code, stdout } = await check('--gust', gust, '--height', height, '--json')
  expect(code).toBe(exit)
  expect(JSON.parse(stdout)).toMatchObject({
    ...expected,
    factorOfSafety: expect.closeTo(expected.factorOfSafety, 3),
    overturningLbFt: expect.closeTo(expected.overturningLbFt, 0),
    resistingLbFt: expect.closeTo(expected.resistingLbFt, 0),
  })
})

it('assumes the tallest height, and says when even the frame is beyond its rating', async () => {
  const { code, stdout } = await check('--gust', '61mph')
  expect(code).toBe(1)
  expect(stdout).toMatch(/screen at 30 ft.*FAIL.*KEEP CLEAR.*beyond its rating/s)
})

it("gives orders and no factor from an engineer's table", async () => {
  const { stdout } = await check(examplePath('engineers-table'), '--gust', '19m/s', '--json')
  expect(JSON.parse(stdout)).toMatchObject({ factorOfSafety: null, overturningLbFt: null, stage: 'evacuate' })
})

it('prints the sheet of a plan that asks too much, names the row and exits 1', async () => {
  const file = scratchFile('rig.yaml', edited('goal-post', { 'screen.hangs_below': undefined }))
  const { code, stdout, stderr } = await check(file, '--json')
  expect(code).toBe(1)
  expect(JSON.parse(stdout).passed).toBe(false)
  expect(stderr).toMatch(/rig\.yaml:\d+: plan > heights > row 2: .* 1\.48/)
})

it('writes a page with the drawing and a curve for each position', async () => {
  const page = join(scratchDir(), 'sheet.html')
  expect(await check('--html', page)).toMatchObject({ code: 0, stdout: '' })
  const html = readFileSync(page, 'utf8')
  expect(html).toContain('aria-label="LED wall.')
  expect(html.match(/<polyline/g)).toHaveLength(5)
})

it('does not write the page over a structure file', async () => {
  const file = scratchFile('rig.yaml', exampleText('goal-post'))
  expect((await check('--html', file)).code).toBe(2)
  expect(readFileSync(file, 'utf8')).toBe(exampleText('goal-post'))
})

it.each([
  [['--gust', '35'], /with its unit/],
  [['--gust', '35mph', '--height', '40ft'], /to 31.75 ft, not 40 ft/],
  [['--height', '25ft'], /need a gust too/],
  [['--mean', '20mph', '--html', 'sheet.html'], /cannot be used with option '--mean/],
  [['missing.yaml'], /no such file/],
])('exits 2 for %j', async (args, message) => {
  expect(await check(...args)).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) })
})
