// Random plans, each as the table that the checks go by and as the file that the product is given.
import type { Random } from './random.ts'

/** Mildest first. */
export const STAGES = ['normal', 'standby', 'lower', 'evacuate', 'keep-clear']

export interface Row {
  overMph: number
  stage: string
  heightFt: number
  /** The rest are for plans that are written as levels. */
  name?: string
  at?: boolean
  /** The time allowed for its one action, which has the level's name. */
  withinS?: number
  unlessDone?: string
  /** These two can only make an order come sooner or last longer. */
  meanMph?: number
  standDownMph?: number
}

export interface TruePlan {
  tallestFt: number
  rows: Row[]
}

function drawLevels(random: Random): Row[] {
  const stages = Array.from({ length: random.whole(1, 5) }, () => random.whole(1, 4)).sort()
  const lowers = random.chance(0.5)
  const rows: Row[] = []
  let [overMph, heightFt] = [random.whole(17, 22), 30]
  for (const [i, stage] of stages.entries()) {
    overMph += random.whole(3, 8)
    const lowered = lowers && stage > 1 && stage < 4 && heightFt > 12 && random.chance(0.6)
    if (lowered) heightFt = Math.max(12, heightFt - random.pick([5, 10]))
    const awaited = rows.findLast(({ withinS }) => withinS)
    const mayWait = stage === 3 && heightFt === 30 && random.chance(0.6)
    rows.push({
      ...{ name: `Level ${i + 1}`, overMph, stage: STAGES[stage] ?? '', heightFt, at: random.chance(0.5) },
      withinS: stage < 4 && random.chance(0.7) ? random.pick([30, 120]) : undefined,
      unlessDone: mayWait ? awaited?.name : undefined,
      meanMph: random.chance(0.3) ? overMph - 6 : undefined,
      standDownMph: random.chance(0.3) ? random.whole(2, 6) : undefined,
    })
  }
  return rows
}

/** Half are in the short form, and half are levels. */
export function drawPlan(random: Random): TruePlan {
  if (random.chance(0.5)) return { tallestFt: 30, rows: drawLevels(random) }
  const heightsFt = [25, 20, 12].slice(random.whole(0, 2))
  let overMph = random.whole(20, 24)
  const next = (): number => (overMph += random.whole(3, 7))
  const rows = [
    { overMph, stage: 'standby', heightFt: 30 },
    ...heightsFt.map((heightFt) => ({ overMph: next(), stage: 'lower', heightFt })),
    ...['evacuate', 'keep-clear'].map((stage) => ({ overMph: next(), stage, heightFt: 12 })),
  ]
  return { tallestFt: 30, rows }
}

export function shifted(plan: TruePlan, byMph: number): TruePlan {
  return { ...plan, rows: plan.rows.map((row) => ({ ...row, overMph: row.overMph + byMph })) }
}

/** `done` names the levels whose work has really been done. */
export function rowFor({ rows, tallestFt }: TruePlan, gustMph: number, done: ReadonlySet<string>): Row {
  const row = rows.findLast(
    ({ overMph, at, unlessDone = '' }) =>
      (at ? gustMph >= overMph : gustMph > overMph) && !done.has(unlessDone),
  )
  return row ?? { overMph: 0, stage: 'normal', heightFt: tallestFt }
}

function levelOf(row: Row, before: Row | undefined): object {
  const { name, stage, overMph, at, heightFt, withinS, unlessDone, meanMph, standDownMph } = row
  return {
    ...{ name, stage, gust: `${at ? 'at' : 'over'} ${overMph} mph`, unless_done: unlessDone },
    mean: meanMph && `over ${meanMph} mph`,
    height: heightFt < (before?.heightFt ?? 30) ? `${heightFt} ft` : undefined,
    do: withinS ? [{ what: name, within: `${withinS} s` }] : [],
    until: standDownMph && { under: `${overMph - standDownMph} mph` },
  }
}

export function planFile({ rows }: TruePlan): object {
  if (rows[0]?.name) return { mean_period: '2 min', levels: rows.map((row, i) => levelOf(row, rows[i - 1])) }
  const speed = (row: Row | undefined): string => `${row?.overMph} mph`
  return {
    standby_over: speed(rows[0]),
    heights: rows.slice(0, -2).map((row, i) => ({ height: `${row.heightFt} ft`, up_to: speed(rows[i + 1]) })),
    evacuate_over: speed(rows.at(-2)),
    keep_clear_over: speed(rows.at(-1)),
  }
}
