import { email } from './email.ts'
import { ntfy } from './ntfy.ts'
import { pushover } from './pushover.ts'
import { siren } from './siren.ts'
import { slack } from './slack.ts'
import { sms } from './sms.ts'
import { telegram } from './telegram.ts'
import { webhook } from './webhook.ts'

/** By the name that the site file uses, under a recipient's `channels` and under `services`. */
export const CHANNELS = { ntfy, pushover, sms, telegram, email, slack, webhook, siren }

export type ChannelName = keyof typeof CHANNELS
