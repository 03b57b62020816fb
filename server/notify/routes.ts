import type { z } from 'zod'
import type { Alert } from '../../core/alerts.ts'
import { InputError } from '../../core/errors.ts'
import { isAtLeast } from '../../core/plan.ts'
import type { Channel, ChannelContext, ChannelKind } from './channel.ts'
import { CHANNELS, type ChannelName } from './channels/index.ts'
import type { NotifySettings, Recipient } from './settings.ts'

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
  context: ChannelContext,
  kinds: Partial<Record<ChannelName, ChannelKind>> = {},
): Route[] {
  const problems: string[] = []
  const routes = settings.recipients.flatMap((recipient) =>
    (Object.keys(recipient.channels) as ChannelName[]).flatMap((channelName) => {
      const kind: ChannelKind = kinds[channelName] ?? CHANNELS[channelName]
      try {
        const channel = kind.open(recipient.channels[channelName], context, serviceFor(channelName, settings))
        return {
          id: `${channelName}:${recipient.name}`,
          recipient,
          channelName,
          machine: kind.machine,
          channel,
        }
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
export function hears(
  { recipient }: Route,
  { stage, structureId }: Pick<Alert, 'stage' | 'structureId'>,
): boolean {
  const follows = structureId === null || (recipient.structures?.includes(structureId) ?? true)
  return follows && isAtLeast(stage, recipient.from_stage)
}
