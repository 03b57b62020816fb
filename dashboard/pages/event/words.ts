import { DAY_MS, SECOND_MS } from '../../../core/time.ts'
import type { SiteView } from '../../../core/view.ts'

export function isKeepClear({ structures }: SiteView): boolean {
  return structures.some(({ stage }) => stage === 'keep-clear')
}

/** `29:05`. Rounded up, so that it reads 0:00 only once the time is up. */
export function countdownText(ms: number): string {
  const seconds = Math.max(0, Math.ceil(ms / SECOND_MS))
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`
}

/** Rounded down, so that nobody plans on a day that is not there. */
export function daysLeftText(ms: number): string {
  const days = Math.floor(ms / DAY_MS)
  return days < 1 ? 'less than a day left' : `${days} ${days === 1 ? 'day' : 'days'} left`
}

/** Whether the whole system may be lowered, and why. `under` is the plan's condition: `under 15 mph for 30 min`. */
export function loweringWords(view: SiteView, windAllows: boolean | null, under: string): [string, string] {
  if (isKeepClear(view)) return ['No. Keep clear.', 'Nobody goes near the structure.']
  if (windAllows === null) return ['Not known.', `There is no wind data. It must be ${under}.`]
  if (!windAllows) return ['Not yet.', `The wind must be measured ${under}, with no higher gust planned for.`]
  const danger = view.operations.holds.find(({ kind }) => kind !== 'other')
  if (danger) return [`The ${danger.kind} hold comes first.`, `The wind itself has been ${under}.`]
  return ['The wind allows it.', `It has been ${under}.`]
}
