import { readdirSync, readFileSync } from 'node:fs'
import { expect } from 'vitest'
import { parse, stringify } from 'yaml'
import { draftSchema, plannedSchema, structureSchema } from '../../../core/structures/schema.ts'
import { sheetFor } from '../../../core/structures/sheet/index.ts'
import { packagePath } from '../../../system/package-root.ts'
import { parseYaml } from '../../../system/yaml-file.ts'

export const examplePath = (name: string) => packagePath('examples', `${name}.yaml`)
export const exampleText = (name: string) => readFileSync(examplePath(name), 'utf8')

/** Every structure file in examples/, so that a new one is tested without being listed. */
export const EXAMPLES = readdirSync(packagePath('examples'))
  .filter((file) => file.endsWith('.yaml'))
  .map((file) => file.slice(0, -'.yaml'.length))
  .filter((name) => /^kind:/m.test(exampleText(name)))

/** An example's text with keys changed, such as `{ 'screen.width': '30 ft' }`. Undefined removes a key. */
export function edited(name: string, changes = {}) {
  const file = parse(exampleText(name))
  for (const [path, value] of Object.entries(changes)) {
    const keys = path.split('.')
    keys.slice(0, -1).reduce((node, key) => (node[key] ??= {}), file)[keys.at(-1)] = value
  }
  return stringify(file)
}

export const loadText = (text: string) => parseYaml(text, 'rig.yaml', structureSchema)
export const load = (name: string, changes = {}) => loadText(edited(name, changes))
export const draftOf = (name: string, changes = {}) =>
  parseYaml(edited(name, changes), 'rig.yaml', draftSchema)
export const sheetOf = (name: string, changes = {}) =>
  sheetFor(parseYaml(edited(name, changes), 'rig.yaml', plannedSchema))

/** Holds a value to the last digit of a figure as it is printed, such as `1,262.534`. */
export function expectPrinted(value: number, printed: string) {
  expect(value.toFixed(printed.split('.')[1]?.length ?? 0)).toBe(printed.replaceAll(',', ''))
}
