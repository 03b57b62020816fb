import { css, html, nothing, type TemplateResult } from 'lit'
import { customElement, state } from 'lit/decorators.js'
import { guard } from 'lit/directives/guard.js'
import { live } from 'lit/directives/live.js'
import { durationText, gustText, localText } from '../../../core/display.ts'
import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../../../core/time.ts'
import type { HistoryView } from '../../../core/view.ts'
import type { TimeRange } from '../../chart/geometry.ts'
import '../../chart/hwap-wind-chart.ts'
import type { ZoomEvent } from '../../chart/hwap-wind-chart.ts'
import { Fetched } from '../fetched.ts'
import { card, dateText, PagePart, structureOf, structurePicker, valueOf } from '../page.ts'
import { pageStyles } from '../styles.ts'
import { happenings } from './happenings.ts'
import { around, isClosest, middleOf, peakOf, spanOf } from './range.ts'

const POINTS = 600
const ZOOM = 3
/** A range that ends this near the present may still gain readings. */
const RECENT_MS = MINUTE_MS

/** The record as a chart. Every view is fetched afresh, and each point is a highest gust, so no peak is lost. */
@customElement('hwap-history-page')
export class HistoryPage extends PagePart {
  @state() private structureId: string | null = null
  /** Null for the whole event, which grows as it runs. */
  @state() private range: TimeRange | null = null

  private whole: TimeRange | null = null
  private readonly history = new Fetched(
    this,
    () => this.load(),
    () => (this.range?.toMs ?? Infinity) > this.context.view.timeMs - RECENT_MS,
  )

  static override styles = [
    pageStyles,
    css`
      .buttons > * {
        flex-basis: 6.3rem;
      }
      .stamp {
        white-space: nowrap;
      }
      hwap-wind-chart {
        height: clamp(14rem, 40vh, 26rem);
      }
      [aria-busy='true'] .figure,
      [aria-busy='true'] hwap-wind-chart {
        opacity: 0.5;
      }
      .happening {
        display: grid;
        grid-template-columns: 4.4rem 5.4rem minmax(0, 1fr);
        justify-items: start;
        width: 100%;
        padding: 0.3rem 0;
        border-width: 1px 0 0;
        border-radius: 0;
        background: none;
        font: inherit;
        text-align: left;
        overflow-wrap: anywhere;
      }
    `,
  ]

  private async load(): Promise<HistoryView> {
    const { api, site } = this.context
    const { range } = this
    const structure = structureOf(site, this.structureId)?.id
    const history = await api.get<HistoryView>('/api/history', { structure, points: POINTS, ...range })
    if (!range) this.whole = { fromMs: history.fromMs, toMs: history.toMs }
    return history
  }

  private show(range: TimeRange | null): void {
    this.range = range
    this.history.reload()
  }

  private go(middleMs: number, spanMs: number): void {
    if (this.whole) this.show(around(middleMs, spanMs, this.reach(this.whole)))
  }

  /** The record goes on after the whole was fetched, and after an event ends. */
  private reach({ fromMs, toMs }: TimeRange): TimeRange {
    return { fromMs, toMs: Math.max(toMs, this.context.view.timeMs) }
  }

  private stamp(atMs: number): string {
    const { timeZone } = this.context.site
    return `${dateText(atMs, timeZone)} ${localText(atMs, timeZone).slice(11)}`
  }

  override render(): TemplateResult {
    const { site, units } = this.context
    const { value: history, problem, behind } = this.history
    const { id = '', structure } = structureOf(site, this.structureId) ?? {}
    const shown = this.range ?? history
    const choose = (chosen: string): void => {
      this.structureId = chosen
      this.history.value = null
      this.history.reload()
    }
    const open = (atMs: number, lastedMs: number): void =>
      this.go(atMs + lastedMs / 2, Math.max(3 * lastedMs, 2 * MINUTE_MS))
    return html`<div class="stack" aria-busy=${behind}>
      ${structurePicker(site, id, choose)}
      <section class="card stack" aria-label="Wind history">
        ${
          history && shown
            ? html`${this.summary(history, shown)}
                <hwap-wind-chart
                  zoomable
                  .series=${history}
                  .gaps=${history.gaps}
                  .marks=${history.marks}
                  .plan=${structure?.plan ?? null}
                  .units=${units}
                  .timeZone=${site.timeZone}
                  .fromMs=${shown.fromMs}
                  .toMs=${shown.toMs}
                  @hwap-zoom=${({ range }: ZoomEvent) => this.go(middleOf(range), spanOf(range))}
                ></hwap-wind-chart>`
            : html`<p class=${problem ? 'problem' : 'muted'} role="status">
                ${problem ? `The history could not be read. ${problem}` : 'Reading the record…'}
              </p>`
        }
        ${shown && this.whole ? this.controls(shown, this.reach(this.whole)) : nothing}
      </section>
      ${guard([history], () =>
        history
          ? card(
              'Orders, confirmations and gaps',
              happenings(history, site.timeZone, open),
              'Newest first. Tap one to zoom to it.',
            )
          : nothing,
      )}
    </div>`
  }

  private summary(history: HistoryView, shown: TimeRange): TemplateResult {
    const peak = peakOf(history)
    const about = history.bucketMs > SECOND_MS ? 'about ' : ''
    return html`<header>
      <p>
        ${
          peak
            ? html`Highest gust <span class="figure">${gustText(peak[1], this.context.units)}</span>
                <span class="stamp">at ${about}${this.stamp(Math.max(peak[0], history.fromMs))}</span>`
            : html`<span class="figure">No wind data in this time</span>`
        }
      </p>
      <p class="muted">
        ${this.stamp(shown.fromMs)} to ${this.stamp(shown.toMs)} (${durationText(spanOf(shown))})
      </p>
    </header>`
  }

  private controls(shown: TimeRange, whole: TimeRange): TemplateResult {
    const { value: history } = this.history
    const [middleMs, spanMs] = [middleOf(shown), spanOf(shown)]
    const all = this.range === null
    const peak = history && peakOf(history)
    const button = (label: string, disabled: boolean, click: () => void): TemplateResult =>
      html`<button ?disabled=${disabled} @click=${click}>${label}</button>`
    const toPeak = (): void =>
      this.go((peak?.[0] ?? middleMs) + (history?.bucketMs ?? 0) / 2, spanMs / ZOOM ** 2)
    return html`<div class="buttons">
        ${button('− Zoom out', all, () => this.go(middleMs, spanMs * ZOOM))}
        ${button('+ Zoom in', isClosest(shown), () => this.go(middleMs, spanMs / ZOOM))}
        ${button('Zoom to peak', !peak, toPeak)}
        ${button('‹ Earlier', all || shown.fromMs <= whole.fromMs, () => this.go(middleMs - spanMs / 2, spanMs))}
        ${button('Later ›', all || shown.toMs >= whole.toMs, () => this.go(middleMs + spanMs / 2, spanMs))}
        ${button('Last hour', spanOf(whole) <= HOUR_MS, () => this.go(whole.toMs, HOUR_MS))}
        ${button('Show all', all, () => this.show(null))}
      </div>
      <input
        type="range"
        aria-label="Move through time"
        ?hidden=${all}
        min=${whole.fromMs}
        max=${Math.round(whole.toMs - spanMs)}
        .value=${live(String(shown.fromMs))}
        @input=${(event: Event) => this.go(Number(valueOf(event)) + spanMs / 2, spanMs)}
      />
      <p class="muted">
        Drag across the chart to zoom in${all ? '' : ', or the slider to move'}. Each point is the highest
        gust of its time, never an average. ▼ order, △ confirmed, ◇ all-clear, hatched: no data.
      </p>`
  }
}
