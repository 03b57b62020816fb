import type { z } from 'zod'
import type { Alert } from '../core/alerts.ts'
import type { SecretRef } from '../system/secret.ts'

/** What there is to tell. `restored` goes over a failing channel, to find out when it works again, and `answered` confirms an answer. */
export interface News {
  change: 'raised' | 'repeated' | 'eased' | 'acknowledged' | 'ended' | 'drill' | 'restored' | 'answered'
  alert: Alert
  /** Other alerts are active, so the end of this one must not read as an all-clear. */
  othersStand?: boolean
}

/** News as worded for one recipient. */
export interface Message extends News {
  /** The same on each try, so that a receiver can drop duplicates. */
  id: string
  site: { id: string; name: string }
  /** It calls for action and an answer, as against a notice. */
  urgent: boolean
  headline: string
  subject: string
  detail: string
  /** Headline, subject and detail as one line. */
  text: string
  /** Signed for this alert and this person, alone and as a link. Null where no answer is wanted. */
  token: string | null
  link: string | null
  sentAtMs: number
}

/** The reason is shown to anyone, so it is always in our words: a service's own may quote a secret or an address. */
export class DeliveryError extends Error {
  override name = 'DeliveryError'

  constructor(
    reason: string,
    /** Sending the same again soon cannot help. */
    readonly permanent = false,
    readonly retryAfterMs = 0,
  ) {
    super(reason)
  }
}

export type ReceiptStatus = 'waiting' | 'acknowledged' | 'finished' | { undelivered: string }

/** What someone sent back through a service: a button's token, or words that were typed `ageMs` ago. */
export interface Answer {
  id: string
  /** What to give `listen` to go on from here. */
  cursor?: string
  sender?: string
  token?: string
  text?: string
  ageMs?: number
}

export interface Replies {
  /** Gives the answers of all the service's recipients, and null for a sign of life. */
  listen(cursor: string | undefined, signal: AbortSignal): AsyncIterable<Answer | null>
  /** Between the end of one listening and the next. */
  pauseMs: number
  /** Whether that sender is this recipient, where the service vouches for senders. */
  isFrom?(sender: string | undefined): boolean
  /** Takes the answer if it is this recipient's pairing link being opened. */
  pair?(answer: Answer): boolean
}

export interface Channel {
  /** Resolves once the service has the message, with a receipt where there is more to learn. */
  send(message: Message, signal: AbortSignal): Promise<string | void>
  receipts?: {
    /** How long a receipt is worth asking about. */
    lifeMs: number
    poll(receipt: string, signal: AbortSignal): Promise<ReceiptStatus>
    /** For a service that repeats a message by itself until told to stop. */
    cancel?(receipt: string, signal: AbortSignal): Promise<void>
  }
  replies?: Replies
  /** For a service at which the person must first open a link. */
  pairing?(): { paired: boolean; link: string }
  /** How many messages the service takes in a day, for all recipients together. */
  perDay?: number
  /** For a relay, which an urgent message switches on and any other switches off. */
  onUntil?: 'acknowledged' | 'ended'
  /** For a device on the site's broker: the topics on which it reports, and those on which it takes orders. */
  mqtt?: { topics: string[]; commands: string[]; hear(topic: string, text: string): void }
}

export interface ChannelContext {
  secret(ref: SecretRef): string
  /** A secret of this site's own for that purpose, in letters and digits. */
  sign(purpose: string): string
  /** Something to keep about the recipient of that name, across restarts. */
  memory: { name: string; get(): string | undefined; set(value: string): void }
  publishMqtt(topic: string, payload: string): Promise<void>
}

export interface ChannelKind<Address extends z.ZodType = z.ZodType, Service extends z.ZodType = z.ZodType> {
  /** A machine cannot answer, so it stands outside the chain of people. */
  machine: boolean
  /** What a recipient gives under `channels`. */
  address: Address
  /** The account that all recipients share, under `services`. */
  service?: Service
  open(address: z.output<Address>, context: ChannelContext, service: z.output<Service>): Channel
}

export function defineChannel<Address extends z.ZodType, Service extends z.ZodType>(
  kind: ChannelKind<Address, Service>,
): ChannelKind<Address, Service> {
  return kind
}
