import { css, html, nothing, type TemplateResult } from 'lit'
import { customElement, property } from 'lit/decorators.js'
import { repeat } from 'lit/directives/repeat.js'
import { durationText } from '../../core/display.ts'
import { orderDetail, orderHeadline, stepRange } from '../../core/orders.ts'
import { listedSteps } from '../../core/plan.ts'
import { SECOND_MS } from '../../core/time.ts'
import type { StructureView } from '../../core/view.ts'
import { icon } from '../icons.ts'
import { shared, TABLET } from '../styles.ts'
import { StructurePart } from './watched.ts'

type Action = StructureView['actions'][number]

const SINK_MS = 5 * SECOND_MS

/** What the plan asks of people now, the most pressing first: who owes each thing, the time left, and a tap to confirm it. */
@customElement('hwap-actions')
export class Actions extends StructurePart {
  @property({ attribute: false }) timeMs = 0

  private doneSince = new Map<string, number>()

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
        overflow-wrap: anywhere;
      }
      ul {
        display: grid;
        gap: 0.35rem;
        list-style: none;
      }
      li {
        display: grid;
        grid-template-columns: minmax(0, 1fr) auto;
        align-items: center;
        gap: 0.5rem;
        padding: 0.3rem 0.3rem 0.3rem 0.55rem;
        border: 2px solid var(--line);
        border-radius: 0.5rem;
      }
      li.owed {
        border-color: var(--ink);
      }
      .what {
        font-size: 1.35rem;
      }
      .what.long {
        font-size: 1.05rem;
      }
      .done .what {
        color: var(--muted);
        font-size: 1.05rem;
      }
      .who {
        font-variant-numeric: tabular-nums;
      }
      button {
        min-width: 4.6rem;
        min-height: 3.2rem;
        font-size: 1.25rem;
      }
      .done button {
        min-height: 2.75rem;
        font-size: 1rem;
      }
      .next {
        margin-top: auto;
        padding-top: 0.3rem;
        color: var(--muted);
      }
      @media ${TABLET} {
        .card {
          overflow: auto;
        }
      }
    `,
  ]

  override render(): TemplateResult {
    const { state, structure, units } = this.watched
    const { plan } = structure
    const steps = listedSteps(plan)
    const standing = this.sorted(state.actions)
    const owed = standing.filter(({ doneBy }) => doneBy === null).length
    const next = steps.find(({ rank }) => rank > (state.stepRank ?? 0))
    return html`<section class="card" aria-label="What to do">
      <h2 class="label">What to do${owed > 0 ? `: ${owed} open` : ''}</h2>
      <ul>
        ${repeat(
          standing,
          ({ id }) => id,
          (action) => this.action(action),
        )}
      </ul>
      ${standing.length === 0 && state.live && state.stepRank === 0 ? html`<p class="what">Nothing for now</p>` : nothing}
      ${
        next && standing.length < 3
          ? html`<p class="next">
              Next, ${stepRange(plan, next, units)}: ${orderHeadline(plan, next, units)}.
              ${orderDetail(plan, next, units)}
            </p>`
          : nothing
      }
    </section>`
  }

  /** One that is done keeps its place for a moment, or a double tap would confirm the next. */
  private sorted(actions: Action[]): Action[] {
    const { doneSince, timeMs } = this
    const sinceMs = (id: string): number => doneSince.get(id) ?? (this.hasUpdated ? timeMs : -Infinity)
    this.doneSince = new Map(
      actions.flatMap(({ id, doneBy }) => (doneBy === null ? [] : [[id, sinceMs(id)]])),
    )
    const sunk = ({ id }: Action): number => Number(timeMs - (this.doneSince.get(id) ?? Infinity) > SINK_MS)
    const dueMs = ({ dueAtMs }: Action): number => dueAtMs ?? Number.MAX_VALUE
    return [...actions].sort((a, b) => sunk(a) - sunk(b) || dueMs(a) - dueMs(b))
  }

  private action({ id, who, what, dueAtMs, doneBy }: Action): TemplateResult {
    const leftMs = dueAtMs === null ? null : Math.ceil((dueAtMs - this.timeMs) / SECOND_MS) * SECOND_MS
    const done = doneBy !== null
    const late = !done && leftMs !== null && leftMs <= 0
    const time =
      leftMs !== null && (late ? `${durationText(-leftMs)} overdue` : `${durationText(leftMs)} left`)
    return html`<li
      class=${done ? 'done' : leftMs === null ? '' : 'owed'}
      data-tone=${late ? 'lower' : nothing}
    >
      <div>
        <p class="what ${what.length > 60 ? 'long' : ''}">${done ? icon('done') : nothing} ${what}</p>
        <p class="who">${done ? `Done: ${doneBy}` : [who, time].filter(Boolean).join(' · ')}</p>
      </div>
      <button
        class=${done || leftMs === null ? '' : 'primary'}
        aria-label="${done ? 'Undo' : 'Done'}: ${what}"
        @click=${() => this.act(`actions/${encodeURIComponent(id)}/${done ? 'undo' : 'done'}`)}
      >
        ${done ? 'Undo' : 'Done'}
      </button>
    </li>`
  }
}
