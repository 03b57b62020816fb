// `node dist/bench/messages.js LOG…`: how many messages the first recipient gets.
import { fileURLToPath } from 'node:url'
import { isAtLeast } from '../core/plan.ts'
import { MINUTE_MS } from '../core/time.ts'
import { replaysOf, type Replayed } from './replays.ts'

export interface Load {
  /** Days with an order to lower. */
  windyDays: number
  /** The mean of the messages on those days, and the most on any one. */
  perWindyDay: number
  mostInADay: number
  mostInTenMinutes: number
}

export function loadOf(replays: Replayed[]): Load {
  const dayOf = ({ time }: { time: string }): string => time.slice(0, 10)
  const counts: number[] = []
  let mostInTenMinutes = 0
  for (const { changes, messages } of replays) {
    const windy = new Set(changes.filter(({ stage, worse }) => worse && isAtLeast(stage, 'lower')).map(dayOf))
    for (const day of windy) counts.push(messages.filter((message) => dayOf(message) === day).length)
    const timesMs = messages.map(({ time }) => Date.parse(time))
    for (const fromMs of timesMs) {
      const within = timesMs.filter((atMs) => atMs >= fromMs && atMs <= fromMs + 10 * MINUTE_MS)
      mostInTenMinutes = Math.max(mostInTenMinutes, within.length)
    }
  }
  const perWindyDay = counts.reduce((sum, count) => sum + count, 0) / counts.length
  return { windyDays: counts.length, perWindyDay, mostInADay: Math.max(...counts), mostInTenMinutes }
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  console.table(loadOf(await replaysOf(process.argv.slice(2))))
