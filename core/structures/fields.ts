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
  .regex(/^\P{Cc}{1,80}$/u, 'expected 1 to 80 characters on one line')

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
  standbyOver: planSpeed.describe('Over this gust, qualified crew stand by.'),
  heights: z
    .array(
      z.strictObject({
        height: length.describe('From the ground to the top of the screen.'),
        upTo: planSpeed.describe('The screen may be at this height up to this gust and no further.'),
        onGround: z.boolean().default(false).describe('The screen stands on the ground and is secured.'),
      }),
    )
    .max(20)
    .default([])
    .describe('Tallest first. Leave it out for a structure that cannot be lowered.'),
  evacuateOver: planSpeed.describe('Over this gust the show stops and the area is cleared.'),
  keepClearOver: planSpeed.describe('Over this gust everyone keeps away, crew included.'),
  frameRatedTo: planSpeed.optional().describe('The rating of the structure with no screen on it.'),
  lowerSystemUnder: planSpeed.optional().describe('The whole system may be lowered only in less wind.'),
})

function orderProblems(plan: z.output<typeof planFields>): (Problem | false)[] {
  const { standbyOver, heights, evacuateOver, keepClearOver, frameRatedTo } = plan
  const firstAction = Math.min(heights[0]?.upTo ?? Infinity, evacuateOver)
  const lastRating = heights.at(-1)?.upTo ?? Infinity
  return [
    standbyOver >= firstAction && {
      path: ['standbyOver'],
      message: `expected less than ${firstAction} mph, so that the crew stands by before it has to act`,
    },
    ...heights.flatMap((row, i) => {
      const above = heights[i - 1]
      if (!above) return []
      return [
        row.height >= above.height && {
          path: ['heights', i, 'height'],
          message: 'expected a lower height than the row above: list the tallest first',
        },
        row.upTo <= above.upTo && {
          path: ['heights', i, 'upTo'],
          message: `expected more than the ${above.upTo} mph of the row above`,
        },
        above.onGround && {
          path: ['heights', i - 1, 'onGround'],
          message: 'only the last row can be on the ground',
        },
      ]
    }),
    evacuateOver > lastRating && {
      path: ['evacuateOver'],
      message: `expected ${lastRating} mph or less, as no height is rated past that`,
    },
    keepClearOver <= evacuateOver && {
      path: ['keepClearOver'],
      message: `expected more than the ${evacuateOver} mph of evacuateOver`,
    },
    (frameRatedTo ?? Infinity) < evacuateOver && {
      path: ['frameRatedTo'],
      message: `expected at least the ${evacuateOver} mph of evacuateOver: clear the area before the rating is passed`,
    },
  ]
}

const plan = planFields
  .transform((fields, context): Plan => {
    report(context, orderProblems(fields))
    return {
      standbyOverMph: fields.standbyOver,
      heights: fields.heights.map((row) => ({
        heightFt: row.height,
        ratedGustMph: row.upTo,
        grounded: row.onGround,
      })),
      evacuateOverMph: fields.evacuateOver,
      keepClearOverMph: fields.keepClearOver,
      frameRatedGustMph: fields.frameRatedTo ?? null,
      lowerSystemUnderMph: fields.lowerSystemUnder ?? null,
    }
  })
  .describe('The high-wind action plan. Every speed is a 3-second gust. `hwap propose` can work one out.')

/** The keys of every kind. The plan may be missing until one has been proposed. */
export const commonFields = {
  name: label.describe('What the crew calls it.'),
  plan: plan.optional(),
}

/** A structure as its file gives it. */
export type Draft<S> = S extends { plan: Plan } ? Omit<S, 'plan'> & { plan: Plan | null } : never
