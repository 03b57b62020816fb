import { css, html, LitElement, nothing, type TemplateResult } from 'lit'
import { customElement, property } from 'lit/decorators.js'
import type { SiteView } from '../../core/view.ts'
import { Size } from '../chart/size.ts'
import { icon } from '../icons.ts'
import { shared, TABLET } from '../styles.ts'
import type { Matter } from './matters.ts'

/** The order, as large as it will go. */
@customElement('hwap-banner')
export class Banner extends LitElement {
  @property({ attribute: false }) matters!: [Matter, ...Matter[]]
  /** Which structure it speaks of, where there are several. */
  @property() subject = ''

  /** Anything but `live` is written on the banner itself, which is all that can be read from a distance. */
  @property({ reflect: true }) mode: SiteView['mode'] = 'live'

  private readonly size = new Size(this)
  private fitted = ''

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
        padding: 0.4rem 1.1rem 0.65rem;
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
        display: flex;
        flex-wrap: wrap;
        align-items: baseline;
        justify-content: space-between;
        gap: 0 2rem;
        font-size: 1.25rem;
        line-height: 1.2;
        overflow-wrap: anywhere;
      }
      .words p {
        display: -webkit-box;
        overflow: hidden;
        -webkit-box-orient: vertical;
        -webkit-line-clamp: 4;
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
        font-size: 1.25rem;
      }
      li small {
        margin-left: 0.6em;
        font-size: 0.75em;
      }
      @media ${TABLET} {
        .room {
          flex: auto;
          height: 4.4rem;
        }
        .words,
        li:only-child {
          font-size: 1.5rem;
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

  override render(): TemplateResult {
    const [first, ...rest] = this.matters
    return html`<section class="main ${first.kind}" data-tone=${first.tone}>
        <div class="room">
          <h1 role="alert" class=${first.headline === first.headline.toUpperCase() ? '' : 'mixed'}>
            ${icon(first.icon)}<span>${first.headline}</span>
          </h1>
        </div>
        <div class="words">
          <p>${this.subject && `${this.subject}: `}${first.detail}</p>
          <p>${first.cause}</p>
        </div>
      </section>
      ${
        rest.length === 0
          ? nothing
          : html`<ul class="also">
              ${rest.map(
                (matter) =>
                  html`<li data-tone=${matter.tone}>
                    ${icon(matter.icon)} ${matter.headline}
                    ${rest.length === 1 ? html`<small>${matter.cause}</small>` : nothing}
                  </li>`,
              )}
            </ul>`
      }`
  }

  override firstUpdated(): void {
    void document.fonts.load('600 1em Barlow').then(() => this.fit())
  }

  override updated(): void {
    const { width, height } = this.size
    const content = JSON.stringify([width, height, this.subject, this.matters])
    if (content !== this.fitted) this.fit()
    this.fitted = content
  }

  /** Measured, since a headline's length depends on the plan, the units and the weather service. */
  private fit(): void {
    const heading = this.renderRoot.querySelector('h1')
    const room = heading?.parentElement
    if (!heading || !room) return
    room.style.cssText = ''
    for (let rem = 9; rem > 1.4; rem *= 0.96) {
      heading.style.fontSize = `${rem}rem`
      if (heading.offsetHeight <= room.clientHeight && heading.scrollWidth <= room.clientWidth) return
    }
    // No smaller: the banner grows.
    room.style.cssText = 'height: auto; overflow-wrap: anywhere'
  }
}
