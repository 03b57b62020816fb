import type { Markup } from '../markup.ts'
import type { DrawingState } from './scene.ts'
import type { Check, Situation, Travel, Unplanned } from './types.ts'

export interface LiveKind<S> {
  checks(structure: Unplanned<S>, situation: Situation): Check[]
  draw(structure: S, state: DrawingState): Markup
  /** Only for a kind whose screen moves between known heights. */
  travel?(structure: Unplanned<S>): Travel
}
