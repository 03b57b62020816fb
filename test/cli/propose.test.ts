import { expect, it } from 'vitest'
import { edited, examplePath, load, loadText } from '../core/structures/examples.ts'
import { runHwap } from '../support/process.ts'
import { scratchFile } from '../support/scratch.ts'

const propose = (...args) => runHwap(['propose', ...args])

it('prints a plan, marked as a proposal, that loads when pasted into the file', async () => {
  const text = edited('goal-post', { plan: undefined })
  const { code, stdout } = await propose(scratchFile('rig.yaml', text), '--heights', '30ft, 7.62m,20 ft')
  expect(code).toBe(0)
  expect(stdout).toMatch(/^# PROPOSAL for the engineer of record/)
  expect(loadText(text + stdout).plan).toEqual(load('goal-post').plan)
})

it('prints the ballast that keeps a height to a gust', async () => {
  const { stdout } = await propose('--gust', '40mph', '--height', '30ft')
  expect(stdout).toMatch(/^# PROPOSAL.*Sliding is not checked.*\nballast: 1574 lb\n$/s)
})

it('marks JSON as a proposal too', async () => {
  expect(JSON.parse((await propose('--json')).stdout)).toMatchObject({
    proposal: true,
    plan: { evacuateOverMph: 45 },
  })
})

it.each([
  [['--heights', '7,5m'], /comma/],
  [[examplePath('post-sign'), '--gust', '90mph'], /No ballast can be worked out/],
])('exits 2 for %j', async (args, message) => {
  expect(await propose(...args)).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) })
})
