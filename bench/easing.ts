// `node dist/bench/easing.js LOG…`: how often a screen that is allowed up is soon ordered down again, by ease margin.
import { fileURLToPath } from 'node:url'
import { MINUTE_MS } from '../core/time.ts'
import { EXAMPLE, replaysOf, type Replayed } from './replays.ts'

const SOON_MS = 10 * MINUTE_MS

export interface Easing {
  changes: number
  raisings: number
  /** Raisings followed, within 10 minutes, by an order to come down again. */
  undone: number
  minutesLowered: number
}

export function easingOf(replays: Replayed[]): Easing {
  const tallestFt = EXAMPLE.structures[0]?.structure.plan.heights[0]?.heightFt ?? 0
  const total = { changes: 0, raisings: 0, undone: 0, minutesLowered: 0 }
  for (const { changes, orders } of replays) {
    const steps = changes.map(({ time, requiredHeightFt }) => ({
      atMs: Date.parse(time),
      heightFt: requiredHeightFt ?? 0,
    }))
    total.changes += steps.length - 1
    steps.forEach(({ atMs, heightFt }, i) => {
      if (heightFt <= (steps[i - 1]?.heightFt ?? Infinity)) return
      total.raisings++
      const soon = steps.slice(i + 1).filter((later) => later.atMs - atMs <= SOON_MS)
      if (soon.some((later) => later.heightFt < heightFt)) total.undone++
    })
    for (const { requiredHeightFt, durationS } of orders)
      if ((requiredHeightFt ?? 0) < tallestFt) total.minutesLowered += durationS / 60
  }
  return total
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.log('| Margin | Order changes | Raisings | Undone within 10 min | Minutes lowered |')
  console.log('| --- | --- | --- | --- | --- |')
  for (const marginMph of [0, 3]) {
    const replays = await replaysOf(process.argv.slice(2), { easeMarginMph: marginMph })
    const { changes, raisings, undone, minutesLowered } = easingOf(replays)
    console.log(`| ${marginMph} mph | ${changes} | ${raisings} | ${undone} | ${Math.round(minutesLowered)} |`)
  }
}
