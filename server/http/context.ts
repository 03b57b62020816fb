import type { SettingsView } from '../../core/settings-view.ts'
import type { People } from '../access/people.ts'
import type { LiveSite } from '../live-site.ts'
import type { Player } from '../replay/player.ts'
import type { ReadUpload } from '../replay/recording.ts'
import type { Editor } from '../site/editing/editor.ts'
import { HttpError } from './errors.ts'
import type { Guard } from './guard.ts'
import type { Source } from './hub.ts'

/** All that routes can reach. */
export interface HttpContext {
  /** Null where the server only plays a log. */
  live: LiveSite | null
  /** Null in a demo too. */
  editor: Editor | null
  player: Player | null
  readUpload: ReadUpload
  people: People
  guard: Guard
  /** A demo or a replay lets anyone sign in. */
  open: boolean
  publicUrl: () => string
  network: () => SettingsView['network']
  log: (line: string) => void
}

export function sourceOf({ live, player }: HttpContext, wanted: unknown): Source {
  const source = wanted === 'replay' ? player : (live ?? player)
  if (!source) throw new HttpError(404, 'No log has been loaded to replay.')
  return source
}

/** For what a replay must never touch: the record and the recipients. */
export function liveOf(context: HttpContext, source: Source): LiveSite {
  if (!context.live || source !== context.live)
    throw new HttpError(404, 'A replay keeps no record and alerts nobody.')
  return context.live
}
