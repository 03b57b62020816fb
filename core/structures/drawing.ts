import type { Markup } from '../markup.ts'
import { liveKindOf, type Structure } from './kinds.ts'
import type { DrawingState } from './scene.ts'

/** A scale SVG in `currentColor`. The CSS variables --drawing-screen and --drawing-mark colour the rest. */
export function drawStructure(structure: Structure, state: DrawingState): Markup {
  return liveKindOf(structure).draw(structure, state)
}
