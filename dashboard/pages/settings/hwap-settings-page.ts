import { css, html, nothing, type PropertyValues, type TemplateResult } from 'lit'
import { customElement, state } from 'lit/decorators.js'
import { html as staticHtml, literal } from 'lit/static-html.js'
import type { ChangeView, SettingsView } from '../../../core/settings-view.ts'
import { requireSignIn } from '../../actions.ts'
import { Fetched } from '../fetched.ts'
import { card, PagePart } from '../page.ts'
import { lines, more } from './fields.ts'
import './hwap-changes-step.ts'
import './hwap-hand-edit.ts'
import './hwap-people-step.ts'
import './hwap-sensors-step.ts'
import './hwap-site-step.ts'
import './hwap-structures-step.ts'
import './hwap-tablets-step.ts'
import { forgetForms, unsaved, type SavedEvent } from './step.ts'
import { settingsStyles } from './styles.ts'

const STEPS = [
  { id: 'site', title: 'Site', tag: literal`hwap-site-step` },
  { id: 'sensors', title: 'Anemometers', tag: literal`hwap-sensors-step` },
  { id: 'structures', title: 'Structures', tag: literal`hwap-structures-step` },
  { id: 'people', title: 'People', tag: literal`hwap-people-step` },
  { id: 'tablets', title: 'Tablets', tag: literal`hwap-tablets-step` },
] as const
const CHANGES = { id: 'changes', title: 'Restore or load', tag: literal`hwap-changes-step` }

function isUnsaved(stepId: string): boolean {
  return unsaved.has(`hwap-${stepId}-step`)
}

/** The five steps of the set-up, which are the settings afterwards. */
@customElement('hwap-settings-page')
export class SettingsPage extends PagePart {
  @state() private saved: { change: ChangeView; hash: string } | null = null
  /** Kept through a failed fetch, so that a form does not vanish under somebody's hands. */
  private settings: SettingsView | null = null
  private wasAllowed = false

  private readonly fetched = new Fetched(this, async () =>
    this.isAllowed ? this.context.api.get<SettingsView>('/api/settings') : null,
  )

  static override styles = [
    settingsStyles,
    css`
      :host {
        max-width: 66rem;
        margin: auto;
      }
      nav {
        display: grid;
        grid-template-columns: repeat(auto-fit, minmax(7rem, 1fr));
        gap: 0.3rem;
      }
      nav .button {
        padding: 0 0.3rem;
        font-size: 1.05rem;
      }
      nav .button:not(.primary),
      footer .button:not(.primary) {
        background: var(--card);
      }
    `,
  ]

  private get isAllowed(): boolean {
    return this.context.person?.role === 'responsible'
  }

  override willUpdate(changed: PropertyValues): void {
    super.willUpdate(changed)
    const { isAllowed } = this
    if (isAllowed && !this.wasAllowed) this.fetched.reload()
    if (!isAllowed) forgetForms()
    this.wasAllowed = isAllowed
    this.settings = isAllowed ? (this.fetched.value ?? this.settings) : null
    if (this.saved?.hash !== location.hash) this.saved = null
  }

  override render(): TemplateResult {
    const { context, settings } = this
    if (!this.isAllowed)
      return card(
        'For the responsible person',
        html`<p>Open the responsible person’s link, which hwap printed when it started.</p>
          ${context.person ? nothing : html`<button @click=${() => requireSignIn(this)}>Sign in</button>`}`,
      )
    if (!settings) return card('Settings', html`<p>${this.fetched.problem ?? 'Loading…'}</p>`)
    const step = [...STEPS, CHANGES].find(({ id }) => id === location.hash.split('/')[2]) ?? STEPS[0]
    const link = ({ id, title }: typeof CHANGES, number = ''): TemplateResult =>
      html`<a
        class="button ${id === step.id ? 'primary' : ''}"
        aria-current=${id === step.id ? 'step' : nothing}
        href="#/settings/${id}"
        >${number}${title}</a
      >`
    return html`<div class="stack" @hwap-saved=${this.onSaved} @hwap-unsaved=${this.onUnsaved}>
      <nav aria-label="Steps">${STEPS.map((each, i) => link(each, `${i + 1} `))} ${link(CHANGES)}</nav>
      ${settings.edited || settings.problem ? html`<hwap-hand-edit .context=${context} .settings=${settings}></hwap-hand-edit>` : nothing}
      ${this.outcome(settings)} ${this.leftOpen(step.id)}
      ${staticHtml`<${step.tag} .context=${context} .settings=${settings}></${step.tag}>`}
      ${this.footer(settings, step.id)}
    </div>`
  }

  private outcome({ notes }: SettingsView): unknown {
    const { change } = this.saved ?? {}
    const all = [...new Set([...(change?.notes ?? []), ...notes])]
    if (!change && all.length === 0) return nothing
    return html`<div class="card" role="status">
      ${change ? html`<p><b>Saved${all.length > 0 ? '' : ', and in force'}.</b></p>` : nothing}
      ${lines(all, 'warning')}
    </div>`
  }

  /** A form that was left for another step is easily taken for saved. */
  private leftOpen(shownId: string): unknown {
    return STEPS.filter(({ id }) => id !== shownId && isUnsaved(id)).map(
      ({ title }) =>
        html`<p class="notice" data-tone="standby">What you began under ${title} is not saved yet.</p>`,
    )
  }

  private footer({ warnings, site }: SettingsView, id: string): unknown {
    const next = STEPS[STEPS.findIndex((step) => step.id === id) + 1]
    if (id === CHANGES.id || isUnsaved(id) || (id === 'site' && site.setting_up)) return nothing
    const shown = next && site.setting_up ? [] : warnings
    return html`${
        shown.length > 0
          ? html`<div class="card">
              ${
                next
                  ? more(`Worth checking: ${shown.length}`, lines(shown, 'warning'))
                  : html`<h2>Worth checking</h2>
                      ${lines(shown, 'warning')}`
              }
            </div>`
          : nothing
      }
      <footer class="buttons">
        ${
          next
            ? html`<a class="button" href="#/settings/${next.id}">Next: ${next.title}</a>`
            : html`<a class="button" href="/plan" target="_blank">Plan to post ↗</a>
                <a class="button" href="#/event">Start the event</a>
                <a class="button primary" href="#/">Done: watch the wind</a>`
        }
      </footer>`
  }

  private onUnsaved({ detail }: CustomEvent<boolean>): void {
    if (detail) this.saved = null
    this.requestUpdate()
  }

  private onSaved({ change }: SavedEvent): void {
    this.saved = change && { change, hash: location.hash }
    this.fetched.reload()
    if (change) this.scrollIntoView()
  }
}
