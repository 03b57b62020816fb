import { html, nothing, type TemplateResult } from 'lit'
import { gustText } from '../../../core/display.ts'
import { orderHeadline } from '../../../core/orders.ts'
import { planSteps, type Stage } from '../../../core/plan.ts'
import { card, type PageContext } from '../page.ts'
import { withoutFlags } from './options.ts'

const MOST_CHANGES = 100

/** As much of the answer to an upload as is shown. Times are ISO 8601 in the log's zone. */
export interface Summary {
  structure: string
  peakGustMph: number
  peakAt: string
  highestStage: Stage
  changes: { time: string; stage: Stage; rank: number; order: string; gustMph: number; meanMph?: number }[]
  warnings: string[]
  notes: string[]
  log: { hasClock: boolean; firstMs: number; lastMs: number; sensors: { id: string }[] }
}

function timeText(iso: string, { log }: Summary): string {
  return iso.slice(log.hasClock ? 0 : 11, 19).replace('T', ' ')
}

/** The server words an order in its file's units; this viewer may work in others. */
function orderText({ site, units }: PageContext, summary: Summary, rank: number): string | undefined {
  const plan = site.structures.find(({ structure }) => structure.name === summary.structure)?.structure.plan
  const step = plan && planSteps(plan)[rank]
  return step && (step.name ?? orderHeadline(plan, step, units).toLowerCase())
}

export function headline(summary: Summary, context: PageContext): TemplateResult {
  const { peakGustMph, peakAt, structure, highestStage, warnings, changes } = summary
  const worst = changes.reduce((most, { rank }) => Math.max(most, rank), 0)
  return html`<p>
      Highest gust <span class="figure">${gustText(peakGustMph, context.units)}</span> at
      ${timeText(peakAt, summary)}
    </p>
    <p>
      For ${structure}, the plan would have gone as far as
      <b>“${orderText(context, summary, worst) ?? highestStage}”</b>.
    </p>
    ${warnings.map((warning) => html`<p class="warning">${withoutFlags(warning)}</p>`)}`
}

export function notesList({ notes }: Summary): TemplateResult {
  return html`<ul class="list">
    ${notes.map(withoutFlags).map((note) => {
      const [, label, fact = note] = /^(\w+:)(.*)/.exec(note) ?? []
      return html`<li class="item">
        <p><b>${label}</b>${fact}</p>
      </li>`
    })}
  </ul>`
}

export function timeline(summary: Summary, context: PageContext): TemplateResult {
  const { changes } = summary
  const more = changes.length - MOST_CHANGES
  return card(
    'What the crew would have been told',
    html`<ul class="list">
        ${changes.slice(0, MOST_CHANGES).map(
          ({ time, order, rank, gustMph, meanMph }) =>
            html`<li class="item">
              <p>
                <span class="muted">${timeText(time, summary)}</span><br /><b
                  >${orderText(context, summary, rank) ?? order}</b
                >
              </p>
              <p>${meanMph === undefined ? '' : 'mean '}${gustText(meanMph ?? gustMph, context.units)}</p>
            </li>`,
        )}
      </ul>
      ${more > 0 ? html`<p class="muted">And ${more} more: play the log to see them.</p>` : nothing}`,
  )
}
