import type { StructureBase } from './types.ts'

export type Structure = StructureBase
