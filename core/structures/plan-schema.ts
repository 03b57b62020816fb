// The `plan` of a structure file, in either form, and the other keys that every kind has.
import { z } from 'zod'
import { speedText } from '../limit.ts'
import type { Plan } from '../plan.ts'
import { duration } from '../quantity.ts'
import { HOUR_MS, SECOND_MS } from '../time.ts'
import { label, length, line, report, type Problem } from './fields.ts'
import { ladderOf, levelProblems, levelRows, levelsOf } from './levels.ts'
import { shortFields, shortLadder, shortProblems, shortSpeeds } from './short-plan.ts'
import { figureMph, plainSpeed, writtenOf } from './speeds.ts'
import type { Procedure } from './types.ts'

const planFields = z
  .strictObject({
    levels: levelRows.optional(),
    height: length
      .optional()
      .describe("With levels: how high it stands under none. Left out, the structure's top."),
    mean_period: duration(10 * SECOND_MS, HOUR_MS, '10 s to 1 h')
      .optional()
      .describe('Left out, 10 min.'),
    measured_at: length
      .optional()
      .describe("The height that the limits refer to. Left out, the structure's top."),
    ...shortFields,
    lowered_by: line(80).optional().describe('The role that lowers the screen.'),
    frame_rated_to: plainSpeed.optional().describe('The rating of the structure with no screen on it.'),
    lower_system_under: plainSpeed.optional().describe('The whole system may be lowered only in less wind.'),
  })
  .describe('The high-wind action plan: `levels`, or the short form. `hwap propose` can work one out.')

type PlanFields = z.output<typeof planFields>

function tallestOf({ levels = [], height }: PlanFields, topFt: number | null): number | null {
  return levels.some((row) => row.height !== undefined) ? (height ?? topFt) : null
}

function formProblems(file: PlanFields, tallestFt: number | null): (Problem | false)[] {
  const { levels } = file
  const short = shortSpeeds(file).length > 0
  if (!levels)
    return [
      !short && {
        path: [],
        message: 'expected levels, or at least one of standby_over, heights and evacuate_over',
      },
      file.height !== undefined && { path: ['height'], message: 'this goes with levels; use heights here' },
      ...shortProblems(file),
    ]
  const first = levels.findIndex((row) => row.height !== undefined)
  const path = ['levels', first, 'height']
  return [
    short && {
      path: ['levels'],
      message: 'give levels or standby_over, heights and evacuate_over, but not both',
    },
    first < 0 &&
      file.height !== undefined && { path: ['height'], message: 'no level lowers it from this height' },
    first >= 0 &&
      tallestFt === null && {
        path,
        message: "say how high it stands before this level, with top or the plan's height",
      },
    (levels[first]?.height ?? 0) > (tallestFt ?? Infinity) && {
      path,
      message: 'this is above where it stands',
    },
    ...levelProblems(levels),
  ]
}

function planOf(file: PlanFields, topFt: number | null, context: z.RefinementCtx): Plan {
  const tallestFt = tallestOf(file, topFt)
  const levels = file.levels && levelsOf(file.levels, tallestFt)
  const ladder = levels ? ladderOf(levels, tallestFt) : shortLadder(file)
  const { frame_rated_to: frame, lower_system_under: system } = file
  const speeds = [frame, system, ...shortSpeeds(file), ...(levels ?? []).map(({ gust }) => gust)]
  const { written } = writtenOf(speeds)
  const evacuateMph = ladder.evacuateOverMph ?? 0
  const problems = [
    ...formProblems(file, tallestFt),
    !!frame &&
      figureMph(frame) < evacuateMph && {
        path: ['frame_rated_to'],
        message: `expected at least the ${speedText(written?.[evacuateMph] ?? { value: evacuateMph, unit: 'mph' })} of ${levels ? 'the evacuation' : 'evacuate_over'}: the area is cleared before a rating is passed`,
      },
  ]
  report(
    context,
    problems.map((problem) => problem && { ...problem, path: ['plan', ...problem.path] }),
  )
  const optional = {
    levels,
    written,
    meanPeriodMs: levels?.some(({ mean }) => mean) ? file.mean_period : undefined,
    measuredAtFt: file.measured_at,
    loweredBy: file.lowered_by,
  }
  return {
    ...ladder,
    frameRatedGustMph: frame ? figureMph(frame) : null,
    lowerSystemUnderMph: system ? figureMph(system) : null,
    ...Object.fromEntries(Object.entries(optional).filter(([, value]) => value !== undefined)),
  }
}

export const checklist = z.array(line(200)).max(100)

/** The keys of every kind. The plan may be missing until one has been proposed. */
export const commonFields = {
  version: z.literal(1, 'expected 1: a later format needs a later release of hwap').default(1),
  name: label.describe('What the crew calls it.'),
  plan: planFields.optional(),
  opening_checklist: checklist.optional().describe("Its own items, in place of its kind's."),
  daily_checks: checklist.optional().describe("Its own checks, in place of its kind's."),
}

/** What those keys give a structure. */
export function commonOf<Top extends number | null>(
  file: z.output<z.ZodObject<typeof commonFields>>,
  topFt: Top,
  context: z.RefinementCtx,
): { name: string; plan: Plan | null; topFt: Top; procedure?: Procedure } {
  const { name, opening_checklist: opening, daily_checks: daily } = file
  const plan = file.plan ? planOf(file.plan, topFt, context) : null
  return {
    name,
    plan,
    topFt,
    ...((opening ?? daily) && { procedure: { ...(opening && { opening }), ...(daily && { daily }) } }),
  }
}
