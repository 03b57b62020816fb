import type { Markup } from '../markup.ts'
import { drawGoalPost } from './goal-post/drawing.ts'
import type { Structure } from './index.ts'
import type { DrawingState } from './scene.ts'

/** A scale SVG in `currentColor`. The CSS variables --drawing-screen and --drawing-mark colour the rest. */
export function drawStructure(structure: Structure, state: DrawingState): Markup {
  return drawGoalPost(structure, state)
}
