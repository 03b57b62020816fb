import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { runHwap } from '../../support/process.ts'
import { scratchDir } from '../../support/scratch.ts'
import { serveHwap } from '../../support/server.ts'

const hook = (more = {}) => ({ name: 'Hook', channels: { webhook: { url: 'http://127.0.0.1:9/' } }, ...more })

function folder(site = {}, evacuate = '45 mph', name = 'site.yaml') {
  const dir = scratchDir()
  const plan = { standby_over: '20 mph', evacuate_over: evacuate, keep_clear_over: '120 mph' }
  writeFileSync(join(dir, 'own.yaml'), JSON.stringify({ kind: 'table', name: 'Roof', plan }))
  const structures = ['a', 'b'].map((id) => ({ id, file: 'own.yaml' }))
  writeFileSync(join(dir, name), JSON.stringify({ name: 'Fair', structures, recipients: [hook()], ...site }))
  return dir
}
const check = (cwd, file = 'site.yaml') => runHwap(['check', file], { cwd })

describe('hwap check', () => {
  it.each([
    [{}, '72 mph', /only over 72 mph.*Check the unit/],
    [{}, '45 m/s', /Check the unit/],
    [{ hold: '30 s' }, undefined, /hold is only 30 s/],
    [{ sensors: [{ id: 'tower', interval: '1 h' }] }, undefined, /shown as live for 3 h/],
    [{ recipients: [] }, undefined, /nobody hears of an evacuation/],
    [{ recipients: [hook({ from_stage: 'keep-clear' })] }, undefined, /Nobody hears of an evacuation/],
    [{ recipients: [hook({ structures: ['a'] })] }, undefined, /No recipient follows "b"/],
    [{ structures: [{ id: 'a' }] }, undefined, /example's plan is in use for "a"/],
  ])('loads %j with evacuation over %s, and warns', async (site, evacuate, warning) => {
    const { code, stdout, stderr } = await check(folder(site, evacuate))
    expect([code, stderr]).toEqual([0, expect.stringMatching(warning)])
    expect(stdout).not.toMatch(/in order/)
  })

  it('has nothing to say of a sound site', async () => {
    expect(await check(folder())).toMatchObject({ stdout: expect.stringMatching(/in order/), stderr: '' })
  })

  it("warns of a likely wrong unit in a structure's own file", async () => {
    expect((await check(folder({}, '72 mph'), 'own.yaml')).stderr).toMatch(/Check the unit/)
  })
})

it('warns at start-up and above the plan to post', async () => {
  const server = await serveHwap({ dir: folder({ hold: '30 s' }) })
  expect(server.output.stderr).toMatch(/hold is only 30 s/)
  expect(await server.text('/plan')).toMatch(/hold is only 30 s/)
})

it.each(['site.yml', 'Site.YAML', 'site.yaml.txt'])('reads a site file named %s', async (name) => {
  const site = await (await serveHwap({ dir: folder({}, undefined, name) })).get('/api/site')
  expect([site.name, site.structures[0].example]).toEqual(['Fair', undefined])
})

it('marks the example plan where there is no site file', async () => {
  const server = await serveHwap({ dir: scratchDir() })
  expect((await server.get('/api/site')).structures[0].example).toBe(true)
  expect(await server.text('/plan')).toMatch(/Example plan/)
  expect(await server.text('/report')).toMatch(
    /An example&#39;s plan was in use|An example's plan was in use/,
  )
})
