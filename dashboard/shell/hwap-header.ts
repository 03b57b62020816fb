import { css, html, LitElement, nothing, type TemplateResult } from 'lit'
import { customElement, property } from 'lit/decorators.js'
import { localText } from '../../core/display.ts'
import type { SiteView } from '../../core/view.ts'
import { icon } from '../icons.ts'
import { shared, TABLET } from '../styles.ts'

const MODES = {
  demo: 'Demo: simulated wind',
  replay: 'Replay: not live wind',
  setup: 'Nothing is watched yet',
}

/** Where this is, whether it is real, who is responsible, and the server's time. Sends `hwap-open-menu`. */
@customElement('hwap-header')
export class Header extends LitElement {
  @property() heading = ''
  @property() caption = ''
  @property() mode: SiteView['mode'] = 'live'
  /** Some structure is watched by an example's figures. */
  @property({ attribute: false }) example = false
  @property({ attribute: false }) back: { label: string; href: string } | null = null
  @property({ attribute: false }) responsible: string | null = null
  @property({ attribute: false }) timeMs = 0
  @property() timeZone = 'UTC'

  static override styles = [
    shared,
    css`
      :host {
        display: flex;
        flex-wrap: wrap;
        align-items: center;
        gap: 0.3rem 0.8rem;
        font: 600 1.3rem / 1.25 var(--display);
      }
      div {
        min-width: 0;
      }
      .where {
        flex: 1 1 9rem;
        padding-left: 0.3rem;
      }
      h2 {
        font-size: inherit;
      }
      .label {
        font-size: 0.8rem;
        line-height: 1.1;
      }
      .mode {
        order: 3;
        width: 100%;
        padding: 0.45rem 0.8rem;
        border-radius: 0.4rem;
        background: var(--not-live);
        color: #fff;
        font-size: 1.1rem;
        letter-spacing: 0.04em;
        text-align: center;
        text-decoration: none;
        text-transform: uppercase;
        white-space: nowrap;
      }
      .who {
        order: 2;
        flex: 1 1 11rem;
        padding-left: 0.3rem;
      }
      time {
        order: 2;
        font-size: 1.7rem;
      }
      button,
      .button {
        flex: none;
        background: var(--card);
      }
      @media ${TABLET} {
        :host {
          flex-wrap: nowrap;
        }
        .mode,
        .who,
        time {
          order: 0;
          width: auto;
        }
        .where {
          flex-basis: 0;
        }
        .who {
          flex: 0 1 auto;
          max-width: 22%;
          text-align: right;
        }
      }
    `,
  ]

  override render(): TemplateResult {
    const { back, mode, example } = this
    const mark = mode === 'live' ? example && 'Example plan: not yours' : MODES[mode]
    return html`${back && html`<a class="button" href=${back.href}>${icon('back')} ${back.label}</a>`}
      <div class="where">
        <p class="label one-line">${this.caption}</p>
        <h2 class="one-line">${this.heading}</h2>
      </div>
      ${mark ? (mode === 'live' || mode === 'setup' ? html`<a class="mode" href="#/settings">${mark}</a>` : html`<p class="mode">${mark}</p>`) : nothing}
      <div class="who">
        <p class="label">Responsible</p>
        <p class="one-line">${this.responsible ?? 'Not named'}</p>
      </div>
      <time class="figure">${localText(this.timeMs, this.timeZone).slice(11)}</time>
      <button aria-label="Menu" @click=${() => this.dispatchEvent(new Event('hwap-open-menu'))}>
        ${icon('menu')}
      </button>`
  }
}
