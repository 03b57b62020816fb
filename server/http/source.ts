import type { Watch } from '../watch/watch.ts'
import type { HttpContext } from './context.ts'
import { HttpError } from './errors.ts'
import type { Hub } from './hub.ts'

/** What a dashboard can look at: the site, or a replay. A replay's watch is replaced on each seek. */
export interface Source {
  readonly watch: Watch
  readonly hub: Hub
}

export function sourceOf({ live, player }: HttpContext, wanted: unknown): Source {
  const source = wanted === 'replay' ? player : (live ?? player)
  if (!source) throw new HttpError(404, 'No log has been loaded to replay.')
  return source
}

/** For what a replay must never touch: the record and the recipients. */
export function liveOf(context: HttpContext, source: Source): NonNullable<HttpContext['live']> {
  if (!context.live || source !== context.live)
    throw new HttpError(404, 'A replay keeps no record and alerts nobody.')
  return context.live
}
