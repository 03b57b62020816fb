import { z } from 'zod'
import { factorText } from '../display.ts'
import { report } from './fields.ts'
import { goalPostSchema } from './goal-post/schema.ts'
import { assess, type Structure } from './index.ts'
import { passes } from './types.ts'

export const structureSchema = z
  .discriminatedUnion('kind', [goalPostSchema])
  .transform((draft, context): Structure => {
    const { plan } = draft
    if (!plan) {
      report(context, [{ path: ['plan'], message: 'missing; `hwap propose` can work one out' }])
      return z.NEVER
    }
    plan.heights.forEach((row, i) => {
      const { governing } = assess(draft, { gustMph: row.ratedGustMph, position: row.heightFt })
      if (!governing || passes(governing)) return
      const message = `${row.heightFt} ft at ${row.ratedGustMph} mph has a factor of ${factorText(governing.factor)} against ${governing.name}`
      report(context, [{ path: ['plan', 'heights', i], message }])
    })
    return { ...draft, plan }
  })
