// How one set of a site's settings differs from another, in words.
import { settingText, heightText, limitText } from './display.ts'
import { planLines, ratingText } from './orders.ts'
import { meanPeriodOf } from './plan.ts'
import type { SiteDescription } from './site-description.ts'
import { figuresOf } from './structures/figures.ts'
import { unitsOf } from './structures/units-of.ts'

/** The settings that only the record holds. `digests` stand for those that may have a secret in them. */
export interface PrivateSettings {
  recipients: { name: string; words: string; digest: string }[]
  words: Record<string, string>
  digests: Record<string, string>
}

export interface Settings {
  site: SiteDescription
  /** Missing from what the first release recorded. */
  others?: PrivateSettings
}

/** Each setting by its name. One whose value is no use to a reader has it under `hidden`. */
type Facts = Map<string, string | { hidden: string }>

function factsOf({ site, others }: Settings, { units }: SiteDescription, withOthers: boolean): Facts {
  const facts: Facts = new Map()
  const add = (name: string, value: ReturnType<Facts['get']> | null | false): unknown =>
    value && facts.set(name, value)
  const height = (ft: number | null | undefined): string | null =>
    typeof ft === 'number' ? heightText(ft, units) : null
  add('site name', site.name)
  add('time zone', site.timeZone)
  add('units', `${site.units.speed} and ${site.units.length}`)
  add('hold', settingText(site.holdMs))
  add('ease margin', limitText(site.easeMarginMph ?? 0, units))
  add('lowering time', settingText(site.loweringMs))
  // What was recorded before there was a correction had none, which matters only where a sensor has a height.
  const corrected = site.heightCorrection ?? site.sensors.every(({ heightFt }) => heightFt === null)
  add('height correction', corrected ? 'on' : 'off')
  add('outlook', site.bindingOutlook ? 'gives orders' : 'only advises')
  for (const { id, name, gustFactor, heightFt, distanceFt, intervalMs } of site.sensors) {
    const words = [
      name,
      heightFt !== null && `${height(heightFt)} up`,
      distanceFt !== null && `${height(distanceFt)} away`,
      intervalMs !== null && `every ${settingText(intervalMs)}`,
      gustFactor !== 1 && `gust factor ${gustFactor}`,
    ]
    add(`sensor ${id}`, words.filter(Boolean).join(', ') || 'as it reads')
  }
  for (const { id, sensorIds, structure } of site.structures) {
    const { name, plan, procedure, ...build } = structure
    const own = `structure ${id}`
    const rating = (mph: number | null): string | false => mph !== null && ratingText(plan, mph)
    const periodMs = meanPeriodOf(plan)
    add(own, `${name}, by the wind at ${sensorIds.join(' and ')}`)
    planLines(plan, unitsOf(structure), null).forEach(
      (text, rank) => rank > 0 && add(`${own}, level ${rank}`, text),
    )
    add(`${own}, tallest height`, height(plan.heights[0]?.heightFt))
    add(`${own}, frame's rating`, rating(plan.frameRatedGustMph))
    add(`${own}, limit for lowering the whole system`, rating(plan.lowerSystemUnderMph))
    add(`${own}, period of the mean`, periodMs !== null && settingText(periodMs))
    add(`${own}, height of its limits`, height(plan.measuredAtFt))
    for (const [figure, text] of figuresOf(build, units)) add(`${own}, ${figure}`, text)
    for (const list of ['opening', 'daily'] as const)
      for (const item of procedure?.[list] ?? []) add(`${own}, ${list} check “${item}”`, { hidden: item })
  }
  if (!withOthers) return facts
  for (const { name, words, digest } of others?.recipients ?? []) {
    add(`recipient ${name}`, words)
    add(`recipient ${name}, address`, { hidden: digest })
  }
  add('opening checklist', { hidden: JSON.stringify(site.lists?.opening) ?? '' })
  add('daily checks', { hidden: JSON.stringify(site.lists?.daily) ?? '' })
  for (const [name, words] of Object.entries(others?.words ?? {})) add(name, words)
  for (const [key, hidden] of Object.entries(others?.digests ?? {})) add(key.replaceAll('_', ' '), { hidden })
  return facts
}

/** Such as `hold: 30 min to 1 min`. */
export function describeChanges(before: Settings, after: Settings): string[] {
  const withOthers = Boolean(before.others && after.others)
  const [was, now] = [factsOf(before, after.site, withOthers), factsOf(after, after.site, withOthers)]
  return [...new Set([...was.keys(), ...now.keys()])].flatMap((name) => {
    const [from, to] = [was.get(name), now.get(name)]
    // A structure or a person that came or went is one change, and not one for each of its parts.
    const [whole = ''] = name.split(', ')
    if (JSON.stringify(from) === JSON.stringify(to) || (whole !== name && was.has(whole) !== now.has(whole)))
      return []
    const quoted = (value: unknown): string => (/[:,] /.test(String(value)) ? `“${value}”` : String(value))
    if (typeof from === 'object' || typeof to === 'object')
      return `${name}: ${from ? (to ? 'changed' : 'removed') : 'added'}`
    if (!from || !to) return `${name}: ${to ? 'added' : 'removed'} (${to ?? from})`
    return `${name}: ${quoted(from)} to ${quoted(to)}`
  })
}
