import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { stringify } from 'yaml'
import { fakeClock } from '../../support/clock.ts'
import { scratchDir } from '../../support/scratch.ts'
import { startSite, TOKEN } from '../../support/server.ts'

export const MINUTE_MS = 60_000

export const roof = () => ({
  kind: 'table',
  name: 'Roof',
  top: '30 ft',
  plan: {
    levels: [
      { name: 'Stand by', stage: 'standby', gust: 'over 20 mph' },
      { name: 'Scrims down', stage: 'lower', gust: 'over 30 mph' },
      { name: 'Stop the show', stage: 'evacuate', gust: 'over 45 mph' },
    ] as Record<string, unknown>[],
  },
})

export const siteFile = () => ({
  sensors: [{ id: 'tower', height: '30 ft' }],
  structures: [{ id: 'roof', file: 'roof.yaml' }],
})

/** A running site on a fake clock, whose files can be changed. Each file is given as text or as data. */
export async function liveSite(files = {}, { dir = scratchDir(), clock = fakeClock(), ...options } = {}) {
  const write = (changed) => {
    for (const [name, content] of Object.entries(changed))
      writeFileSync(join(dir, `${name}.yaml`), typeof content === 'string' ? content : stringify(content))
  }
  write({ site: siteFile(), roof: roof(), ...files })
  const site = await startSite({ dir, clock, ...options })
  const ask = async (path) =>
    (await fetch(site.url + path, { headers: { authorization: `Bearer ${TOKEN}` } })).json()
  return {
    ...site,
    clock,
    write,
    ask,
    read: (name) => readFileSync(join(dir, name), 'utf8'),
    reload: (body = undefined) => site.post('/api/site/reload', body),
    save: (edit, more = {}) => site.post('/api/settings', { edit, ...more }),
    startEvent: (name = 'Fair') => site.post('/api/event/start', { name, responsible: 'Site manager' }),
  }
}
