import { css, html, nothing, type TemplateResult } from 'lit'
import { customElement, state } from 'lit/decorators.js'
import { durationText, gustText } from '../../core/display.ts'
import { stepRange } from '../../core/orders.ts'
import { isEvacuation, listedSteps, stepFor } from '../../core/plan.ts'
import { onSubmit } from '../form.ts'
import { sheet } from '../shell/hwap-sheet.ts'
import { shared, TABLET } from '../styles.ts'
import { stepWords } from './step-words.ts'
import { StructurePart } from './watched.ts'

/** The plan as a ladder with the step in force lit, and the way back down: the wait, the inspection, the all-clear. */
@customElement('hwap-steps')
export class Steps extends StructurePart {
  @state() private asking: 'needs-inspection' | 'ready' | null = null
  private lit: HTMLElement | null = null

  static override styles = [
    shared,
    css`
      .card {
        display: flex;
        flex-direction: column;
        gap: 0.3rem;
        height: 100%;
        padding: 0.5rem;
        font: 600 1.05rem var(--display);
      }
      ol {
        display: flex;
        flex: auto;
        flex-direction: column-reverse;
        min-height: 0;
        font-size: 1.05rem;
      }
      li {
        display: flex;
        flex: 1 1 1.9rem;
        align-items: center;
        gap: 0.45rem;
        min-height: 0;
        padding: 0 0.45rem;
        border-radius: 0.4rem;
        line-height: 1;
        white-space: nowrap;
      }
      li:not([aria-current='step']) {
        background: none;
        color: var(--muted);
      }
      li::before {
        content: '';
        flex: none;
        width: 0.45rem;
        height: 0.45rem;
        border-radius: 50%;
        background: var(--line);
      }
      li[aria-current='step']::before {
        height: 0.9em;
        border-radius: 0;
        background: currentColor;
        clip-path: polygon(0 0, 100% 50%, 0 100%);
      }
      .range {
        margin-left: auto;
      }
      .named li {
        display: grid;
        flex-basis: 2.6rem;
        grid-template-columns: auto minmax(0, 1fr);
        align-content: center;
        row-gap: 0.1em;
      }
      .named li::before {
        grid-row: span 2;
      }
      .named span {
        margin: 0;
        overflow: clip visible;
        text-overflow: ellipsis;
      }
      .named .range {
        font-size: 0.85em;
      }
      h2 {
        display: flex;
        justify-content: space-between;
        padding: 0 0.45rem;
        line-height: 1;
      }
      footer {
        display: grid;
        padding: 0.35rem 0.45rem 0;
        border-top: 1px solid var(--line);
        line-height: 1.15;
        font-variant-numeric: tabular-nums;
      }
      @media ${TABLET} {
        ol {
          container-type: size;
        }
        li {
          font-size: min(1.1rem, 78cqh / var(--steps));
        }
        .named {
          overflow: auto;
        }
        .named li {
          flex: 1 0 auto;
          font-size: clamp(0.9rem, 46cqh / var(--steps), 1.15rem);
        }
      }
    `,
  ]

  override willUpdate(): void {
    // Should the wind come back, the form goes with the chance to use it.
    if (this.asking !== this.watched.state.allClear) this.asking = null
  }

  override updated(): void {
    const lit = this.renderRoot.querySelector<HTMLElement>('[aria-current=step]')
    const list = lit?.parentElement
    // A long plan scrolls, and the step in force must be in view.
    if (lit && list && lit !== this.lit)
      list.scrollTop +=
        lit.getBoundingClientRect().top - list.getBoundingClientRect().top - list.clientHeight / 2
    this.lit = lit
  }

  override render(): TemplateResult {
    const { structure, step: current, units } = this.watched
    const steps = listedSteps(structure.plan)
    const lit = steps.findLast(({ rank }) => rank <= (current?.rank ?? -1))
    return html`<section class="card" aria-label="The plan">
        <h2 class="label"><span>Plan</span> <span>Gust, ${units.speed}</span></h2>
        <ol class=${structure.plan.levels ? 'named' : ''} style="--steps: ${steps.length}">
          ${steps.map(
            (step) =>
              html`<li
                data-tone=${step.stage}
                aria-current=${step === lit && (step.rank > 0 || this.watched.state.live) ? 'step' : 'false'}
              >
                <span class="name">${stepWords(step, units)}</span>
                <span class="range"
                  >${stepRange(structure.plan, step, units).replaceAll(` ${units.speed}`, '')}</span
                >
              </li>`,
          )}
        </ol>
        ${this.easing()}
      </section>
      ${this.form()}`
  }

  private easing(): unknown {
    const { allClear, easeInS, easeWaitsFor, live, sensors } = this.watched.state
    if (allClear === 'ready' || allClear === 'needs-inspection')
      return html`<button class="primary" @click=${() => (this.asking = allClear)}>
        ${allClear === 'ready' ? 'Give the all-clear…' : 'Record the inspection…'}
      </button>`
    if (easeInS === null && allClear === null) return nothing
    const none = allClear ? 'No all-clear' : 'No easing'
    if (live && easeWaitsFor)
      return html`<footer>
        ${none} until sensor ${sensors.find(({ id }) => id === easeWaitsFor)?.name} shows real wind
      </footer>`
    return html`<footer>
      ${
        live
          ? html`<span
              >${allClear ? 'All-clear possible in' : 'Can ease in'}
              ${durationText((easeInS ?? 0) * 1000)}</span
            >`
          : `${none} without data`
      }
    </footer>`
  }

  /** The outlook does not bind the all-clear, but whoever gives it must have seen it. */
  private outlookCaution(): unknown {
    const { state, structure, units } = this.watched
    if (state.expectedGustMph === null || !isEvacuation(stepFor(structure.plan, state.expectedGustMph)))
      return nothing
    return html`<p>
      <strong
        >But the outlook is for ${gustText(state.expectedGustMph, units)}, which would call for it
        again.</strong
      >
    </p>`
  }

  private form(): unknown {
    const close = (): void => void (this.asking = null)
    if (this.asking === 'ready')
      return sheet(
        'All-clear',
        close,
        html`<div class="stack">
          <p>
            The wind no longer calls for evacuation. The all-clear lets people back around
            ${this.watched.state.name}. Only the responsible person may give it.
          </p>
          ${this.outlookCaution()}
          <button class="primary" @click=${() => this.act('all-clear')}>Give the all-clear</button>
        </div>`,
      )
    if (this.asking === null) return nothing
    return sheet(
      'Inspection',
      close,
      html`<form class="stack" @submit=${onSubmit(({ note }) => this.act('inspection', { note }))}>
        <label class="field">
          After that much wind the structure needs an inspection. Who inspected the structure, and what did
          they find?
          <textarea name="note" rows="3" required maxlength="500"></textarea>
        </label>
        <button class="primary">Record the inspection</button>
      </form>`,
    )
  }
}
