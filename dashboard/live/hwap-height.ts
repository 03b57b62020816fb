import { css, html, nothing, type TemplateResult } from 'lit'
import { customElement } from 'lit/decorators.js'
import { guard } from 'lit/directives/guard.js'
import { unsafeHTML } from 'lit/directives/unsafe-html.js'
import { clockText, heightText } from '../../core/display.ts'
import { drawStructure } from '../../core/structures/drawing.ts'
import { shared, TABLET } from '../styles.ts'
import { StructurePart } from './watched.ts'
import { isScreen } from '../../core/structures/types.ts'

/** The structure to scale, with the screen where the crew last confirmed it, and a button for each height. */
@customElement('hwap-height')
export class Height extends StructurePart {
  static override styles = [
    shared,
    css`
      .card {
        display: flex;
        flex-direction: column;
        gap: 0.35rem;
        height: 100%;
        padding: 0.6rem;
        font: 600 1.05rem / 1.15 var(--display);
        --drawing-screen: var(--muted);
        --drawing-mark: var(--warn-ink);
      }
      p,
      h2 {
        flex: none;
        padding: 0 0.3rem;
      }
      .drawing {
        position: relative;
        height: 15rem;
      }
      :host([brief]) :is(.drawing, .prompt) {
        display: none;
      }
      svg {
        position: absolute;
        width: 100%;
        height: 100%;
      }
      .heights {
        display: flex;
        flex-wrap: wrap;
        gap: 0.25rem;
      }
      button {
        flex: 1 1 0;
        min-height: 3.2rem;
        padding: 0 0.25rem;
        font-size: 1.25rem;
        white-space: nowrap;
      }
      button[data-tone] {
        border-color: var(--ink);
        box-shadow: inset 0 0 0 2px var(--ink);
      }
      @media ${TABLET} {
        .drawing {
          flex: 1;
          height: 0;
        }
      }
      @media ${TABLET} and (orientation: portrait) {
        :host(:not([brief])) .card {
          display: grid;
          grid-template: auto auto minmax(0, 1fr) / minmax(0, 1fr) 7.5rem;
          gap: 0.15rem 0.6rem;
        }
        .drawing {
          grid-area: 3 / 1;
          height: auto;
        }
        .prompt {
          grid-area: 1 / 2 / 3;
          padding: 0;
          font-size: 0.95rem;
          line-height: 1.05;
        }
        :host(:not([brief])) .heights {
          flex-flow: column nowrap;
          grid-area: 3 / 2;
        }
        :host(:not([brief])) button {
          min-height: 0;
        }
        :host(:not([brief])) .fixed {
          display: flex;
        }
        .fixed .drawing {
          height: 0;
        }
      }
    `,
  ]

  override render(): TemplateResult {
    const { structure, state, units } = this.watched
    const position = state.screenOff ? 'none' : state.confirmedHeightFt
    // At keep-clear, a mark to lower to would send someone to the hoists.
    const requiredHeightFt = state.stage === 'keep-clear' ? null : state.requiredHeightFt
    const drawing = guard([structure, position, requiredHeightFt, units], () =>
      unsafeHTML(drawStructure(structure, { position, requiredHeightFt, units }).text),
    )
    const lowers = structure.plan.heights.length > 0
    return html`<section class="card ${lowers ? '' : 'fixed'}" aria-label="Structure">
      <h2 class="label">${lowers ? (isScreen(structure) ? 'Screen height' : 'Height') : 'Structure'}</h2>
      <p class="one-line">${lowers ? this.confirmation() : 'It cannot be lowered'}</p>
      <div class="drawing">${drawing}</div>
      ${lowers ? this.buttons(requiredHeightFt) : nothing}
    </section>`
  }

  private confirmation(): string {
    const { state, timeZone } = this.watched
    if (state.confirmation === 'lapsed') return 'May have moved: taken as the tallest'
    if (state.confirmedAtMs === null) return 'Not confirmed: taken as the tallest'
    return `Confirmed at ${clockText(state.confirmedAtMs, timeZone)} by ${state.confirmedBy}`
  }

  private buttons(requiredHeightFt: number | null): TemplateResult {
    const { structure, state, units } = this.watched
    const { heights } = structure.plan
    return html`<p class="muted prompt">
        ${state.stage === 'keep-clear' ? 'Stay away. Record what you can see' : `Tap where ${isScreen(structure) ? 'the screen' : 'it'} is now`}
      </p>
      <div class="heights" role="group" aria-label="Confirm the height">
        ${heights.map(
          ({ heightFt }) =>
            html`<button
              aria-pressed=${heightFt === state.confirmedHeightFt && !state.screenOff}
              data-tone=${state.lowering === 'due' && heightFt === requiredHeightFt ? 'lower' : nothing}
              @click=${() => this.act('height', { heightFt })}
            >
              ${heightText(heightFt, units)}
            </button>`,
        )}
        <button
          aria-label="Off the structure"
          aria-pressed=${state.screenOff}
          @click=${() => this.act('height', { off: true })}
        >
          Off
        </button>
      </div>`
  }
}
