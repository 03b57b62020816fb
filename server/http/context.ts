import type { Readable } from 'node:stream'
import type { SiteDescription } from '../../core/events.ts'
import type { People } from '../access/people.ts'
import type { LiveSite } from '../live-site.ts'
import type { Player } from '../replay/player.ts'
import type { Recording } from '../replay/recording.ts'
import type { Guard } from './guard.ts'

/** Reads an uploaded log, and gives its readings and its summary. */
export type ReadUpload = (
  body: Readable,
  query: Record<string, string>,
  site: SiteDescription,
) => Promise<{ recording: Recording; summary: object }>

/** All that routes can reach. */
export interface HttpContext {
  /** Null where the server only plays a log. */
  live: LiveSite | null
  player: Player | null
  readUpload: ReadUpload
  people: People
  guard: Guard
  /** A demo or a replay lets anyone sign in. */
  open: boolean
  publicUrl: () => string
  log: (line: string) => void
}
