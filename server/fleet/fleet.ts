import { idSchema, SUMMARY_EVERY_MS } from '../../core/messages.ts'
import { siteSummarySchema, type SiteSummary } from '../../core/site-summary.ts'
import { MINUTE_MS, SECOND_MS, type Clock } from '../../core/time.ts'
import type { Incoming } from '../mqtt/link.ts'
import { digestOf, urgency, type Digest } from './digest.ts'
import { FLEET_LIMITS } from './limits.ts'
import { Pace } from './pace.ts'

const SILENT_AFTER_MS = 4 * SUMMARY_EVERY_MS
const LATE_AFTER_MS = MINUTE_MS

/** Only `heard` is current. docs/fleet.md explains the others. */
export type Contact = 'heard' | 'waiting' | 'silent' | 'offline' | 'late' | 'unreadable'

export interface FleetSite {
  id: string
  contact: Contact
  /** Whole seconds since the last summary that was shown to be fresh. */
  heardAgoS: number | null
  /** Unless the site is heard, it is a last word: no structure is live, and a calm is null. */
  summary: Digest | null
}

export interface FleetView {
  timeMs: number
  brokerConnected: boolean
  /** There are more sites than the limit, so some are missing. */
  overflowed: boolean
  /** Worst first. */
  sites: FleetSite[]
}

interface Site {
  pace: Pace
  digest: Digest | null
  /** The latest date on a summary, by the site's clock. */
  latestMs: number
  /** These two are on our monotonic clock. */
  firstSeenMs: number
  heardMs: number | null
  /** Stands until the next fresh summary. */
  trouble: 'offline' | 'late' | 'unreadable' | null
}

function readSummary(payload: Uint8Array): SiteSummary | undefined {
  if (payload.length > FLEET_LIMITS.summaryBytes) return undefined
  try {
    return siteSummarySchema.safeParse(JSON.parse(Buffer.from(payload).toString())).data
  } catch {
    return undefined
  }
}

/** An order stands with no data; a calm does not. */
function standing<T extends Pick<Digest, 'stage' | 'order'>>(part: T, current: boolean): T {
  return current || part.stage !== 'normal' ? part : { ...part, stage: null, order: null }
}

function shown(digest: Digest, heard: boolean): Digest {
  const stale = { live: false, gustMph: null, expectedGustMph: null, factorOfSafety: null }
  const structures = digest.structures.map((each) =>
    heard && each.live ? each : standing({ ...each, ...stale }, false),
  )
  return standing({ ...digest, structures }, heard && digest.withoutWind === 0)
}

function siteUrgency({ contact, summary }: FleetSite): number {
  return urgency(summary?.stage ?? null, contact !== 'heard' || !summary?.stage || summary.withoutWind > 0)
}

/** A site lists its most urgent alert first. */
function alertUrgency({ summary }: FleetSite): number {
  const alert = summary?.alerts[0]
  return alert ? urgency(alert.stage, false) + (summary.unanswered > 0 ? 0.5 : 0) : -1
}

function worstFirst(a: FleetSite, b: FleetSite): number {
  return siteUrgency(b) - siteUrgency(a) || alertUrgency(b) - alertUrgency(a) || a.id.localeCompare(b.id)
}

/** What is known of every site, from the messages on a company's broker. */
export class Fleet {
  private readonly sites = new Map<string, Site>()
  private overflowed = false

  constructor(private readonly clock: Clock) {}

  take({ topic, payload, retained }: Incoming): void {
    const [, id = '', kind] = topic.split('/')
    if (!idSchema.safeParse(id).success) return
    // Clearing a site's retained state is how it is retired.
    if (payload.length === 0) return void (kind === 'state' && this.sites.delete(id))
    const site = this.sites.get(id) ?? this.add(id)
    if (!site) return
    if (kind === 'state') this.takeSummary(site, readSummary(payload), retained)
    // An `online` may be as old as any summary, so it proves nothing.
    else if (Buffer.from('offline').equals(payload)) site.trouble = 'offline'
  }

  view(brokerConnected: boolean): FleetView {
    const { monoMs, wallMs } = this.clock()
    const sites = [...this.sites].map(([id, { digest, firstSeenMs, heardMs, trouble }]): FleetSite => {
      const quiet = !brokerConnected || monoMs - (heardMs ?? firstSeenMs) > SILENT_AFTER_MS
      const contact = trouble ?? (quiet ? 'silent' : heardMs === null ? 'waiting' : 'heard')
      const heardAgoS = heardMs === null ? null : Math.floor((monoMs - heardMs) / SECOND_MS)
      return { id, contact, heardAgoS, summary: digest && shown(digest, contact === 'heard') }
    })
    return { timeMs: wallMs, brokerConnected, overflowed: this.overflowed, sites: sites.sort(worstFirst) }
  }

  private add(id: string): Site | undefined {
    if (this.sites.size >= FLEET_LIMITS.sites) return void (this.overflowed = true)
    const times = { latestMs: -Infinity, firstSeenMs: this.clock().monoMs, heardMs: null }
    const site: Site = { pace: new Pace(), digest: null, trouble: null, ...times }
    this.sites.set(id, site)
    return site
  }

  private takeSummary(site: Site, summary: SiteSummary | undefined, retained: boolean): void {
    if (!summary) return void (site.trouble = 'unreadable')
    const { monoMs, wallMs } = this.clock()
    const digest = digestOf(summary)
    const inPace = !retained && site.pace.keeps(summary.timeMs, monoMs)
    const newer = inPace || summary.timeMs > site.latestMs
    if (newer) site.latestMs = summary.timeMs
    // An older date is an old copy, or a clock that was put back. Until that is known, it may worsen but not ease.
    if (newer || urgency(digest.stage, false) > urgency(site.digest?.stage ?? null, false))
      site.digest = digest
    if (!inPace) return
    // A backlog that drains no faster than it grows keeps pace too; only its dates give it away.
    site.trouble = wallMs - summary.timeMs > LATE_AFTER_MS ? 'late' : null
    if (!site.trouble) site.heardMs = monoMs
  }
}
