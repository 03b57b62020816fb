// A plan in its short form: three limits and a table of heights.
import { z } from 'zod'
import { speedText, type Speed } from '../limit.ts'
import type { Plan } from '../plan.ts'
import { length, type Problem } from './fields.ts'
import { figureMph, plainSpeed } from './speeds.ts'

export const shortFields = {
  standby_over: plainSpeed.optional().describe('Over this gust, qualified crew stand by.'),
  heights: z
    .array(
      z.strictObject({
        height: length.describe('From the ground to the top of the screen.'),
        up_to: plainSpeed.describe('The screen may be at this height up to this gust and no further.'),
        on_ground: z.boolean().default(false).describe('The screen stands on the ground and is secured.'),
      }),
    )
    .max(20)
    .default([])
    .describe('Tallest first. Leave it out for a structure that cannot be lowered.'),
  evacuate_over: plainSpeed.optional().describe('Over this gust the show stops and the area is cleared.'),
  keep_clear_over: plainSpeed.optional().describe('Over this gust everyone keeps away, crew included.'),
}

type ShortFields = z.output<z.ZodObject<typeof shortFields>>
export type Ladder = Pick<Plan, 'standbyOverMph' | 'heights' | 'evacuateOverMph' | 'keepClearOverMph'>

export function shortSpeeds(plan: ShortFields): Speed[] {
  const ratings = plan.heights.map((row) => row.up_to)
  return [plan.standby_over, ...ratings, plan.evacuate_over, plan.keep_clear_over].flatMap(
    (each) => each ?? [],
  )
}

/** False where either is missing. */
function isUnder(a: Speed | undefined, b: Speed | undefined, orEqual = false): boolean {
  return !!a && !!b && (figureMph(a) < figureMph(b) || (orEqual && figureMph(a) === figureMph(b)))
}

export function shortProblems(plan: ShortFields): (Problem | false)[] {
  const { standby_over: standby, heights, evacuate_over: evacuate, keep_clear_over: keepClear } = plan
  const [firstAction] = [heights[0]?.up_to, evacuate, keepClear]
    .flatMap((each) => each ?? [])
    .sort((a, b) => figureMph(a) - figureMph(b))
  const lastRating = heights.at(-1)?.up_to
  const text = (each: Speed | undefined): string => (each ? speedText(each) : '')
  return [
    isUnder(firstAction, standby, true) && {
      path: ['standby_over'],
      message: `expected less than ${text(firstAction)}, so that the crew stands by before it has to act`,
    },
    ...heights.flatMap((row, i) => {
      const above = heights[i - 1]
      if (!above) return []
      return [
        row.height >= above.height && {
          path: ['heights', i, 'height'],
          message: 'expected a lower height than the row above: list the tallest first',
        },
        isUnder(row.up_to, above.up_to, true) && {
          path: ['heights', i, 'up_to'],
          message: `expected more than the ${text(above.up_to)} of the row above`,
        },
        above.on_ground && {
          path: ['heights', i - 1, 'on_ground'],
          message: 'only the last row can be on the ground',
        },
      ]
    }),
    isUnder(lastRating, evacuate ?? keepClear) && {
      path: [evacuate ? 'evacuate_over' : 'keep_clear_over'],
      message: `expected ${text(lastRating)} or less, as no height is rated past that`,
    },
    isUnder(keepClear, evacuate, true) && {
      path: ['keep_clear_over'],
      message: `expected more than the ${text(evacuate)} of evacuate_over`,
    },
  ]
}

export function shortLadder(plan: ShortFields): Ladder {
  const mph = (each: Speed | undefined): number | null => (each ? figureMph(each) : null)
  return {
    standbyOverMph: mph(plan.standby_over),
    heights: plan.heights.map((row) => ({
      heightFt: row.height,
      ratedGustMph: figureMph(row.up_to),
      grounded: row.on_ground,
    })),
    evacuateOverMph: mph(plan.evacuate_over),
    keepClearOverMph: mph(plan.keep_clear_over),
  }
}
