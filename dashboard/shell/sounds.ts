import type { SiteView } from '../../core/view.ts'

type Note = [startS: number, lengthS: number, fromHz: number, toHz?: number]

function times(count: number, note: (index: number) => Note): Note[] {
  return Array.from({ length: count }, (_, index) => note(index))
}

/** Each differs in rhythm as well as pitch, and all lie where a tablet's small speaker is loud. */
export const SOUNDS = {
  standby: { label: 'Standby', everyS: 6, notes: times(2, (i) => [i * 0.35, 0.25, 660 + i * 220]) },
  lower: { label: 'Lower', everyS: 3, notes: times(3, (i) => [i * 0.35, 0.3, 1320 - i * 270]) },
  evacuate: { label: 'Evacuate', everyS: 3, notes: times(3, (i) => [i * 0.9, 0.8, 600, 1500]) },
  'keep-clear': {
    label: 'Keep clear',
    everyS: 2,
    notes: times(14, (i) => [i * 0.13, 0.12, i % 2 ? 1000 : 1700]),
  },
  lost: { label: 'No data', everyS: 4, notes: times(2, (i) => [i * 0.9, 0.7, 520, 380]) },
  notice: { label: 'Other alert', everyS: 4, notes: times(4, (i) => [i * 0.18, 0.09, 1050]) },
}

export type SoundName = keyof typeof SOUNDS

/** The sound for the most urgent alert that nobody has answered. Only an order in force sounds as its stage. */
export function soundFor({ alerts, replay }: SiteView): SoundName | null {
  const alert = alerts.find(
    ({ acknowledgedBy, silenced, quiet }) => acknowledgedBy === null && !silenced && !quiet,
  )
  if (!alert || replay?.playing === false) return null
  if (alert.active && alert.kind === 'no-data') return 'lost'
  return alert.active && alert.kind === 'order' && alert.stage !== 'normal' ? alert.stage : 'notice'
}
