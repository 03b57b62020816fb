import { css, html, nothing, type TemplateResult } from 'lit'
import { customElement } from 'lit/decorators.js'
import { stepRange } from '../../core/orders.ts'
import { listedSteps } from '../../core/plan.ts'
import { shared, TABLET } from '../styles.ts'
import { waitText } from './hwap-all-clear.ts'
import { stepWords } from './step-words.ts'
import { StructurePart } from './watched.ts'

/** The plan as a ladder with the step in force lit, and the way back down: the wait, the inspection, the all-clear. */
@customElement('hwap-steps')
export class Steps extends StructurePart {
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
          padding-block: 0.15em;
          font-size: clamp(0.9rem, 46cqh / var(--steps), 1.15rem);
        }
      }
    `,
  ]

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
      <ol tabindex="0" class=${structure.plan.levels ? 'named' : ''} style="--steps: ${steps.length}">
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
    </section>`
  }

  private easing(): unknown {
    const { watched } = this
    const { allClear, easeInS } = watched.state
    if (allClear === 'ready' || allClear === 'needs-inspection')
      return html`<hwap-all-clear .all=${[watched]}></hwap-all-clear>`
    return easeInS === null && allClear === null ? nothing : html`<footer>${waitText(watched)}</footer>`
  }
}
