import { css, html, LitElement, nothing, type TemplateResult } from 'lit'
import { customElement, property, state } from 'lit/decorators.js'
import { live } from 'lit/directives/live.js'
import { durationText, gustText } from '../../core/display.ts'
import { isEvacuation, stepFor } from '../../core/plan.ts'
import { SECOND_MS } from '../../core/time.ts'
import { act } from '../actions.ts'
import { onSubmit } from '../form.ts'
import { sheet } from '../shell/hwap-sheet.ts'
import { shared } from '../styles.ts'
import { actOn, type Watched } from './watched.ts'

type Step = 'needs-inspection' | 'ready'

/** Why a structure has no all-clear, or cannot ease, just yet. */
export function waitText({ state: { allClear, easeInS, easeWaitsFor, live, sensors } }: Watched): string {
  const none = allClear ? 'No all-clear' : 'The order stands'
  if (!live) return `${none} ${allClear ? 'without' : 'while there is no'} wind data`
  if (easeWaitsFor)
    return `${none} until sensor ${sensors.find(({ id }) => id === easeWaitsFor)?.name} shows real wind`
  return `${allClear ? 'All-clear possible in' : 'The order can end in'} ${durationText((easeInS ?? 0) * SECOND_MS)}`
}

/** The outlook does not bind the all-clear, but whoever gives it must have seen it. */
function caution(ready: Watched[]): unknown {
  const threatened = ready.filter(
    ({ state: { expectedGustMph: mph }, structure }) =>
      mph !== null && isEvacuation(stepFor(structure.plan, mph)),
  )
  const [first] = threatened
  if (!first) return nothing
  const mph = Math.max(...threatened.map(({ state }) => state.expectedGustMph ?? 0))
  const where =
    threatened.length < ready.length ? ` at ${threatened.map(({ state }) => state.name).join(', ')}` : ''
  return html`<p class="problem">
    But the outlook is for ${gustText(mph, first.units)}, which would call for it again${where}.
  </p>`
}

/** The way back from an evacuation, for one structure or many: the inspections, then the all-clears. */
@customElement('hwap-all-clear')
export class AllClear extends LitElement {
  @property({ attribute: false }) all: Watched[] = []
  @state() private open = false
  /** The step that each structure was ticked for. A tick never passes to another step, or to one who came later. */
  @state() private ticks = new Map<string, Step>()
  @state() private sending = false

  static override styles = [
    shared,
    css`
      :host {
        display: contents;
      }
      :host > button {
        flex: none;
      }
      .ticks {
        display: grid;
        grid-template-columns: repeat(auto-fit, minmax(min(100%, 15rem), 1fr));
        gap: 0 var(--gap);
      }
      .tick {
        display: flex;
        align-items: center;
        gap: 0.6rem;
        min-height: 2.75rem;
        font: 600 1.25rem / 1.1 var(--display);
      }
      .tick input {
        flex: none;
        width: 1.5rem;
        height: 1.5rem;
      }
      form + * {
        padding-top: var(--gap);
        border-top: 1px solid var(--line);
      }
    `,
  ]

  private at(step: Step): Watched[] {
    return this.all.filter(({ state }) => state.allClear === step)
  }

  private ticked(step: Step): Watched[] {
    return this.at(step).filter(({ state }) => this.ticks.get(state.id) === step)
  }

  private tick(list: Watched[], step: Step, on: boolean): void {
    const ticks = new Map(this.ticks)
    for (const { state } of list)
      if (on) ticks.set(state.id, step)
      else ticks.delete(state.id)
    this.ticks = ticks
  }

  override willUpdate(): void {
    // Should the wind come back, the tick and the form go with the chance to use them.
    for (const [id, step] of this.ticks)
      if (this.all.find(({ state }) => state.id === id)?.state.allClear !== step) this.ticks.delete(id)
    const left =
      this.all.length > 1 ? this.at('ready').length + this.at('needs-inspection').length : this.ticks.size
    if (left === 0) this.open = false
  }

  override render(): unknown {
    const [due, ready] = [this.at('needs-inspection'), this.at('ready')]
    if (due.length + ready.length === 0) return nothing
    const label =
      ready.length === 0
        ? 'Record the inspection…'
        : due.length === 0
          ? 'Give the all-clear…'
          : 'Inspect and clear…'
    const open = (): void => {
      this.ticks = new Map()
      if (this.all.length === 1) this.tick(this.all, due.length > 0 ? 'needs-inspection' : 'ready', true)
      this.open = true
    }
    const waiting = this.all.filter(
      ({ state }) => state.allClear === 'too-windy' || state.allClear === 'no-data',
    )
    const content = html`<div class="stack">
      ${due.length > 0 ? this.inspection() : nothing} ${ready.length > 0 ? this.allClear() : nothing}
      ${waiting.map((each) => html`<p><b>${each.state.name}.</b> ${waitText(each)}.</p>`)}
    </div>`
    return html`<button class="primary" @click=${open}>${label}</button>
      ${this.open ? sheet('Inspection and all-clear', () => (this.open = false), content) : nothing}`
  }

  private choices(step: Step): TemplateResult {
    const list = this.at(step)
    const box = (label: string, some: Watched[]): TemplateResult => {
      const on = some.every(({ state }) => this.ticks.get(state.id) === step)
      return html`<label class="tick">
        <input
          type="checkbox"
          .checked=${live(on)}
          ?disabled=${this.all.length === 1}
          @change=${() => this.tick(some, step, !on)}
        />
        ${label}
      </label>`
    }
    return html`<div class="ticks">
      ${list.length > 1 ? box(`All ${list.length}`, list) : nothing}
      ${list.map((each) => box(each.state.name, [each]))}
    </div>`
  }

  private submit(step: Step, label: string): TemplateResult {
    const { length } = this.ticked(step)
    return html`<button class="primary" ?disabled=${this.sending || length === 0}>
      ${label}${length > 1 ? ` for ${length}` : ''}
    </button>`
  }

  private async send(step: Step, post: (ids: string[]) => Promise<unknown>): Promise<void> {
    this.sending = true
    await post(this.ticked(step).map(({ state }) => state.id))
    this.sending = false
  }

  private inspection(): TemplateResult {
    const record = onSubmit(({ note }) =>
      this.send('needs-inspection', async (ids) => {
        for (const id of ids) if (!(await actOn(this, id, 'inspection', { note }))) break
      }),
    )
    return html`<form class="stack" aria-label="Inspection" @submit=${record}>
      <p>
        After that much wind a structure needs an inspection. This is recorded for each one that is ticked.
      </p>
      ${this.choices('needs-inspection')}
      <label class="field">
        Who inspected it, and what did they find?
        <textarea name="note" rows="2" required maxlength="500"></textarea>
      </label>
      ${this.submit('needs-inspection', 'Record the inspection')}
    </form>`
  }

  private allClear(): TemplateResult {
    const give = (ids: string[]): Promise<boolean> => act(this, '/api/all-clear', { ids })
    return html`<form
      class="stack"
      aria-label="All-clear"
      @submit=${onSubmit(() => this.send('ready', give))}
    >
      <p>
        The wind no longer calls for evacuation. The all-clear lets people back around each one that is
        ticked. Only the responsible person may give it.
      </p>
      ${caution(this.at('ready'))} ${this.choices('ready')} ${this.submit('ready', 'Give the all-clear')}
    </form>`
  }
}
