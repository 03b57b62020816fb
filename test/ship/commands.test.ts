import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { Command } from 'commander'
import { describe, expect, it } from 'vitest'
import { runHwap } from '../support/process.ts'
import { scratchDir } from '../support/scratch.ts'
import { startSite } from '../support/server.ts'
import { ROOT } from './checkout.ts'

const read = (path) => readFileSync(join(ROOT, path), 'utf8')
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
]

/** The lines of code in a page, whether in a block or between backticks, less their comments. */
function codeIn(page) {
  const blocks = [...read(page).matchAll(/```sh\n([^]*?)```|^ {4}(\S.*)|(?<!`)`([^`\n]+)`/gm)]
  return blocks
    .flatMap((match) => match.slice(1).join('').split('\n'))
    .map((line) => line.replace(/ +(#|>|&&) .*/, ''))
}

const commandsIn = (page) => codeIn(page).flatMap((line) => /^(?:sudo )?hwap (.*)/.exec(line)?.[1] ?? [])

describe('the manual', () => {
  it.each(PAGES)('names only commands, flags, scripts and links that exist: %s', async (page) => {
    const missing = []
    for (const line of commandsIn(page)) {
      const command = new Command().helpOption(false).option('--help')
      ;(await import(`../../cli/${line.split(' ')[0]}.ts`)).define(command)
      const known = command.options.map(({ long }) => long)
      missing.push(...(line.match(/--[\w-]+/g) ?? []).filter((flag) => !known.includes(flag)))
    }
    const code = codeIn(page).join('\n')
    const { scripts } = JSON.parse(read('package.json'))
    for (const [, name] of code.matchAll(/npm run ([\w:]+)/g)) if (!scripts[name]) missing.push(name)
    for (const [, path] of code.matchAll(/node (dist\S+)/g))
      if (!existsSync(join(ROOT, path))) missing.push(path)
    for (const [, link, path, anchor] of read(page).matchAll(/\]\((?!http)(([^)#]*)#?([^)]*))\)/g)) {
      const target = path ? join(dirname(page), path) : page
      const anchors = () =>
        [...read(target).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
          title
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-'),
        )
      if (!existsSync(join(ROOT, target)) || (anchor && !anchors().includes(anchor))) missing.push(link)
    }
    expect(missing).toEqual([])
  })

  it('gives commands for structures, logs and the record that run as they are written', async () => {
    const site = await startSite()
    await site.publish(12)
    await site.stop()
    const dir = scratchDir()
    cpSync(join(ROOT, 'examples'), join(dir, 'examples'), { recursive: true })
    cpSync(join(ROOT, 'examples/goal-post.yaml'), join(dir, 'my-screen.yaml'))
    cpSync(join(site.dir, 'data'), join(dir, 'hwap-data'), { recursive: true })
    writeFileSync(join(dir, 'station.txt'), 'time gust\n2026-06-13T19:00 12\n2026-06-13T19:01 33\n')
    const lines = ['site', 'structures', 'replay', 'record']
      .flatMap((name) => commandsIn(`docs/${name}.md`))
      .filter(
        (line) =>
          /^(init$|(check|propose|replay|report|backup) )/.test(line) && !/NAME|HASH|--data$/.test(line),
      )
    expect(lines.length).toBeGreaterThan(12)
    for (const line of lines) {
      const args = line
        .replace('FILE', 'my-screen.yaml')
        .replace('FOLDER', '.')
        .replace(/\[|\]|\|none/g, '')
        .split(' ')
      const { code, stderr } = await runHwap(args, { cwd: dir })
      expect(code, `hwap ${line}\n${stderr}`).toBe(0)
    }
  })

  it('is no longer than 20,600 words', () => {
    const words = PAGES.slice(1).flatMap((page) => read(page).trim().split(/\s+/))
    expect(words.length).toBeLessThanOrEqual(20_600)
  })
})
