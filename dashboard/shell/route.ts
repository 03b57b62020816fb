import type { Source } from '../api.ts'
import { PAGES, type Page } from '../pages/index.ts'

export interface Route {
  source: Source
  /** Null for the live view. */
  page: Page | null
  structureId: string | null
}

/** `#/<page>`, `#/live/<structure>` or `#/replay/live[/<structure>]`. Anything else is the live view. */
export function routeOf(hash: string): Route {
  const [, replay, id] = /^#(\/replay)?\/live(?:\/([\w.-]+))?/.exec(hash) ?? []
  const page = replay ? undefined : PAGES.find((each) => each.id === hash.split(/[/?]/)[1])
  return { source: replay ? 'replay' : 'site', page: page ?? null, structureId: id ?? null }
}
