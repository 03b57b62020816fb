import {
  copyFileSync,
  cpSync,
  existsSync,
  readFileSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, it } from 'vitest'
import { lacks } from '../support/needs.ts'
import { start } from '../support/process.ts'
import { scratchDir } from '../support/scratch.ts'
import { clientOf, startSite } from '../support/server.ts'
import { copyOfCheckout, ROOT } from './checkout.ts'

const PATIENCE_MS = 15 * 60_000

/** `npm test` passes on settings that name the checkout. */
const env = { npm_config_local_prefix: undefined, npm_config_prefer_offline: 'true', NODE_ENV: undefined }

async function run(cwd: string, command: string, ...args: string[]) {
  const { exited, output } = start(command, args, { cwd, env })
  expect(await exited, `${output.stdout}${output.stderr.slice(-3000)}`).toBe(0)
  return output.stdout
}

async function installed(source: string) {
  const prefix = scratchDir()
  await run(prefix, 'npm', 'install', '--global', '--prefix', prefix, source)
  return prefix
}

async function expectDemo(prefix: string) {
  const demo = start(join(prefix, 'bin/hwap'), ['demo', '--port', '0'], { cwd: scratchDir() })
  const site = clientOf((await demo.printed(/Dashboard: +(\S+)/))[1])
  const [, script] = /src="\.?(\/assets\/[^"]+\.js)"/.exec(await site.text('/'))
  expect((await fetch(site.url + script)).headers.get('content-type')).toContain('javascript')
  await expect
    .poll(site.state)
    .toMatchObject({ mode: 'demo', structures: [{ live: true }], recordingProblem: null })
  expect(await demo.kill('SIGTERM')).toBe(0)
}

async function expectSetup(prefix: string) {
  const args = ['setup', '--port', '0', '--mqtt-port', '0']
  const setup = start(join(prefix, 'bin/hwap'), args, { cwd: scratchDir(), env: { BROWSER: 'true' } })
  const [, url, key] = await setup.printed(/(http:\S+)\/setup#key=([\w-]+)/)
  const site = clientOf(url)
  const { headers } = await site.post('/api/sign-in', { key, name: 'Site manager' }, {})
  const choices = await fetch(`${url}/api/settings/choices`, {
    headers: { cookie: headers.get('set-cookie').split(';')[0] },
  })
  expect(await choices.text()).toContain('Stage roof')
  expect(await site.text('/crew.html')).toContain('crew card')
  expect(await setup.kill('SIGTERM')).toBe(0)
}

describe.skipIf(lacks('npm', 'git'))('installed outside the checkout', { timeout: PATIENCE_MS }, () => {
  it("from `npm pack`, serves the demo and the set-up, and compiles and runs the library's example", async () => {
    const clone = copyOfCheckout()
    symlinkSync(realpathSync(join(ROOT, 'node_modules')), join(clone, 'node_modules'))
    // The install from git shows that a clone builds itself.
    cpSync(join(ROOT, 'dist'), join(clone, 'dist'), { recursive: true })
    const file = (await run(clone, 'npm', 'pack')).trim().split('\n').at(-1)
    const prefix = await installed(join(clone, file))
    await expectDemo(prefix)
    await expectSetup(prefix)

    // With no library beside it, the containers' health check still reaches a broker.
    const site = await startSite()
    const health = join(prefix, 'lib/node_modules/hwap-monitor/deploy/health.js')
    await run(prefix, process.execPath, health, site.brokerUrl, 'hwap/site/status')

    // A program in this folder finds the package as a project would in its own node_modules.
    const project = join(prefix, 'lib')
    const modules = join(project, 'node_modules')
    symlinkSync(realpathSync(join(ROOT, 'node_modules/yaml')), join(modules, 'yaml'))
    copyFileSync(join(modules, 'hwap-monitor/examples/goal-post.yaml'), join(project, 'goal-post.yaml'))
    const [, example] = /```ts\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs/library.md'), 'utf8'))
    const mistake =
      "// @ts-expect-error Were the types missing, this would pass.\nvoid (() => stepFor(structure.plan, 'windy'))"
    writeFileSync(join(project, 'example.mts'), example + mistake)
    const types = ['--lib', 'es2023', '--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node']
    await run(
      project,
      join(ROOT, 'node_modules/.bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      ...types,
      'example.mts',
    )
    expect(await run(project, process.execPath, 'example.mjs')).toBe('25\noverturning\nevacuate\n')
  })

  it('from a git URL, serves the demo and the set-up', async () => {
    const clone = copyOfCheckout()
    await run(clone, 'git', 'init', '-q')
    await run(clone, 'git', 'add', '.')
    await run(
      clone,
      'git',
      '-c',
      'user.name=Test',
      '-c',
      'user.email=test@example.com',
      'commit',
      '-qm',
      'Test',
    )
    const prefix = await installed(`git+${pathToFileURL(clone)}`)
    await expectDemo(prefix)
    await expectSetup(prefix)
    expect(existsSync(join(prefix, 'lib/node_modules/hwap-monitor/node_modules/typescript'))).toBe(false)
  })
})
