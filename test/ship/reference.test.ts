// The manual's tables of keys and routes are made from the schemas. `npx vitest run test/ship/reference -u` writes them.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { format, resolveConfig } from 'prettier'
import { expect, it } from 'vitest'
import { z } from 'zod'
import { ROUTES } from '../../server/http/routes/index.ts'
import { siteSchema } from '../../server/site/schema.ts'
import { ROOT } from './checkout.ts'

const code = (text) => `\`${text}\``
const table = (heading, rows) =>
  [heading, heading.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')

/** A row for each key that has a description. An object with none is opened up. */
function keyRows({ properties }, prefix = '') {
  return Object.entries(properties).flatMap(([key, field]) => {
    if (!field.description) return field.properties ? keyRows(field, `${prefix}${key}.`) : []
    const usual = ['undefined', 'object'].includes(typeof field.default) ? '' : code(field.default)
    return [[code(prefix + key), usual, field.description]]
  })
}

function routeRows() {
  const groups = new Map()
  for (const { method, path, role = 'anyone' } of ROUTES) {
    const name = `${method}, ${role}`
    const shown = code(path.replace(/:(\w+)/g, (_, part) => part.toUpperCase()))
    groups.set(name, [...(groups.get(name) ?? []), shown])
  }
  return [...groups].sort().map(([name, paths]) => [name, paths.join(', ')])
}

const site = z.toJSONSchema(siteSchema, { io: 'input' })
const { sensors, structures } = site.properties
const HEADING = ['Key', 'Default', 'Meaning']
const TABLES = {
  routes: table(['Method and role', 'Routes'], routeRows()),
  site: table(HEADING, keyRows(site)),
  sensor: table(['A sensor’s key', ...HEADING.slice(1)], keyRows(sensors.items)),
  structure: table(['A structure’s key', ...HEADING.slice(1)], keyRows(structures.items)),
}

it.each(['site.md', 'api.md'])('docs/%s has its tables as the schemas are now', async (name) => {
  const path = join(ROOT, 'docs', name)
  const text = readFileSync(path, 'utf8').replace(
    /(<!-- generated:(\w+) -->)[^]*?(<!-- \/generated -->)/g,
    (_, open, which, close) => `${open}\n\n${TABLES[which]}\n\n${close}`,
  )
  await expect(await format(text, { ...(await resolveConfig(path)), filepath: path })).toMatchFileSnapshot(
    path,
  )
})

it('describes every key of the site file', () => {
  const rows = keyRows(site).map(([key]) => key.slice(1, -1).split('.')[0])
  expect(new Set(rows)).toEqual(new Set(Object.keys(site.properties)))
})
