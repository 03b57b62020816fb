import { css, html, LitElement, nothing, type TemplateResult } from 'lit'
import { customElement, property } from 'lit/decorators.js'
import { DISPLAY_LENGTHS, DISPLAY_SPEEDS } from '../../core/display.ts'
import type { Person } from '../../core/view.ts'
import { PAGES } from '../pages/index.ts'
import { shared } from '../styles.ts'
import { THEMES, type Preferences } from './preferences.ts'
import { SOUNDS, type SoundName } from './sounds.ts'

type MenuChoice =
  | { type: 'prefer'; change: Preferences }
  | { type: 'test'; sound: SoundName }
  | { type: 'mute' | 'sign-in' | 'sign-out' | 'leave' }

export class MenuEvent extends Event {
  constructor(readonly choice: MenuChoice) {
    super('hwap-menu')
  }
}

export const MAY_SLEEP = 'This browser cannot keep the screen awake. Set the tablet’s auto-lock to Never.'

@customElement('hwap-menu')
export class Menu extends LitElement {
  @property({ attribute: false }) preferences!: Required<Preferences>
  @property({ attribute: false }) person: Person | null = null
  @property({ attribute: false }) armed = false
  @property({ attribute: false }) awake = false

  static override styles = [
    shared,
    css`
      :host {
        display: grid;
        gap: 0.9rem;
      }
      nav {
        display: grid;
        grid-template-columns: repeat(auto-fill, minmax(9rem, 1fr));
        gap: 0.4rem;
      }
      nav .button {
        min-height: 3.2rem;
        font-size: 1.2rem;
        text-align: center;
      }
      .row {
        gap: 0.5rem 1rem;
      }
      .choices {
        display: flex;
        flex-wrap: wrap;
        gap: 0.2rem;
        margin-top: 0.2rem;
      }
      .choices button {
        padding: 0 0.7rem;
      }
      footer {
        justify-content: space-between;
        padding-top: 0.8rem;
        border-top: 1px solid var(--line);
      }
    `,
  ]

  override render(): TemplateResult {
    const { person } = this
    return html`<nav @click=${() => this.choose({ type: 'leave' })}>
        <a class="button primary" href="#/">Live view</a>
        ${PAGES.map(({ id, title }) => html`<a class="button" href="#/${id}">${title}</a>`)}
        <a class="button" href="/crew.html" target="_blank">Crew card ↗</a>
        <a class="button" href="/plan" target="_blank">Plan to post ↗</a>
        <a class="button" href="/report" target="_blank">Event report ↗</a>
      </nav>
      <div class="row">
        ${this.options('Theme', 'theme', THEMES)} ${this.options('Speed', 'speed', DISPLAY_SPEEDS)}
        ${this.options('Height', 'length', DISPLAY_LENGTHS)}
      </div>
      <div>
        <h3 class="label">Sound is ${this.armed ? 'on' : 'off'}: tap to hear each</h3>
        <div class="choices">
          ${Object.entries(SOUNDS).map(
            ([sound, { label }]) =>
              html`<button @click=${() => this.choose({ type: 'test', sound: sound as SoundName })}>
                ${label}
              </button>`,
          )}
          ${this.armed ? html`<button @click=${() => this.choose({ type: 'mute' })}>Turn off</button>` : nothing}
        </div>
      </div>
      <p class="muted">${this.awake ? 'The screen is being kept awake.' : MAY_SLEEP}</p>
      <footer class="row">
        <p>
          ${
            person
              ? `Signed in as ${person.name} (${person.role === 'crew' ? 'crew' : 'responsible person'})`
              : 'Watching only. Sign in to confirm or acknowledge.'
          }
        </p>
        <button @click=${() => this.choose({ type: person ? 'sign-out' : 'sign-in' })}>
          Sign ${person ? 'out' : 'in'}
        </button>
      </footer>`
  }

  private options(label: string, name: keyof Preferences, values: readonly string[]): TemplateResult {
    return html`<div role="group" aria-label=${label}>
      <h3 class="label">${label}</h3>
      <div class="choices">
        ${values.map(
          (value) =>
            html`<button
              aria-pressed=${this.preferences[name] === value}
              style=${name === 'theme' ? 'text-transform: capitalize' : ''}
              @click=${() => this.choose({ type: 'prefer', change: { [name]: value } })}
            >
              ${value}
            </button>`,
        )}
      </div>
    </div>`
  }

  private choose(choice: MenuChoice): void {
    this.dispatchEvent(new MenuEvent(choice))
  }
}
