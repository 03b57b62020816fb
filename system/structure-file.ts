import type { Structure } from '../core/structures/index.ts'
import { structureSchema } from '../core/structures/schema.ts'
import { packagePath } from './package-root.ts'
import { readYamlFile } from './yaml-file.ts'

export const REFERENCE_STRUCTURE_PATH = packagePath('examples', 'goal-post.yaml')

/** Reads a structure and its plan, and refuses a plan that the structure does not bear out. */
export function loadStructure(path = REFERENCE_STRUCTURE_PATH): Structure {
  return readYamlFile(path, structureSchema)
}
