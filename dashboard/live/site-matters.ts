// Several structures' matters as one list: each said once, with the names of all that it speaks of.
import type { AlertView } from '../../core/view.ts'
import { byUrgency, isSiteWide, type Matter, type Standing } from './matters.ts'

export interface Named extends Matter {
  subject: string
  structureIds: string[]
}

/** Names are listed for as long as they can be taken in at a glance. */
const LISTED_LETTERS = 48

/** A long name loses its middle, since names often differ only in how they end. */
export function shortName(name: string, most = 36): string {
  const letters = [...name]
  if (letters.length <= most) return name
  const head = Math.floor(most / 3)
  return `${letters.slice(0, head).join('').trim()}…${letters
    .slice(head + 1 - most)
    .join('')
    .trim()}`
}

/** `Roof`, `Roof and Bar`, `Roof, Bar and 3 more`, `All 12 structures`. */
export function namesText(names: string[], total: number): string {
  if (names.length > 2 && names.length === total) return `All ${total} structures`
  const listed = names.filter((_, i) => i === 0 || names.slice(0, i + 1).join(', ').length <= LISTED_LETTERS)
  const words = listed.map((name) => shortName(name, LISTED_LETTERS))
  if (listed.length < names.length) words.push(`${names.length - listed.length} more`)
  return [words.slice(0, -1).join(', '), words.at(-1)].filter(Boolean).join(' and ')
}

/** Most urgent first, given standings that are. `total` is how many structures the site has. */
export function namedMatters(standings: Standing[], total: number): Named[] {
  const groups = new Map<string, { matter: Matter; all: Matter[]; members: Standing[] }>()
  for (const standing of standings)
    for (const matter of standing.matters) {
      const key = `${matter.kind} ${matter.headline}`
      const group = groups.get(key) ?? { matter, all: [], members: [] }
      group.all.push(matter)
      group.members.push(standing)
      groups.set(key, group)
    }
  return [...groups.values()]
    .map(({ matter, all, members }): Named => {
      const states = members.map(({ watched }) => watched.state)
      const names = states.map(({ name }) => name)
      // One structure's height or gust must never be read as another's.
      const sentences = matter.detail
        .split('. ')
        .map((sentence) => sentence.replace(/\.$/, ''))
        .filter((sentence) => all.every(({ detail }) => detail.includes(sentence)))
      const common = sentences.map((sentence) => `${sentence}. `).join('')
      const same = (field: 'detail' | 'cause'): boolean => all.every((each) => each[field] === matter[field])
      return {
        ...matter,
        subject: isSiteWide(matter) ? 'Whole site' : namesText(names, total),
        structureIds: states.map(({ id }) => id),
        detail: same('detail') ? matter.detail : `${common}Tap a structure for what applies to it.`,
        cause: same('cause') ? matter.cause : '',
      }
    })
    .sort(byUrgency)
}

type OnScreen = Pick<Standing, 'watched'> & { matters: Matter[] }

/** Each structure with only those of its matters that are among these. */
export function withOnly(standings: Standing[], shown: Matter[]): OnScreen[] {
  const isShown = ({ kind, headline }: Matter): boolean =>
    shown.some((matter) => matter.kind === kind && matter.headline === headline)
  return standings.map(({ watched, matters }) => ({ watched, matters: matters.filter(isShown) }))
}

/** Whether these structures' matters, being on screen, already say what the alert does. */
export function isSaid(standings: OnScreen[], alert: AlertView): boolean {
  const says = ({ alertKind, alertId, headline }: Matter): boolean =>
    alertId === alert.id ||
    (alertKind === alert.kind && (alert.structureId !== null || headline === alert.headline))
  return (
    alert.active &&
    standings.some(
      ({ watched: { state }, matters }) => (alert.structureId ?? state.id) === state.id && matters.some(says),
    )
  )
}
