import { appendFileSync, existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { runHwap } from '../support/process.ts'
import { scratchDir, scratchFile } from '../support/scratch.ts'
import { serveHwap } from '../support/server.ts'

it('starts a site from a chosen example, which check then reads back and finds mistakes in', async () => {
  const cwd = scratchDir()
  await runHwap(['init', '--example', 'goal-post-metric'], { cwd })
  expect(existsSync(join(cwd, 'goal-post.yaml'))).toBe(false)
  const { code, stdout, stderr } = await runHwap(['check', 'site.yaml'], { cwd })
  expect([code, stderr]).toEqual([
    0,
    expect.stringMatching(/^Warning: An example's plan.*\nWarning: There are no recipients.*\n$/),
  ])
  expect(stdout).toMatch(
    /Main screen, by the wind at tower\n.*over 16 m\/s: LOWER SCREEN TO 5 M.*over 19 m\/s: EVACUATE/s,
  )

  appendFileSync(join(cwd, 'site.yaml'), 'holdd: 5 min\n')
  expect(await runHwap(['check', 'site.yaml'], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('holdd: unknown key'),
  })
})

it('warns of an example left as it came, and gives the command for a device', async () => {
  const dir = scratchDir()
  await runHwap(['init', '--data', 'data'], { cwd: dir })
  const { output, brokerUrl } = await serveHwap({ dir })
  await expect.poll(() => output.stderr).toContain(`--broker ${brokerUrl} --site site --sensor tower`)
  expect(output.stderr).toContain('plan is in use for "screen"')

  expect((await runHwap(['report', '--data', 'data', '--out', 'site.yaml'], { cwd: dir })).code).toBe(2)
  expect(readFileSync(join(dir, 'site.yaml'), 'utf8')).toContain('Main stage')
})

it.each([
  [
    'stage-roof',
    /speed: m\/s.*length: m .*ease_margin: 1\.5 m\/s/s,
    /Festival stage roof.*over 13 m\/s, or mean over 9\.5 m\/s: Strip the stage/s,
  ],
  ['festival', /speed: m\/s/, /Festival stage roof.*Bar marquee.*Camera platform/s],
])('writes the site of the example %s in its own units', async (example, units, readBack) => {
  const cwd = scratchDir()
  await runHwap(['init', '--example', example], { cwd })
  const text = readFileSync(join(cwd, 'site.yaml'), 'utf8')
  expect(text).toMatch(units)
  expect(text).not.toMatch(/yards|\d mph/)
  expect((await runHwap(['check', 'site.yaml'], { cwd })).stdout).toMatch(readBack)
})

it("checks a site's sources without opening them, and gives its description as JSON", async () => {
  const check = (yaml) => runHwap(['check', scratchFile('site.yaml', yaml), '--json'])
  expect(await check('sensors: [{ id: a, source: "tcp://127.0.0.1:9", protocol: nonsense }]')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('protocol'),
  })
  expect(JSON.parse((await check('id: fair')).stdout)).toMatchObject({
    id: 'fair',
    warnings: expect.any(Array),
  })
})
