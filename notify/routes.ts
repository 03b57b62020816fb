import type { z } from 'zod'
import type { Alert } from '../core/alerts.ts'
import { InputError } from '../core/errors.ts'
import { isAtLeast } from '../core/plan.ts'
import type { Channel, ChannelContext, ChannelKind } from './channel.ts'
import { CHANNELS, type ChannelName } from './channels/index.ts'
import { isOwner, type NotifySettings, type Recipient } from './settings.ts'

/** One way to reach one recipient. */
export interface Route {
  id: string
  recipient: Recipient
  channelName: ChannelName
  machine: boolean
  channel: Channel
}

function serviceFor(name: ChannelName, settings: NotifySettings): unknown {
  const given = settings.services[name]
  const schema: z.ZodType | undefined = CHANNELS[name].service
  if (given || !schema) return given
  const usual = schema.safeParse({})
  if (!usual.success) throw new InputError(`The site file needs an account for it, under services > ${name}.`)
  return usual.data
}

/** Reads every secret now, so that a missing one shows at start-up and not in a storm. */
export function openRoutes(
  settings: NotifySettings,
  contextFor: (routeId: string, name: string) => ChannelContext,
  kinds: Partial<Record<ChannelName, ChannelKind>> = {},
): Route[] {
  const problems: string[] = []
  const routes = settings.recipients.flatMap((recipient) =>
    (Object.keys(recipient.channels) as ChannelName[]).flatMap((channelName) => {
      const kind: ChannelKind = kinds[channelName] ?? CHANNELS[channelName]
      try {
        const id = `${channelName}:${recipient.name}`
        const channel = kind.open(
          recipient.channels[channelName],
          contextFor(id, recipient.name),
          serviceFor(channelName, settings),
        )
        return { id, recipient, channelName, machine: kind.machine, channel }
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        problems.push(`recipients > ${recipient.name} > ${channelName}: ${error.message}`)
        return []
      }
    }),
  )
  if (problems.length > 0) throw new InputError(problems.join('\n'))
  return routes
}

/** An alert about the whole site goes to those who follow only some structures too. */
function follows({ recipient }: Route, { structureId }: Pick<Alert, 'structureId'>): boolean {
  return structureId === null || (recipient.structures?.includes(structureId) ?? true)
}

export function hears(route: Route, alert: Pick<Alert, 'stage' | 'structureId'>): boolean {
  return follows(route, alert) && isAtLeast(alert.stage, route.recipient.from_stage)
}

export function owes(route: Route, alert: Alert): boolean {
  return follows(route, alert) && (alert.owners ?? []).some((who) => isOwner(who, route.recipient))
}
