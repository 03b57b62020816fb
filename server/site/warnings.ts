// Settings that load, yet are more likely a slip than a choice. Each could pass for a calm.
import { readdirSync, readFileSync } from 'node:fs'
import { isDeepStrictEqual } from 'node:util'
import { durationText, settingText, type DisplayUnits } from '../../core/display.ts'
import type { SiteDescription } from '../../core/site-description.ts'
import { failedMemberChecks } from '../../core/structures/failed-members.ts'
import { limitGustMph, type Structure } from '../../core/structures/index.ts'
import { MINUTE_MS } from '../../core/time.ts'
import { packagePath } from '../../system/package-root.ts'
import { parseStructure } from '../../system/structure-file.ts'
import { outpostsOf, type WeatherSettings } from '../../weather/settings.ts'
import { isOwner, type Recipient } from '../../notify/settings.ts'
import { stepRange } from '../../core/orders.ts'
import { isEvacuation, planSteps } from '../../core/plan.ts'
import { mphOf } from '../../core/limit.ts'

/** 30 m/s. Few temporary structures are rated past it, and 72 km/h typed as mph is. */
const HIGHEST_LIKELY_MPH = 67
const SHORTEST_HOLD_MS = 10 * MINUTE_MS
const LONGEST_INTERVAL_MS = 10 * MINUTE_MS
const LONGEST_LOWERING_MS = 20 * MINUTE_MS

let exampleTexts: string[] | undefined

/** Whether it is one of the examples that come with hwap, under whatever name. */
export function isExample(structure: Structure): boolean {
  const { kind, name } = structure
  exampleTexts ??= readdirSync(packagePath('examples'))
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => readFileSync(packagePath('examples', file), 'utf8'))
  return exampleTexts
    .filter((text) => new RegExp(`^kind: ${kind}\\b`, 'm').test(text))
    .some((text) => isDeepStrictEqual({ ...parseStructure(text, 'an example'), name }, structure))
}

function levelWarnings({ name, plan }: Structure): string[] {
  return (plan.levels ?? []).flatMap((level) => {
    const { stage, stageAssumed, gust, mean, until } = level
    const slips = [
      stageAssumed && `gives no stage, so it is taken as ${stage}`,
      gust &&
        mean &&
        mphOf(mean) > mphOf(gust) &&
        'has a mean limit above its gust limit. They may be swapped',
      until.forMs !== null &&
        until.forMs < SHORTEST_HOLD_MS &&
        `stands for only ${settingText(until.forMs)}, so it can end in the lull between two gusts`,
    ]
    return slips.flatMap((slip) => (slip ? `"${level.name}" in the plan of ${name} ${slip}.` : []))
  })
}

/** A limit that the structure's own calculation bears out is no slip. */
export function structureWarnings(structure: Structure, units: DisplayUnits): string[] {
  const { name, plan } = structure
  const evacuation = planSteps(plan).find(isEvacuation)
  const step = evacuation ?? planSteps(plan).at(-1)
  const isCalculated = limitGustMph(structure, { position: 'none' }) !== null
  if (!step || step.fromMph <= HIGHEST_LIKELY_MPH || isCalculated) return levelWarnings(structure)
  return [
    ...levelWarnings(structure),
    `${name} ${evacuation ? 'is evacuated' : 'reaches its last level'} only ${stepRange(plan, step, units)}, which is more than most structures stand. Check the unit.`,
  ]
}

function ownerWarnings({ structures }: SiteDescription, recipients: Recipient[]): string[] {
  const unmatched = new Map<string, string[]>()
  for (const { id, structure } of recipients.length > 0 ? structures : []) {
    const { plan } = structure
    const owners = [
      plan.loweredBy,
      ...planSteps(plan).flatMap(({ actions }) => actions.map(({ who }) => who)),
    ]
    const followers = recipients.filter((each) => each.structures?.includes(id) ?? true)
    for (const who of new Set(owners))
      if (who && !followers.some((each) => isOwner(who, each)))
        unmatched.set(who, [...(unmatched.get(who) ?? []), id])
  }
  return [...unmatched].map(
    ([who, ids]) =>
      `The plan of ${listed(ids)} gives work to "${who}", which is not the role or name of any recipient who follows it.`,
  )
}

function listed(ids: string[]): string {
  return ids.length > 3 ? `${ids.length} structures` : ids.map((id) => `"${id}"`).join(' and ')
}

function audienceWarnings({ structures }: SiteDescription, recipients: Recipient[]): (string | false)[] {
  if (recipients.length === 0)
    return ['There are no recipients, so nobody hears of an evacuation unless they are at a tablet.']
  const lacking = (some: Recipient[]): string[] =>
    structures.map(({ id }) => id).filter((id) => !some.some((each) => each.structures?.includes(id) ?? true))
  const unfollowed = lacking(recipients)
  const unheard = lacking(recipients.filter((each) => each.from_stage !== 'keep-clear')).filter(
    (id) => !unfollowed.includes(id),
  )
  return [
    unfollowed.length > 0 && `No recipient follows ${listed(unfollowed)}, so nobody is sent its orders.`,
    unheard.length > 0 &&
      `Nobody hears of an evacuation of ${listed(unheard)}: each recipient's from_stage is keep-clear.`,
  ]
}

export function siteWarnings(
  site: SiteDescription,
  { recipients, weather }: { recipients: Recipient[]; weather?: WeatherSettings },
): string[] {
  const { structures, sensors, holdMs, loweringMs, units } = site
  const examples = structures.filter(({ example }) => example).map(({ id }) => id)
  const isUsed = (id: string): boolean =>
    structures.some(({ sensorIds }) => sensorIds.includes(id)) ||
    outpostsOf(weather).some((outpost) => outpost.id === id)
  if (structures.length === 0)
    return ['Nothing is watched, since the set-up is not finished. hwap setup carries on with it.']
  return [
    ...sensors.map(
      ({ id, name = id }) =>
        !isUsed(id) && `No structure uses the sensor "${name}" yet, so its wind is not watched.`,
    ),
    examples.length > 0 &&
      `An example's plan is in use for ${listed(examples)}. Put your own engineer's figures in a structure file.`,
    ...structures.flatMap(({ structure }) => [
      ...structureWarnings(structure, units),
      ...failedMemberChecks(structure).map((check) => `${structure.name} fails a member check: ${check}.`),
    ]),
    holdMs < SHORTEST_HOLD_MS &&
      `The hold is only ${durationText(holdMs)}, so an order can end in the lull between two gusts. The usual hold is 30 min.`,
    loweringMs > LONGEST_LOWERING_MS &&
      `The lowering_time is ${durationText(loweringMs)}, so a screen that stays up is not chased for that long.`,
    ...sensors.map(
      ({ id, intervalMs }) =>
        intervalMs !== null &&
        intervalMs > LONGEST_INTERVAL_MS &&
        `The interval of sensor "${id}" is ${durationText(intervalMs)}, so if it dies its last reading is shown as live for ${durationText(3 * intervalMs)}.`,
    ),
    ...audienceWarnings(site, recipients),
    ...ownerWarnings(site, recipients),
  ].filter((warning) => warning !== false)
}
