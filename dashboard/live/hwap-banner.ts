import { css, html, LitElement, nothing, type TemplateResult } from 'lit'
import { customElement, property } from 'lit/decorators.js'
import type { SiteView } from '../../core/view.ts'
import { icon } from '../icons.ts'
import { shared, TABLET } from '../styles.ts'
import { Fit } from './fit.ts'
import { isSiteWide } from './matters.ts'
import type { Named } from './site-matters.ts'

/** The order, as large as it will go, under the name of what it speaks of. */
@customElement('hwap-banner')
export class Banner extends LitElement {
  @property({ attribute: false }) matters: Named[] = []
  /** Something more urgent has the large type. */
  @property({ type: Boolean, reflect: true }) subdued = false

  /** Anything but `live` is written on the banner itself, which is all that can be read from a distance. */
  @property({ reflect: true }) mode: SiteView['mode'] = 'live'

  protected readonly fit = new Fit(this)

  static override styles = [
    shared,
    css`
      :host {
        display: flex;
        flex-direction: column;
        overflow: hidden;
        border-radius: var(--radius);
        font-family: var(--display);
        font-weight: 600;
      }
      :host(:not([mode='live'])) {
        position: relative;
        padding-left: 2.2rem;
      }
      :host(:not([mode='live']))::before {
        content: attr(mode);
        position: absolute;
        inset: 0 auto 0 0;
        width: 2.2rem;
        background: var(--not-live);
        color: #fff;
        font-size: 1.5rem;
        line-height: 2.2rem;
        letter-spacing: 0.15em;
        text-align: center;
        text-transform: uppercase;
        writing-mode: vertical-rl;
        rotate: 180deg;
      }
      .main {
        display: flex;
        flex: auto;
        flex-direction: column;
        padding: 0.45rem 1.1rem 0.55rem;
      }
      /* What asks for nothing more keeps its colour only as a frame. */
      .main.done,
      .main.advice {
        border-radius: var(--radius);
        background: var(--card);
        box-shadow: inset 0 0 0 0.4rem var(--tone);
        color: var(--ink);
      }
      .room {
        display: flex;
        align-items: center;
        height: 8rem;
        min-height: 0;
      }
      .overfull {
        height: auto !important;
        overflow-wrap: anywhere;
      }
      .subject {
        display: flex;
        flex-wrap: wrap;
        align-items: baseline;
        gap: 0 2rem;
        font-size: 1.25rem;
      }
      p.name {
        flex: auto;
        overflow-wrap: anywhere;
        font-size: var(--subject-size, 1.5rem);
        line-height: 1.15;
      }
      :host([subdued]) .room {
        height: 2.6rem;
      }
      :host([subdued]) p.name {
        font-size: 1.5rem;
      }
      h1 {
        display: flex;
        align-items: center;
        gap: 0.22em;
        line-height: 1;
        letter-spacing: -0.005em;
        text-wrap: balance;
      }
      /* Small letters hang below the line. */
      h1.mixed {
        padding-bottom: 0.15em;
      }
      h1 .icon {
        width: 0.8em;
        height: 0.8em;
        margin-top: 0.06em;
        stroke-width: 2.6;
      }
      .words {
        font-size: 1.25rem;
        line-height: 1.2;
        overflow-wrap: anywhere;
      }
      .words p {
        display: -webkit-box;
        overflow: hidden;
        -webkit-box-orient: vertical;
        -webkit-line-clamp: 6;
      }
      .also {
        display: flex;
        flex-wrap: wrap;
        gap: 2px;
        padding-top: 2px;
        list-style: none;
      }
      li {
        flex: auto;
        padding: 0.2rem 1.1rem;
        overflow-wrap: anywhere;
        font-size: 1.25rem;
      }
      li small {
        margin-left: 0.6em;
        font-size: 0.75em;
      }
      @media ${TABLET} {
        .room {
          flex: auto;
          height: var(--least-room, 4.4rem);
        }
        .words,
        .subject,
        li:only-child {
          font-size: 1.4rem;
        }
        .words p {
          display: block;
          max-width: 100%;
          overflow: hidden;
          text-overflow: ellipsis;
          white-space: nowrap;
        }
      }
    `,
  ]

  override render(): TemplateResult | typeof nothing {
    const [first, ...rest] = this.matters
    if (!first) return nothing
    const aside = (matter: Named): string =>
      matter.subject === first.subject || isSiteWide(matter)
        ? rest.length === 1
          ? matter.cause
          : ''
        : matter.subject
    return html`<section class="main ${first.kind}" data-tone=${first.tone} aria-label="The order">
        <div class="subject">
          <p class="name">${first.subject}</p>
          <p>${first.cause}</p>
        </div>
        <div class="room" role="alert">
          <h1
            class=${first.headline === first.headline.toUpperCase() ? '' : 'mixed'}
            data-fit=${this.subdued ? '2.2 1.4' : '9 1.4'}
          >
            ${icon(first.icon)}<span>${first.headline}</span>
          </h1>
        </div>
        <div class="words"><p>${first.detail}</p></div>
      </section>
      ${
        rest.length === 0
          ? nothing
          : html`<ul class="also">
              ${rest.map(
                (matter) =>
                  html`<li data-tone=${matter.tone}>
                    ${icon(matter.icon)} ${matter.headline} <small>${aside(matter)}</small>
                  </li>`,
              )}
            </ul>`
      }`
  }
}
