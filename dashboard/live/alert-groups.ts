// Alerts as the tablet lists them: those that say the same thing of several structures are one line.
import type { AlertView } from '../../core/view.ts'
import { namesText } from './site-matters.ts'

export type Group = [AlertView, ...AlertView[]]

/** Beyond what the screen says already, the bar has room for this many. */
const MOST_LINES = 2

interface Bar {
  /** The unanswered alerts that are in view, here or elsewhere on the screen. One tap answers these and no others. */
  covered: AlertView[]
  /** The alert that the heading is of, where it is of one. */
  first: AlertView | null
  heading: string
  lines: string[]
  /** How many are only in the list. */
  more: number
}

export function groupsOf(alerts: AlertView[]): Group[] {
  const groups = new Map<string, Group>()
  for (const alert of alerts) {
    const key = JSON.stringify([alert.kind, alert.headline, alert.active, alert.acknowledgedBy])
    const group = groups.get(key)
    if (group) group.push(alert)
    else groups.set(key, [alert])
  }
  return [...groups.values()]
}

export function headlineOf({ active, headline }: AlertView): string {
  return active ? headline : `Ended: ${headline}`
}

export function subjectOf(group: Group, inFull = false): string {
  const names = [
    ...new Set([...group].sort((a, b) => Number(a.id) - Number(b.id)).map(({ subject }) => subject)),
  ]
  return inFull
    ? names.join(', ')
    : names.length > 2
      ? `${names.length} structures`
      : namesText(names, Infinity)
}

function aboutText(group: Group): string {
  const [{ detail }] = group
  return subjectOf(group) + (group.every((each) => each.detail === detail) ? `, ${detail}` : '')
}

export function barOf(alerts: AlertView[], isSaid: (alert: AlertView) => boolean): Bar {
  const unanswered = alerts.filter(({ acknowledgedBy }) => acknowledgedBy === null)
  const asking = unanswered.length > 0
  const pool = asking ? unanswered : alerts
  const said = pool.filter(isSaid)
  const groups = groupsOf(pool.filter((alert) => !said.includes(alert))).slice(0, asking ? MOST_LINES : 1)
  const shown = [...said, ...groups.flat()]
  const bar = { covered: asking ? shown : [], more: pool.length - shown.length, first: null }
  const [group] = groups
  if (group && (!asking || shown.length === group.length))
    return {
      ...bar,
      first: group[0],
      heading: headlineOf(group[0]),
      lines: [aboutText(group) + (asking ? '' : `. Acknowledged by ${group[0].acknowledgedBy}`)],
    }
  if (!asking) {
    const names = [...new Set(said.flatMap(({ acknowledgedBy }) => acknowledgedBy ?? []))]
    return {
      ...bar,
      heading: said.length > 0 ? 'Acknowledged' : '',
      lines: [`by ${namesText(names, Infinity)}`],
    }
  }
  const heading = shown.length > 1 ? `${shown.length} alerts need an answer` : 'This needs an answer'
  const lines = groups.map(
    (each) => `${said.length > 0 ? 'Also ' : ''}${headlineOf(each[0])}: ${aboutText(each)}`,
  )
  return { ...bar, heading, lines }
}
