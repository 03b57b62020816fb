// The looser changes that only the site file shows, beside those of core/site-loosening.ts. Doubt counts as looser.
import { isDeepStrictEqual } from 'node:util'
import { isAtLeast } from '../../../core/plan.ts'
import type { Recipient } from '../../../notify/settings.ts'
import type { Site } from '../load.ts'
import type { SiteSettings } from '../schema.ts'
import { sourceKeysOf } from '../sensor-source.ts'

type Sensor = SiteSettings['sensors'][number]

function isToldLess(was: Recipient, now: Recipient | undefined): boolean {
  if (!now || !isAtLeast(was.from_stage, now.from_stage)) return true
  const { structures } = now
  const narrower = structures && !was.structures?.every((id) => structures.includes(id))
  return narrower || Object.keys(was.channels).some((name) => !(name in now.channels))
}

/** A slip from m/s to km/h takes a gale down to a breeze. */
function isReadOtherwise(was: Sensor, now: Sensor | undefined): boolean {
  if (!now || !was.source) return false
  return [...sourceKeysOf(was), ...sourceKeysOf(now)].some((key) => !isDeepStrictEqual(was[key], now[key]))
}

export function quieter({ settings: before }: Site, { settings: after }: Site): string[] {
  const isSlower = (key: 'repeat_after' | 'next_after'): boolean =>
    after.escalation[key] > before.escalation[key]
  const weather = after.weather ? 'followed differently, and may warn of less' : 'no longer followed'
  return [
    ...before.sensors
      .filter((was) =>
        isReadOtherwise(
          was,
          after.sensors.find(({ id }) => id === was.id),
        ),
      )
      .map(({ id, name = id }) => `sensor ${name} is read differently, and may read lower`),
    ...before.recipients
      .filter((was) =>
        isToldLess(
          was,
          after.recipients.find(({ name }) => name === was.name),
        ),
      )
      .map(({ name }) => `${name} is told less`),
    (isSlower('repeat_after') || isSlower('next_after')) && 'an unanswered alert is chased more slowly',
    !!before.weather && !isDeepStrictEqual(before.weather, after.weather) && `the weather is ${weather}`,
    !!before.heartbeat_url && !after.heartbeat_url && 'nobody outside notices if the monitor stops',
  ].filter((words) => words !== false)
}
