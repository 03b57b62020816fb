// The parts that structure files of every kind are made of.
import { z } from 'zod'
import { roundDown } from '../display.ts'
import type { Plan } from '../plan.ts'
import { quantity } from '../quantity.ts'
import { MAX_POSSIBLE_MPH } from '../units.ts'

/** Something wrong with a file, and the key that it is at. */
export interface Problem {
  path: (string | number)[]
  message: string
}

export function report(context: z.RefinementCtx, problems: (Problem | false)[]): void {
  for (const problem of problems) if (problem) context.addIssue({ code: 'custom', ...problem })
}

export const length = quantity('length')
export const lengthOrZero = quantity('length', { zero: true })
export const weight = quantity('weight')
export const weightOrZero = quantity('weight', { zero: true })

export const label = z
  .string()
  .trim()
  // Not `regex`, which would put a Unicode class in the JSON Schema, where some editors misread it.
  .refine((text) => /^\P{Cc}{1,80}$/u.test(text), 'expected 1 to 80 characters on one line, saved as UTF-8')

export function between(least: number, most: number): z.ZodNumber {
  const error = `expected a number from ${least} to ${most}`
  return z.number({ error }).min(least, { error }).max(most, { error })
}

export function count(least: number, most: number): z.ZodNumber {
  const error = `expected a whole number from ${least} to ${most}`
  return z.number({ error }).int({ error }).min(least, { error }).max(most, { error })
}

/** Rounded down to the 0.1 mph at which gusts are compared, so that conversion never loosens a limit. */
export const planSpeed = quantity('speed')
  .transform((mph) => roundDown(mph, 1))
  .refine((mph) => mph >= 1 && mph < MAX_POSSIBLE_MPH, {
    error: `expected a speed from 1 mph to under ${MAX_POSSIBLE_MPH} mph`,
  })

const planFields = z.strictObject({
  standby_over: planSpeed.describe('Over this gust, qualified crew stand by.'),
  heights: z
    .array(
      z.strictObject({
        height: length.describe('From the ground to the top of the screen.'),
        up_to: planSpeed.describe('The screen may be at this height up to this gust and no further.'),
        on_ground: z.boolean().default(false).describe('The screen stands on the ground and is secured.'),
      }),
    )
    .max(20)
    .default([])
    .describe('Tallest first. Leave it out for a structure that cannot be lowered.'),
  evacuate_over: planSpeed.describe('Over this gust the show stops and the area is cleared.'),
  keep_clear_over: planSpeed.describe('Over this gust everyone keeps away, crew included.'),
  frame_rated_to: planSpeed.optional().describe('The rating of the structure with no screen on it.'),
  lower_system_under: planSpeed.optional().describe('The whole system may be lowered only in less wind.'),
})

function orderProblems(plan: z.output<typeof planFields>): (Problem | false)[] {
  const { heights, evacuate_over: evacuateMph } = plan
  const firstActionMph = Math.min(heights[0]?.up_to ?? Infinity, evacuateMph)
  const lastRatingMph = heights.at(-1)?.up_to ?? Infinity
  return [
    plan.standby_over >= firstActionMph && {
      path: ['standby_over'],
      message: `expected less than ${firstActionMph} mph, so that the crew stands by before it has to act`,
    },
    ...heights.flatMap((row, i) => {
      const above = heights[i - 1]
      if (!above) return []
      return [
        row.height >= above.height && {
          path: ['heights', i, 'height'],
          message: 'expected a lower height than the row above: list the tallest first',
        },
        row.up_to <= above.up_to && {
          path: ['heights', i, 'up_to'],
          message: `expected more than the ${above.up_to} mph of the row above`,
        },
        above.on_ground && {
          path: ['heights', i - 1, 'on_ground'],
          message: 'only the last row can be on the ground',
        },
      ]
    }),
    evacuateMph > lastRatingMph && {
      path: ['evacuate_over'],
      message: `expected ${lastRatingMph} mph or less, as no height is rated past that`,
    },
    plan.keep_clear_over <= evacuateMph && {
      path: ['keep_clear_over'],
      message: `expected more than the ${evacuateMph} mph of evacuate_over`,
    },
    (plan.frame_rated_to ?? Infinity) < evacuateMph && {
      path: ['frame_rated_to'],
      message: `expected at least the ${evacuateMph} mph of evacuate_over: the area is cleared before a rating is passed`,
    },
  ]
}

const plan = planFields
  .transform((fields, context): Plan => {
    report(context, orderProblems(fields))
    return {
      standbyOverMph: fields.standby_over,
      heights: fields.heights.map((row) => ({
        heightFt: row.height,
        ratedGustMph: row.up_to,
        grounded: row.on_ground,
      })),
      evacuateOverMph: fields.evacuate_over,
      keepClearOverMph: fields.keep_clear_over,
      frameRatedGustMph: fields.frame_rated_to ?? null,
      lowerSystemUnderMph: fields.lower_system_under ?? null,
    }
  })
  .describe('The high-wind action plan. Every speed is a 3-second gust. `hwap propose` can work one out.')

/** The keys of every kind. The plan may be missing until one has been proposed. */
export const commonFields = {
  version: z.literal(1, 'expected 1: a later format needs a later release of hwap').default(1),
  name: label.describe('What the crew calls it.'),
  plan: plan.optional(),
}

/** A structure as its file gives it. */
export type Draft<S> = S extends { plan: Plan } ? Omit<S, 'plan'> & { plan: Plan | null } : never
