import { css, html, LitElement, nothing, type TemplateResult } from 'lit'
import { customElement, property } from 'lit/decorators.js'
import { icon } from '../icons.ts'
import { shared } from '../styles.ts'
import { Fit } from './fit.ts'
import type { Standing } from './matters.ts'
import { tileWords } from './tile-words.ts'
import { shortName } from './site-matters.ts'

/** One structure in the overview. What is still to do is a solid colour; what is done keeps only a frame. */
@customElement('hwap-tile')
export class Tile extends LitElement {
  @property({ attribute: false }) standing!: Standing
  @property() href = ''

  protected readonly fit = new Fit(this)

  static override styles = [
    shared,
    css`
      :host {
        position: relative;
        min-width: 0;
      }
      a {
        position: absolute;
        inset: 0;
        display: flex;
        overflow: hidden;
        border-radius: var(--radius);
        font: 600 1rem / 1 var(--display);
        text-decoration: none;
      }
      a.quiet,
      a.framed {
        background: var(--card);
        color: var(--ink);
      }
      a.framed {
        box-shadow: inset 0 0 0 0.25rem var(--tone);
      }
      .quiet p {
        color: var(--muted);
      }
      .words {
        display: grid;
        flex: 1;
        align-content: center;
        grid-template: minmax(0, min(58%, 4.2rem)) minmax(0, min(42%, 3.6rem)) / minmax(0, 1fr);
        min-width: 0;
        padding: 0.15rem 0.5rem 0.3rem 0.65rem;
      }
      .words > div {
        display: flex;
        align-items: center;
      }
      .overfull > * {
        min-width: 0;
        overflow: clip visible;
        text-overflow: ellipsis;
        white-space: nowrap;
      }
      h3 {
        font-size: inherit;
      }
      ul {
        display: flex;
        flex: 0 0 min(24%, 9rem);
        flex-direction: column;
        list-style: none;
      }
      li {
        display: grid;
        flex: 1;
        align-items: center;
        min-height: 0;
        border-left: 2px solid var(--card);
        text-align: center;
        grid-template: minmax(0, 1fr) / minmax(0, 1fr);
      }
      li span {
        min-width: min-content;
        padding: 0 0.35rem;
      }
      .short {
        white-space: nowrap;
      }
      li.todo {
        background: var(--ink);
        color: var(--card);
      }
    `,
  ]

  override render(): TemplateResult {
    const { matter, look, status, flags } = tileWords(this.standing)
    const { name } = this.standing.watched.state
    return html`<a title=${name} href=${this.href} class=${look} data-tone=${matter.tone}>
      <div class="words">
        <div><h3 data-fit="3.2 1">${shortName(name)}</h3></div>
        <div>
          <p data-fit=${look === 'quiet' ? '1.25 0.9' : '2.1 0.9'}>
            ${look === 'quiet' ? nothing : icon(matter.icon)} ${status}
          </p>
        </div>
      </div>
      ${
        flags.length === 0
          ? nothing
          : html`<ul>
              ${flags.map(
                ({ text, tone }) =>
                  html`<li class=${tone ? '' : 'todo'} data-tone=${tone ?? nothing}>
                    <span class=${text.length < 8 ? 'short' : ''} data-fit="2 0.6">${text}</span>
                  </li>`,
              )}
            </ul>`
      }
    </a>`
  }
}
