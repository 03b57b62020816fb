import type { TemplateResult } from 'lit'
import type { DisplayUnits } from '../../core/display.ts'
import type { SiteDescription } from '../../core/events.ts'
import type { SiteView } from '../../core/view.ts'
import type { Api, Person } from '../api.ts'

export interface PageContext {
  site: SiteDescription
  view: SiteView
  units: DisplayUnits
  person: Person | null
  api: Api
}

/** A page beside the live view, at `#/<id>` and in the menu. The shell draws its title and the way back. */
export interface Page {
  id: string
  title: string
  render(context: PageContext): TemplateResult
}

export const PAGES: Page[] = []
