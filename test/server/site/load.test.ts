import { resolve } from 'node:path'
import { expect, it } from 'vitest'
import { loadSite, parseSite } from '../../../server/site/load.ts'
import { scratchFile } from '../../support/scratch.ts'

it('defaults to the reference structure as screen, with one sensor', () => {
  expect(loadSite().description).toMatchObject({
    id: 'site',
    holdMs: 1_800_000,
    loweringMs: 300_000,
    sensors: [{ id: 'tower' }],
    structures: [{ id: 'screen', sensorIds: ['tower'] }],
  })
})

it('reads the example, with its structure file beside it', () => {
  const { description } = loadSite(resolve(import.meta.dirname, '../../../examples/site.yaml'))
  expect(description.structures[0].structure.name).toBe('Main screen')
})

it.each([
  ['name: A\nholdd: 5 min', /site.yaml:2: holdd: unknown key/],
  ['hold: 30', /site.yaml:1: hold: expected a duration with its unit/],
  ['sensors:\n  - id: a\n    height: 9 kg', /site.yaml:3: sensors > row 1 > height: expected a length/],
  ['sensors:\n  - id: a\n  - id: a', /site.yaml:3: .*another row has this id/],
  ['sensors:\n  - id: a\n    gust_factor: 0.8', /site.yaml:3: .*never lower/],
  ['sensors:\n  - id: a/b', /site.yaml:2: .*letters, digits/],
  ['structures:\n  - id: s\n    sensors: [mast]', /site.yaml:3: .*expected one of: tower/],
  ['sensors: [{id: a}, {id: b}]\nstructures: [{id: s, sensors: [a]}]', /row 2 > id: .*unwatched/],
  ['structures:\n  - id: s\n    file: gone.yaml', /gone.yaml: there is no such file/],
  ['time_zone: Mars/Olympus', /time_zone: expected a time zone/],
  ['version: 2', /later release/],
  ['name: A\nname: B', /site.yaml:2: .*unique/],
  ['units:\n\tspeed: mph', /site.yaml:2: indent with spaces/],
  ['name: Stage: north', /site.yaml:1: .*in quotes/],
  ['hold:30 min\nname: A', /site.yaml:1: .*a space after each ":"/],
  ['sensors:\n  - id: a\n   height: 9 m', /site.yaml:3: .*line up/],
  ['name: 2027', /site.yaml:1: name: .*number in quotes/],
  ['id: a\nname: Screen #2', /site.yaml:2: a "#" starts a comment/],
  ['', /site.yaml:1: the file is empty/],
])('names the file, line, key and what was expected for %j', (text, message) => {
  expect(() => parseSite(text, 'site.yaml')).toThrow(message)
})

it.each([
  ['a byte-order mark and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
])('reads a file saved with %s, and units in any case', (_, encode) => {
  const text = 'name: Bühne\nhold: 10 MIN\nunits: {speed: KM/H, length: M}\n'
  expect(loadSite(scratchFile('site.yaml', encode(text))).description).toMatchObject({
    name: 'Bühne',
    holdMs: 600_000,
    units: { speed: 'km/h', length: 'm' },
  })
})

it('names the line of a stray byte in UTF-8, rather than garble every accent', () => {
  const bytes = Buffer.concat([Buffer.from('name: Bühne\n# caf'), Buffer.of(0xe9), Buffer.from('\n')])
  expect(() => loadSite(scratchFile('site.yaml', bytes))).toThrow(/line 2 has a damaged character/)
})

it('tells apart structures that would share a name', () => {
  const { structures } = parseSite('structures: [{id: left}, {id: right}]', 'site.yaml').description
  expect(structures.map(({ structure }) => structure.name.split(' ')[0])).toEqual(['left', 'right'])
})

it('reads pasted no-break spaces, units in words, and a comment after a name', () => {
  const text = 'name: Stage # 2 screens\nunits:\n\u00a0\u00a0length: Metres'
  expect(parseSite(text, 'site.yaml').description).toMatchObject({ name: 'Stage', units: { length: 'm' } })
})

it("marks each structure that is left with an example's plan", () => {
  const text = `structures:
  - { id: none }
  - { id: copy, name: Mine, file: goal-post.yaml }
  - { id: own, file: engineers-table.yaml }`
  const site = parseSite(text, resolve(import.meta.dirname, '../../../examples/site.yaml'))
  expect(site.description.structures.map(({ example }) => example)).toEqual([true, true, true])
})
