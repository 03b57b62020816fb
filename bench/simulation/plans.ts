// Random plans, each as the table that the checks go by and as the file that the product is given.
import type { Random } from './random.ts'

/** Mildest first. */
export const STAGES = ['normal', 'standby', 'lower', 'evacuate', 'keep-clear']

export interface Row {
  overMph: number
  stage: string
  heightFt: number
}

export interface TruePlan {
  tallestFt: number
  rows: Row[]
}

export function drawPlan(random: Random): TruePlan {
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

export function rowFor({ rows, tallestFt }: TruePlan, gustMph: number): Row {
  return (
    rows.findLast(({ overMph }) => gustMph > overMph) ?? { overMph: 0, stage: 'normal', heightFt: tallestFt }
  )
}

export function planFile({ rows }: TruePlan): object {
  const speed = (row: Row | undefined): string => `${row?.overMph} mph`
  return {
    standby_over: speed(rows[0]),
    heights: rows.slice(0, -2).map((row, i) => ({ height: `${row.heightFt} ft`, up_to: speed(rows[i + 1]) })),
    evacuate_over: speed(rows.at(-2)),
    keep_clear_over: speed(rows.at(-1)),
  }
}
