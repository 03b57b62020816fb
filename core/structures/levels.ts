// A plan written as levels: any engineer's table, in its own words.
import { z } from 'zod'
import { limitWords, mphOf, speedText, type Limit } from '../limit.ts'
import { isAtLeast, isEvacuation, STAGES, type Level, type RatedHeight, type Stage } from '../plan.ts'
import { duration } from '../quantity.ts'
import { DAY_MS, SECOND_MS } from '../time.ts'
import { MAX_POSSIBLE_MPH } from '../units.ts'
import { length, line, type Problem } from './fields.ts'
import type { Ladder } from './short-plan.ts'
import { figureMph, limit, speed } from './speeds.ts'

const time = duration(SECOND_MS, DAY_MS, '1 s to 24 h')

const action = z.strictObject({
  who: line(80).optional().describe("A recipient's role or name."),
  what: line(500),
  within: time.optional().describe('With a time, it is confirmed by a tap, and chased when it is overdue.'),
})

const level = z.strictObject({
  name: line(200).describe('The headline of the order.'),
  stage: z
    .enum(STAGES)
    .exclude(['normal'])
    .optional()
    .describe('Sets the colour, the sound, who hears, and whether only an all-clear ends it.'),
  gust: limit.optional().describe('The 3-second gust that brings it on.'),
  mean: limit.optional().describe('The mean speed that brings it on. Either is enough.'),
  do: z.array(action).max(20).default([]),
  height: length.optional().describe('The tallest height allowed from this level on.'),
  on_ground: z.boolean().default(false).describe('At that height it stands on the ground and is secured.'),
  unless_done: line(200).optional().describe('It applies only while this earlier level is not carried out.'),
  until: z
    .strictObject({ under: speed.optional(), for: time.optional() })
    .optional()
    .describe(
      "A gust to stay under, and for how long, before it ends. Left out, the site's margin and hold.",
    ),
})

export const levelRows = z
  .array(level)
  .min(1, 'expected at least one level')
  .max(30)
  .describe('Mildest first.')

type Row = z.output<typeof level>

function isMilder(a: Limit | undefined, b: Limit | undefined): boolean {
  return !!a && !!b && (mphOf(a) < mphOf(b) || (mphOf(a) === mphOf(b) && a.inclusive && !b.inclusive))
}

export function levelProblems(rows: Row[]): (Problem | false)[] {
  return rows.flatMap((row, i) => {
    const earlier = rows.slice(0, i)
    const at = (message: string, ...key: (string | number)[]): Problem => ({
      path: ['levels', i, ...key],
      message,
    })
    const outOfOrder = (key: 'gust' | 'mean'): Problem | false => {
      const above = earlier.findLast((other) => isMilder(row[key], other[key]))
      const words = above?.[key] && limitWords(above[key])
      return !!above && at(`"${above.name}" comes first and is ${words}: list the mildest level first`, key)
    }
    const worse = earlier.findLast(({ stage }) => stage && row.stage && !isAtLeast(row.stage, stage))
    const lower = earlier.findLast(({ height }) => (height ?? Infinity) < (row.height ?? 0))
    const awaited = earlier.find(({ name }) => name === row.unless_done)
    const { under } = row.until ?? {}
    return [
      earlier.some(({ name }) => name === row.name) && at('another level has this name', 'name'),
      !row.gust && !row.mean && at('expected a gust or a mean, such as "gust: over 15 m/s"'),
      outOfOrder('gust'),
      outOfOrder('mean'),
      !!worse &&
        at(`"${worse.name}" comes first and is ${worse.stage}: list the mildest level first`, 'stage'),
      !!lower && at(`"${lower.name}" has it lower already, and a worse level cannot raise it`, 'height'),
      row.on_ground && row.height === undefined && at('expected a height with this', 'on_ground'),
      ...row.do.map(
        ({ who, what }, j) =>
          row.do.slice(0, j).some((other) => other.who === who && other.what === what) &&
          at('this level has that action already', 'do', j),
      ),
      row.unless_done !== undefined &&
        !awaited &&
        at(
          `no earlier level is named "${row.unless_done}"${earlier.length > 0 ? `. Expected one of: ${earlier.map(({ name }) => name).join('; ')}` : ''}`,
          'unless_done',
        ),
      awaited?.do.length === 0 &&
        awaited.height === undefined &&
        at(`"${awaited.name}" has no action or height to confirm`, 'unless_done'),
      row.unless_done !== undefined &&
        row.height !== undefined &&
        at('a level that may not apply cannot set a height: give the height a level of its own', 'height'),
      !!under &&
        !!row.gust &&
        mphOf(under) > mphOf(row.gust) &&
        at(
          `expected ${speedText(row.gust)} or less: a stand-down is never looser than its level`,
          'until',
          'under',
        ),
    ]
  })
}

function idOf(levelName: string, { who, what }: Row['do'][number]): string {
  let hash = 0
  for (const character of `${levelName}\n${who}\n${what}`)
    hash = (Math.imul(hash, 31) + (character.codePointAt(0) ?? 0)) >>> 0
  const words = what.toLowerCase().match(/[a-z0-9]{1,16}/g) ?? []
  return [...words.slice(0, 4), hash.toString(36)].join('-')
}

/** With no stage given, a level that asks for something timed or for a height is `lower`, and none is milder than the last. */
function stageOf(row: Row, last: Stage, next: Stage | undefined): Stage {
  const acts = row.height !== undefined || row.do.some(({ within }) => within)
  const likely = acts && next !== 'standby' ? 'lower' : 'standby'
  return row.stage ?? (isAtLeast(last, likely) ? last : likely)
}

/** `tallestFt` is where it stands under no level; null for a plan with no heights. */
export function levelsOf(rows: Row[], tallestFt: number | null): Level[] {
  let last = { stage: 'normal' as Stage, requiredHeightFt: tallestFt, grounded: false }
  return rows.map((row, i) => {
    last = {
      stage: stageOf(row, last.stage, rows.slice(i).find(({ stage }) => stage)?.stage),
      requiredHeightFt: row.height ?? last.requiredHeightFt,
      grounded: row.height === undefined ? last.grounded : row.on_ground,
    }
    return {
      name: row.name,
      ...last,
      ...(!row.stage && { stageAssumed: true }),
      gust: row.gust ?? null,
      mean: row.mean ?? null,
      actions: row.do.map((each) => ({
        id: idOf(row.name, each),
        who: each.who ?? null,
        what: each.what,
        withinMs: each.within ?? null,
      })),
      unlessDone: row.unless_done ?? null,
      until: { under: row.until?.under ?? null, forMs: row.until?.for ?? null },
    }
  })
}

/** The short form's figures, as far as levels have them. A height is rated up to the first gust that is sure to end it. */
export function ladderOf(levels: Level[], tallestFt: number | null): Ladder {
  const firstMph = (matches: (level: Level) => boolean): number | null => {
    const gust = levels.find((each) => each.gust && !each.unlessDone && matches(each))?.gust
    return gust ? figureMph(gust) : null
  }
  const rows = [{ requiredHeightFt: tallestFt, grounded: false }, ...levels]
  const heights = [...new Map(rows.map((row) => [row.requiredHeightFt, row.grounded]))].flatMap(
    ([heightFt, grounded]): RatedHeight[] => {
      if (heightFt === null) return []
      const endMph = firstMph((each) => (each.requiredHeightFt ?? 0) < heightFt) ?? firstMph(isEvacuation)
      return [{ heightFt, ratedGustMph: endMph ?? MAX_POSSIBLE_MPH, grounded }]
    },
  )
  return {
    standbyOverMph: firstMph(({ stage }) => stage === 'standby'),
    heights,
    evacuateOverMph: firstMph(isEvacuation),
    keepClearOverMph: firstMph(({ stage }) => stage === 'keep-clear'),
  }
}
