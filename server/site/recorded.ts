// The settings that are not in a site's public description, in a form that is safe to keep in its record.
import { createHmac } from 'node:crypto'
import { settingText } from '../../core/display.ts'
import type { PrivateSettings } from '../../core/site-changes.ts'
import type { SiteSettings } from './schema.ts'
import { sourceKeysOf } from './sensor-source.ts'

const DIGESTED = [
  'services',
  'weather',
  'broker',
  'uplink',
  'heartbeat_url',
  'public_url',
  'hosts',
  'tls',
] as const

/** Keyed, or a phone number could be found from its digest by trying them all. */
export function keyedDigest(key: string): (value: unknown) => string {
  return (value) =>
    createHmac('sha256', key)
      .update(`settings ${JSON.stringify(value)}`)
      .digest('hex')
      .slice(0, 16)
}

export function privateSettings(settings: SiteSettings, key: string): PrivateSettings {
  const digest = keyedDigest(key)
  const { recipients, escalation, daily_checks: daily } = settings
  return {
    recipients: recipients.map(({ name, role, from_stage: stage, structures, channels }) => ({
      name,
      words: [
        role,
        `from ${stage}`,
        structures && `for ${structures.join(' and ')}`,
        `by ${Object.keys(channels).join(' and ')}`,
      ]
        .filter(Boolean)
        .join(', '),
      digest: digest(channels),
    })),
    words: {
      'time before a message is repeated': settingText(escalation.repeat_after),
      'time before the next person is told': settingText(escalation.next_after),
      'deadline for the daily checks': daily.due,
      'Home Assistant': settings.home_assistant ? 'on' : 'off',
      ...(settings.open_to_network && { 'tablets on the network': 'may connect' }),
    },
    digests: Object.fromEntries([
      ...DIGESTED.flatMap((name) => (settings[name] ? [[name, digest(settings[name])]] : [])),
      ...settings.sensors.flatMap((sensor) =>
        sourceKeysOf(sensor).map((key) => [`${key} of sensor ${sensor.id}`, digest(sensor[key])]),
      ),
    ]),
  }
}
