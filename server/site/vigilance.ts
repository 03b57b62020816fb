// The looser changes that only the site file shows, beside those of core/site-loosening.ts. Doubt counts as looser.
import { isAtLeast, type Stage } from '../../core/plan.ts'
import type { SiteDescription } from '../../core/site-description.ts'
import { loosenings } from '../../core/site-loosening.ts'
import type { Site } from './load.ts'
import { keyedDigest } from './recorded.ts'
import { sourceKeysOf } from './sensor-source.ts'

interface Told {
  name: string
  fromStage: Stage
  structures?: string[]
  /** Of each channel's address, and the account that it is sent from. */
  channels: Record<string, string>
}

/** All that a later change is judged against. It has digests for secrets, so the store can keep it over a restart. */
export interface Vigilance {
  description: SiteDescription
  sources: { id: string; name: string; digest?: string }[]
  recipients: Told[]
  repeatMs: number
  nextMs: number
  weather?: string
  hasHeartbeat: boolean
}

export function vigilanceOf({ settings, description }: Site, key: string): Vigilance {
  const digest = keyedDigest(key)
  const accounts: Record<string, unknown> = settings.services
  return {
    description,
    sources: settings.sensors.map((sensor) => ({
      id: sensor.id,
      name: sensor.name ?? sensor.id,
      digest: sensor.source && digest(sourceKeysOf(sensor).map((each) => [each, sensor[each]])),
    })),
    recipients: settings.recipients.map(({ name, from_stage: fromStage, structures, channels }) => ({
      name,
      fromStage,
      structures,
      channels: Object.fromEntries(
        Object.entries(channels).map(([channel, address]) => [channel, digest([address, accounts[channel]])]),
      ),
    })),
    repeatMs: settings.escalation.repeat_after,
    nextMs: settings.escalation.next_after,
    weather: settings.weather && digest(settings.weather),
    hasHeartbeat: Boolean(settings.heartbeat_url),
  }
}

function toldLess(was: Told, now: Told | undefined): string | false {
  const channels = Object.keys(was.channels)
  if (
    !now ||
    !isAtLeast(was.fromStage, now.fromStage) ||
    (now.structures && !was.structures?.every((id) => now.structures?.includes(id))) ||
    channels.some((name) => !(name in now.channels))
  )
    return `${was.name} is told less`
  // A service accepts a message for a topic or a number that nobody reads.
  const isMoved = channels.some((name) => was.channels[name] !== now.channels[name])
  return isMoved && `${was.name} is told at another address or through another account, and may not hear`
}

/** Each looser part of a change, in a few words. */
export function looserParts(before: Vigilance, after: Vigilance): string[] {
  const weather = after.weather ? 'followed differently, and may warn of less' : 'no longer followed'
  return [
    ...loosenings(before.description, after.description),
    // A slip from m/s to km/h takes a gale down to a breeze.
    ...before.sources.map(
      ({ id, name, digest }) =>
        !!digest &&
        after.sources.some((now) => now.id === id && now.digest !== digest) &&
        `sensor ${name} is read differently, and may read lower`,
    ),
    ...before.recipients.map((was) =>
      toldLess(
        was,
        after.recipients.find(({ name }) => name === was.name),
      ),
    ),
    (after.repeatMs > before.repeatMs || after.nextMs > before.nextMs) &&
      'an unanswered alert is chased more slowly',
    !!before.weather && before.weather !== after.weather && `the weather is ${weather}`,
    before.hasHeartbeat && !after.hasHeartbeat && 'nobody outside notices if the monitor stops',
  ].filter((words) => words !== false)
}
