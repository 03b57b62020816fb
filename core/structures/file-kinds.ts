// The half of each kind that reads its file and writes its sheet. The compiler holds this list to the one in kinds.ts.
import type { z } from 'zod'
import { ballastedSchema } from './ballasted/schema.ts'
import { writeBallasted } from './ballasted/sheet.ts'
import type { Draft } from './fields.ts'
import { goalPostSchema } from './goal-post/schema.ts'
import { writeGoalPost } from './goal-post/sheet.ts'
import type { Structure } from './kinds.ts'
import { overheadSignSchema } from './overhead-sign/schema.ts'
import { writeOverheadSign } from './overhead-sign/sheet.ts'
import { postSignSchema } from './post-sign/schema.ts'
import { writePostSign } from './post-sign/sheet.ts'
import type { Workings } from './sheet/workings.ts'
import { tableSchema, writeTable } from './table/file.ts'

export interface FileKind<S> {
  title: string
  schema: z.ZodType<Draft<S>> & z.core.$ZodTypeDiscriminable
  write(sheet: Workings, structure: S): void
}

export const FILE_KINDS: { [S in Structure as S['kind']]: FileKind<S> } = {
  'goal-post': { title: 'Screen on a truss goal post', schema: goalPostSchema, write: writeGoalPost },
  'post-sign': { title: 'Sign on wood posts', schema: postSignSchema, write: writePostSign },
  'overhead-sign': { title: 'Sign on one steel post', schema: overheadSignSchema, write: writeOverheadSign },
  table: { title: "An engineer's table", schema: tableSchema, write: writeTable },
  ballasted: { title: 'Panel on a weighted base', schema: ballastedSchema, write: writeBallasted },
}
