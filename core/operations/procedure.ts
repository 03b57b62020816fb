// What is checked before opening, and each day: the site's own lists, or else the general ones and each structure's.
import type { Procedure } from '../structures/types.ts'

export interface Item {
  id: string
  label: string
}

export type Lists = Record<keyof Procedure, Item[]>

/** For a truss goal post. Scripts may tick any of these, whichever lists are in force. */
export const GOAL_POST_LISTS: Lists = {
  opening: [
    { id: 'responsible', label: 'A responsible person is named and will be present throughout' },
    { id: 'meeting', label: 'The plan has been gone through with the promoter, owner or stage manager' },
    { id: 'cancellation', label: 'It is agreed how the event is cancelled' },
    { id: 'authorities', label: 'The police or fire service has a copy of the plan' },
    { id: 'rigging', label: 'All truss and rigging has been inspected' },
    { id: 'guys', label: 'Guy wires went on as soon as the system reached trim' },
    { id: 'ground', label: 'The ground is level and bears what the engineer requires' },
    { id: 'anemometer', label: 'The anemometer is at tower-top height, within 50 yards (note where)' },
  ],
  daily: [
    { id: 'weather', label: 'Weather forecast read' },
    { id: 'bases', label: 'Tower bases level and plumb' },
    { id: 'guys', label: 'Guy wires taut, ballast unmoved' },
  ],
}

const GENERAL_LISTS: Lists = {
  opening: [
    ...GOAL_POST_LISTS.opening.slice(0, 4),
    {
      id: 'anemometer',
      label: 'The anemometer is at the height that the plan refers to, in open wind (note where)',
    },
  ],
  daily: GOAL_POST_LISTS.daily.slice(0, 1),
}

const COMPARISON = 'compare-'

/** No decoder can see a wrong unit or scale. */
export function comparisonOf({ id, name = id }: { id: string; name?: string }): Item {
  return { id: `${COMPARISON}${id}`, label: `The sensor “${name}” agrees with a hand-held meter` }
}

export function isComparison(itemId: string): boolean {
  return itemId.startsWith(COMPARISON)
}

interface Sources {
  site: Procedure
  structures: { name: string; kind: string; procedure?: Procedure }[]
  /** An item's id follows its wording, so that reordering a list does not move a tick to another item. */
  idOf: (label: string) => string
}

export function listOf(
  key: keyof Procedure,
  { site, structures, idOf }: Sources,
  extra: string[] = [],
): Item[] {
  const hasGoalPost = structures.some(({ kind, procedure }) => kind === 'goal-post' && !procedure?.[key])
  const usual = site[key] ? [] : (hasGoalPost ? GOAL_POST_LISTS : GENERAL_LISTS)[key]
  const theirs = structures.flatMap(({ name, procedure }) =>
    (procedure?.[key] ?? []).map((label) => (structures.length > 1 ? `${name}: ${label}` : label)),
  )
  const own = [...new Set([...(site[key] ?? []), ...theirs, ...extra])]
  return [...usual, ...own.map((label) => ({ id: idOf(label), label }))]
}
