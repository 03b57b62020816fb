// The half of each kind that runs live, in the dashboard too. file-kinds.ts lists the half that reads and explains it.
import { ballasted } from './ballasted/live.ts'
import { goalPost } from './goal-post/live.ts'
import type { LiveKind } from './live-kind.ts'
import { overheadSign } from './overhead-sign/live.ts'
import { postSign } from './post-sign/live.ts'
import { table } from './table/live.ts'
import type { Unplanned } from './types.ts'

const KINDS = {
  'goal-post': goalPost,
  'post-sign': postSign,
  'overhead-sign': overheadSign,
  table,
  ballasted,
}

export type Structure = Parameters<(typeof KINDS)[keyof typeof KINDS]['draw']>[0]

export function liveKindOf({ kind }: Unplanned<Structure>): LiveKind<Structure> {
  return KINDS[kind]
}
