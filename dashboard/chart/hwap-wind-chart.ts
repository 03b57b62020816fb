import { css, html, LitElement, nothing, svg, type TemplateResult } from 'lit'
import { customElement, property, state } from 'lit/decorators.js'
import { US_UNITS, type DisplayUnits } from '../../core/display.ts'
import { lastLimitMph, limitLines, type Plan } from '../../core/plan.ts'
import type { HistoryView, WindSeries } from '../../core/view.ts'
import { gapsIn, timeTicks, unbrokenRuns, type TimeRange } from './geometry.ts'
import { Size } from './size.ts'
import { speedFigure } from '../../core/limit.ts'

/** The range that the user dragged across, or asked for with the wheel. */
export class ZoomEvent extends Event {
  constructor(readonly range: TimeRange) {
    super('hwap-zoom', { bubbles: true, composed: true })
  }
}

const LEAST_DRAG_PX = 12

/** Gusts against a plan's limits. It only draws, and fills whatever box it is given. */
@customElement('hwap-wind-chart')
export class WindChart extends LitElement {
  @property({ attribute: false }) series: WindSeries = { bucketMs: 1, points: [] }
  @property({ attribute: false }) plan: Plan | null = null
  @property({ attribute: false }) units: DisplayUnits = US_UNITS
  @property({ attribute: false }) timeZone = 'UTC'
  @property({ attribute: false }) fromMs = 0
  @property({ attribute: false }) toMs = 1
  /** In time order. Where null, points more than `joinMs` (or one bucket) apart have a gap between them. */
  @property({ attribute: false }) gaps: TimeRange[] | null = null
  @property({ attribute: false }) joinMs = 0
  @property({ attribute: false }) marks: HistoryView['marks'] = []
  /** Where the record ends and the outlook begins. */
  @property({ attribute: false }) nowMs: number | null = null
  @property({ attribute: false }) outlook: { gustMph: number; label: string } | null = null
  /** Dragging and the wheel then send `hwap-zoom`. */
  @property({ type: Boolean, reflect: true }) zoomable = false

  @state() private drag: [number, number] | null = null
  private readonly size = new Size(this)
  private topMph = 1

  static override styles = css`
    :host {
      --mean: #3d7fd6;
      position: relative;
      display: block;
      min-height: 4rem;
      font: 600 0.9rem var(--display);
      user-select: none;
      -webkit-user-select: none;
    }
    :host([zoomable]) {
      cursor: crosshair;
      touch-action: pan-y;
    }
    .chart {
      position: absolute;
      width: 100%;
      height: 100%;
    }
    text {
      fill: var(--muted);
    }
    .over {
      fill: var(--ink);
      stroke: var(--card);
      stroke-width: 4;
      paint-order: stroke;
    }
    .trace,
    .outlook {
      fill: none;
      stroke: var(--ink);
      stroke-width: 2;
      stroke-linejoin: round;
      stroke-linecap: round;
    }
    .outlook {
      stroke-dasharray: 5 6;
    }
    .mean,
    line.mean-limit {
      fill: none;
      stroke: var(--mean);
      stroke-width: 3.5;
      stroke-linecap: round;
    }
    line.mean-limit {
      stroke-width: 2;
      stroke-dasharray: 1 6;
    }
    .mean-label {
      fill: var(--mean);
    }
    .shade {
      fill: var(--ink);
      opacity: 0.07;
    }
    line,
    pattern path {
      stroke: var(--line);
    }
  `

  private get left(): number {
    return 2.3 * this.size.remPx
  }

  private get bottom(): number {
    return this.size.height - 1.25 * this.size.remPx
  }

  private x(atMs: number): number {
    const share = (atMs - this.fromMs) / (this.toMs - this.fromMs)
    return Math.round((this.left + share * (this.size.width - this.left)) * 10) / 10
  }

  private y(mph: number): number {
    return Math.round(this.bottom * (1 - mph / this.topMph) * 10) / 10
  }

  private timeAt(px: number): number {
    const share = Math.min(1, Math.max(0, (px - this.left) / (this.size.width - this.left)))
    return Math.round(this.fromMs + share * (this.toMs - this.fromMs))
  }

  override render(): unknown {
    const { width } = this.size
    if (width === 0 || this.toMs <= this.fromMs) return nothing
    const { series, left, bottom, drag } = this
    const highestMph = series.points.reduce(
      (most, [, mph]) => Math.max(most, mph),
      this.outlook?.gustMph ?? 0,
    )
    const limits = this.plan ? limitLines(this.plan).filter(({ isMean }) => !isMean) : []
    // The next limit up is always in view, so that the room left can be seen.
    const nextMph =
      limits.find(({ mph }, index) => index >= Math.min(1, limits.length - 1) && mph > highestMph)?.mph ??
      (this.plan && limits.length === 0 ? lastLimitMph(this.plan) : 10)
    this.topMph = Math.max(highestMph, nextMph) * 1.14
    const recorded = { fromMs: this.fromMs, toMs: this.nowMs ?? this.toMs }
    const gaps = this.gaps ?? gapsIn(series, recorded, Math.max(this.joinMs, series.bucketMs))
    const ticks = timeTicks(this, width / (5.5 * this.size.remPx), this.timeZone)

    return html`<svg
      class="chart"
      role="img"
      aria-label="Gusts in ${this.units.speed} against the plan's limits"
      @pointerdown=${this.startDrag}
      @pointermove=${this.moveDrag}
      @pointerup=${this.endDrag}
      @pointercancel=${() => (this.drag = null)}
      @wheel=${this.wheel}
    >
      <pattern id="hatch" width="8" height="8" patternUnits="userSpaceOnUse">
        <path d="M-1 9 9-1"></path>
      </pattern>
      <clipPath id="plot"><rect x=${left} width=${Math.max(0, width - left)} height="100%"></rect></clipPath>
      ${this.limits()}
      <line x1=${left} x2=${width} y1=${bottom} y2=${bottom}></line>
      ${ticks
        .filter(([atMs]) => this.x(atMs) < width - 1.6 * this.size.remPx)
        .map(
          ([atMs, text]) =>
            svg`<text x=${this.x(atMs)} y=${bottom} dy="1.2em" text-anchor="middle">${text}</text>`,
        )}
      <g clip-path="url(#plot)">
        ${gaps.map((gap) => this.gap(gap))} ${this.trace(gaps)} ${this.marks.map((mark) => this.mark(mark))}
        ${this.future()}
        ${drag && svg`<rect class="shade" x=${Math.min(...drag)} width=${Math.abs(drag[1] - drag[0])} height=${bottom}></rect>`}
      </g>
    </svg>`
  }

  private limits(): TemplateResult[] {
    const lines = this.plan ? limitLines(this.plan) : []
    let labelledY = Infinity
    return lines
      .filter(({ mph, isMean }) => mph < this.topMph && (!isMean || this.series.means))
      .map(({ mph, stage, limit, isMean }) => {
        const [y, figure] = [this.y(mph), speedFigure(limit, this.units)]
        if (isMean)
          return svg`<line class="mean-limit" x1=${this.left} x2="100%" y1=${y} y2=${y}></line>
            <text class="mean-label" x=${this.size.width - 2} y=${y} dy="1.05em" text-anchor="end">mean ${figure}</text>`
        const fits = labelledY - y > 0.8 * this.size.remPx && y > 0.35 * this.size.remPx
        if (fits) labelledY = y
        const colour = stage === 'keep-clear' ? 'danger-ink' : stage
        return svg`<line x1=${this.left} x2="100%" y1=${y} y2=${y} style="stroke: var(--${colour})"></line>
          <text x=${this.left - 6} y=${y} dy="0.35em" text-anchor="end">${fits ? figure : ''}</text>`
      })
  }

  private gap({ fromMs, toMs }: TimeRange): TemplateResult {
    const from = Math.max(this.left, this.x(fromMs))
    const width = Math.max(1, Math.min(this.size.width, this.x(toMs)) - from)
    return svg`<rect class="gap" x=${from} width=${width} height=${this.bottom} fill="url(#hatch)"></rect>
      <text class="over" x=${from + width / 2} y=${this.bottom - 8} text-anchor="middle">${width > 4 * this.size.remPx ? 'no data' : ''}</text>`
  }

  private trace(gaps: TimeRange[]): TemplateResult {
    let line = ''
    let area = ''
    for (const run of unbrokenRuns(this.series, gaps)) {
      const corners = run.map(([atMs, mph]) => `${this.x(atMs)} ${this.y(mph)}`).join('L')
      // The closing step of no length makes a lone reading a dot.
      line += `M${corners}h0`
      area += `M${corners}V${this.bottom}H${this.x(run[0]?.[0] ?? 0)}Z`
    }
    const mean = unbrokenRuns({ ...this.series, points: this.series.means ?? [] }, gaps)
      .map((run) => `M${run.map(([atMs, mph]) => `${this.x(atMs)} ${this.y(mph)}`).join('L')}h0`)
      .join('')
    return svg`<path class="shade" d=${area}></path><path class="trace" d=${line}></path><path class="mean" d=${mean}></path>`
  }

  /** An order points down from the top; what the crew did points up from the axis. */
  private mark({ atMs, kind, stage, text }: HistoryView['marks'][number]): TemplateResult {
    const x = this.x(atMs)
    const shape = {
      order: `M${x - 7} 1h14l-7 12z`,
      confirmation: `M${x - 7} ${this.bottom}h14l-7-12z`,
      'all-clear': `M${x} 1l7 7-7 7-7-7z`,
    }[kind]
    return svg`<g class="mark"><title>${text}</title><line x1=${x} x2=${x} y2=${this.bottom}></line>
      <path d=${shape} style="stroke: var(--ink); fill: var(--${kind === 'order' && stage ? stage : 'card'})"></path></g>`
  }

  private future(): unknown {
    if (this.nowMs === null) return nothing
    const { outlook, bottom } = this
    const x = this.x(this.nowMs)
    const { width } = this.size
    const y = this.y(outlook?.gustMph ?? 0)
    const above = y > 1.3 * this.size.remPx
    return svg`<line x1=${x} x2=${x} y2=${bottom} style="stroke: var(--muted)"></line>
      ${
        outlook &&
        svg`<rect class="shade" x=${x} y=${y} width=${Math.max(0, width - x)} height=${Math.max(0, bottom - y)} style="opacity: 0.04"></rect>
        <path class="outlook" d="M${x} ${y}H${width}"></path>
        <text class="over" x=${width - 2} y=${y} dy=${above ? '-0.45em' : '1.15em'} text-anchor="end">${outlook.label}</text>`
      }`
  }

  private pointerPx(event: MouseEvent): number {
    return event.clientX - this.getBoundingClientRect().left
  }

  private startDrag(event: PointerEvent): void {
    if (!this.zoomable) return
    ;(event.currentTarget as Element).setPointerCapture(event.pointerId)
    this.drag = [this.pointerPx(event), this.pointerPx(event)]
  }

  private moveDrag(event: PointerEvent): void {
    if (this.drag) this.drag = [this.drag[0], this.pointerPx(event)]
  }

  private endDrag(): void {
    const [from = 0, to = 0] = this.drag?.sort((a, b) => a - b) ?? []
    this.drag = null
    if (to - from >= LEAST_DRAG_PX)
      this.dispatchEvent(new ZoomEvent({ fromMs: this.timeAt(from), toMs: this.timeAt(to) }))
  }

  private wheel(event: WheelEvent): void {
    if (!this.zoomable || event.deltaY === 0) return
    event.preventDefault()
    const atMs = this.timeAt(this.pointerPx(event))
    const scaled = (ms: number): number => Math.round(atMs + (ms - atMs) * (event.deltaY > 0 ? 1.25 : 0.8))
    this.dispatchEvent(new ZoomEvent({ fromMs: scaled(this.fromMs), toMs: scaled(this.toMs) }))
  }
}
