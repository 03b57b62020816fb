// The half of each kind that runs live, in the dashboard too. file-kinds.ts lists the half that reads and explains it.
import type { Markup } from '../markup.ts'
import { goalPost } from './goal-post/live.ts'
import { overheadSign } from './overhead-sign/live.ts'
import { postSign } from './post-sign/live.ts'
import type { DrawingState } from './scene.ts'
import { table } from './table/live.ts'
import type { Check, Situation, Travel, Unplanned } from './types.ts'

export interface LiveKind<S> {
  checks(structure: Unplanned<S>, situation: Situation): Check[]
  draw(structure: S, state: DrawingState): Markup
  /** Only for a kind whose screen moves between known heights. */
  travel?(structure: Unplanned<S>): Travel
}

const KINDS = {
  'goal-post': goalPost,
  'post-sign': postSign,
  'overhead-sign': overheadSign,
  table,
}

export type Structure = Parameters<(typeof KINDS)[keyof typeof KINDS]['draw']>[0]

export function liveKindOf({ kind }: Unplanned<Structure>): LiveKind<Structure> {
  return KINDS[kind]
}
