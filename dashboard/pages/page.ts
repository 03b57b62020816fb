import { html, LitElement, nothing, type CSSResultGroup, type TemplateResult } from 'lit'
import { property } from 'lit/decorators.js'
import { clockText, localText, type DisplayUnits } from '../../core/display.ts'
import type { SiteDescription } from '../../core/site-description.ts'
import type { Person, SiteView } from '../../core/view.ts'
import type { Api } from '../api.ts'
import { pageStyles } from './styles.ts'

export interface PageContext {
  site: SiteDescription
  view: SiteView
  units: DisplayUnits
  person: Person | null
  api: Api
}

type SiteStructure = SiteDescription['structures'][number]

/** A page, or a card of one. Its context is replaced with every reading. */
export class PagePart extends LitElement {
  @property({ attribute: false }) context!: PageContext

  static override styles: CSSResultGroup = pageStyles

  /** Someone who has not signed in yet may still turn out to be the responsible person. */
  protected get isCrew(): boolean {
    return this.context.person?.role === 'crew'
  }

  /** `19:04` today, and `13 Jun 19:04` on any other day. */
  protected when(atMs: number): string {
    const { site, view } = this.context
    const today = localText(view.timeMs, site.timeZone).slice(0, 10)
    const date = localText(atMs, site.timeZone).startsWith(today) ? '' : `${dateText(atMs, site.timeZone)} `
    return date + clockText(atMs, site.timeZone)
  }
}

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ')

export function dateText(atMs: number, timeZone: string): string {
  const [, month, day] = localText(atMs, timeZone).split(/[- ]/).map(Number)
  return `${day} ${MONTHS[(month ?? 1) - 1]}`
}

export function valueOf({ target }: Event): string {
  return (target as HTMLInputElement).value
}

export function card(heading: string, content: unknown, aside: unknown = nothing): TemplateResult {
  return html`<section class="card stack" aria-label=${heading}>
    <header>
      <h2>${heading}</h2>
      <p class="muted">${aside}</p>
    </header>
    ${content}
  </section>`
}

/** The structure with that id, or the first: a restarted server may no longer have it. */
export function structureOf({ structures }: SiteDescription, id: string | null): SiteStructure | undefined {
  return structures.find((each) => each.id === id) ?? structures[0]
}

export function structurePicker(site: SiteDescription, id: string, choose: (id: string) => void): unknown {
  if (site.structures.length < 2) return nothing
  return html`<select aria-label="Structure" @change=${(event: Event) => choose(valueOf(event))}>
    ${site.structures.map(
      (each) => html`<option value=${each.id} .selected=${each.id === id}>${each.structure.name}</option>`,
    )}
  </select>`
}
