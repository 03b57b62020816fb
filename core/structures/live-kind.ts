import type { Markup } from '../markup.ts'
import type { DrawingState } from './scene.ts'
import type { BaseLoads } from './stability.ts'
import type { Check, Situation, Travel, Unplanned } from './types.ts'

export interface LiveKind<S> {
  checks(structure: Unplanned<S>, situation: Situation): Check[]
  draw(structure: S, state: DrawingState): Markup
  /** Only for a kind whose screen moves between known heights. */
  travel?(structure: Unplanned<S>): Travel | null
  /** Only for a kind that its own weight holds in place. */
  base?: {
    loads(structure: Unplanned<S>, situation: Situation): BaseLoads
    /** Without the assumptions that favour it. `grounded`: the screen stands on the ground. */
    cautiousLoads(structure: Unplanned<S>, situation: Situation, grounded: boolean): BaseLoads
  }
}
