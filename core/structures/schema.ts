import { z } from 'zod'
import { factorText, limitText } from '../display.ts'
import { ratingText } from '../orders.ts'
import { MAX_POSSIBLE_MPH } from '../units.ts'
import { report, type Draft, type Problem } from './fields.ts'
import { FILE_KINDS } from './file-kinds.ts'
import { assess, limitGustMph, travelOf, type Structure } from './index.ts'
import { heightProblem, ratingsOf } from './ratings.ts'
import { inUnits } from './sheet/convert.ts'
import { passes } from './types.ts'
import { unitsOf } from './units-of.ts'

type KindSchema = (typeof FILE_KINDS)[Structure['kind']]['schema']

function fitProblems(draft: Draft<Structure>): (Problem | false)[] {
  if (!draft.plan || draft.kind === 'table') return []
  const { heights, levels } = draft.plan
  const path = ['plan', levels ? 'levels' : 'heights']
  const travel = travelOf(draft)
  if (!travel)
    return [
      heights.length > 0 && { path, message: 'this structure cannot be lowered: leave its heights out' },
    ]
  if (heights.length === 0) return [{ path, message: 'expected at least one height' }]
  return heights.map(({ heightFt }, i) => {
    const message = heightProblem(draft, heightFt, unitsOf(draft))
    return message !== null && { path: levels ? path : [...path, i, 'height'], message }
  })
}

function overRatedRows(structure: Structure): (Problem | false)[] {
  const units = unitsOf(structure)
  return ratingsOf(structure).map(({ name, position, ratedMph, key, byMean }) => {
    // To 0.1 mph, so that no file is refused for less than the wind is measured to.
    const { governing } = assess(structure, { gustMph: ratedMph, position })
    if (!governing || passes(governing)) return false
    const limitMph = limitGustMph(structure, { position }) ?? 0
    return {
      path: ['plan', ...key],
      message:
        `${inUnits(name.toLowerCase(), units)} in ${ratingText(structure.plan, ratedMph, byMean ? units : undefined)}${byMean ? ', the usual gust at the limit on the mean' : ''}, the factor against ${governing.name} is ${factorText(governing.factor)}. ` +
        `It must be at least ${governing.requiredFactor}, which holds only up to ${limitText(limitMph, units)}` +
        (byMean || ratedMph >= MAX_POSSIBLE_MPH ? '. Give an evacuation a gust, with no unless_done' : ''),
    }
  })
}

/** A structure file that may have no plan yet, or a plan that asks too much. */
export const draftSchema = z
  .discriminatedUnion(
    'kind',
    Object.values(FILE_KINDS).map((kind) => kind.schema) as [KindSchema, KindSchema],
    {
      error: `expected a structure whose kind is one of ${Object.keys(FILE_KINDS).join(', ')}`,
    },
  )
  .transform((draft, context): Draft<Structure> => {
    report(context, fitProblems(draft))
    return draft
  })

/** A file with a plan, whether or not the structure bears it out: a sheet can be printed for it. */
export const plannedSchema = draftSchema.transform(({ plan, ...design }, context): Structure => {
  if (plan) return { ...design, plan }
  report(context, [{ path: ['plan'], message: 'missing; `hwap propose` can work one out' }])
  return z.NEVER
})

/** A file that is fit to be watched: every rating in its plan has the factors that it needs. */
export const structureSchema = plannedSchema.transform((structure, context): Structure => {
  report(context, overRatedRows(structure))
  return structure
})
