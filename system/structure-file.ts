import type { Structure } from '../core/structures/index.ts'
import { structureSchema } from '../core/structures/schema.ts'
import { packagePath } from './package-root.ts'
import { parseYaml, readYamlFile } from './yaml-file.ts'

export const REFERENCE_STRUCTURE_PATH = packagePath('examples', 'goal-post.yaml')

/** Reads a structure and its plan, and refuses a plan that the structure does not bear out. */
export function loadStructure(path = REFERENCE_STRUCTURE_PATH): Structure {
  return readYamlFile(path, structureSchema)
}

const MOST_REMEMBERED = 100
const parsed = new Map<string, Structure>()

/** The same text gives the same object, since every save, and every look at a site's files, reads them all again. */
export function parseStructure(text: string, fileName: string): Structure {
  const structure = parsed.get(text) ?? parseYaml(text, fileName, structureSchema)
  if (parsed.size >= MOST_REMEMBERED) parsed.clear()
  parsed.set(text, structure)
  return structure
}
