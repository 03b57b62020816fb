import { css, html, LitElement, nothing, svg, type SVGTemplateResult, type TemplateResult } from 'lit'
import { customElement, property } from 'lit/decorators.js'
import { US_UNITS } from '../../../core/display.ts'
import { fromMph } from '../../../core/units.ts'
import { KM_PER_MILE, toward, type Offset } from '../../../core/weather/geometry.ts'
import type { ForecastView, Neighbour, Storm } from '../../../core/weather/view.ts'
import { distanceUnit } from '../../../core/weather/words.ts'

/** The outer ring's radius in the drawing. */
const EDGE = 100
/** In the viewer's unit of distance. */
const RANGES = [8, 16, 30, 60, 100, 160]
const TRACK_HOURS = 0.5

const points = (line: Offset[], scale: number): string =>
  line.map(([east, north]) => `${(east * scale).toFixed(1)},${(-north * scale).toFixed(1)}`).join(' ')

/** The site from above, north up, with the weather around it. It only draws. `small` leaves out the lesser words. */
@customElement('hwap-plan-view')
export class PlanView extends LitElement {
  @property({ attribute: false }) forecast!: ForecastView
  @property({ attribute: false }) units = US_UNITS
  /** Where the wind at the site is from. */
  @property({ attribute: false }) windDeg: number | null = null
  @property({ type: Boolean, reflect: true }) small = false

  static override styles = css`
    :host {
      display: block;
    }
    svg {
      display: block;
      width: 100%;
      height: 100%;
      fill: none;
      font: 600 10px var(--display);
      stroke-linecap: round;
      stroke-linejoin: round;
    }
    :host([small]) svg {
      font-size: 24px;
    }
    svg * {
      vector-effect: non-scaling-stroke;
    }
    text {
      fill: var(--muted);
      stroke: var(--well);
      stroke-width: 3px;
      paint-order: stroke;
      text-anchor: middle;
      dominant-baseline: central;
    }
    .ring {
      stroke: var(--muted);
      stroke-opacity: 0.45;
    }
    .area {
      fill: var(--tone);
      fill-opacity: 0.22;
      stroke: var(--tone);
    }
    .storm {
      stroke: var(--danger-ink);
      stroke-width: 6px;
    }
    .track {
      stroke: var(--danger-ink);
      stroke-width: 1.5px;
    }
    .limit {
      stroke: var(--unknown);
      stroke-dasharray: 2 4;
    }
    .strike {
      stroke: var(--unknown);
      stroke-width: 2px;
    }
    .wind {
      stroke: var(--ink);
      stroke-width: 2px;
    }
    .ink {
      fill: var(--ink);
    }
    .gust {
      fill: var(--ink);
      font-size: 1.3em;
    }
  `

  /** Far enough for what matters most: a storm that is due, or else the nearest; the neighbours; the lightning. */
  private range(): number {
    const { storms, neighbours, lightning } = this.forecast
    const distances = [storms[0], ...neighbours, lightning?.latest].map((each) => each?.distanceKm ?? 0)
    const reachKm = Math.max(...distances, lightning?.adviseKm ?? 0, lightning?.holdKm ?? 0)
    return RANGES.find((range) => range * distanceUnit(this.units).km >= 1.1 * reachKm) ?? Math.max(...RANGES)
  }

  override render(): TemplateResult {
    const { areas, storms, neighbours, lightning } = this.forecast
    const [range, unit] = [this.range(), distanceUnit(this.units)]
    const scale = EDGE / (range * unit.km)
    const circle = (kind: string, km?: number | null): unknown =>
      km === null || km === undefined ? nothing : svg`<circle class=${kind} r=${km * scale} />`
    const rings = this.small ? [1] : [0.5, 1]
    return html`<svg
      viewBox="-102 -102 204 204"
      role="img"
      aria-label="The weather within ${range} ${unit.name}, from above"
    >
      <clipPath id="edge"><circle r=${EDGE} /></clipPath>
      <circle r=${EDGE} fill="var(--well)" />
      <circle class="ring" r=${EDGE} />
      <circle class="ring" r=${EDGE / 2} />
      <g clip-path="url(#edge)">
        ${areas.map(
          ({ ring, severe }) =>
            svg`<polygon class="area" style="--tone: var(--${severe ? 'evacuate' : 'standby'})" points=${points(ring, scale)} />`,
        )}
        ${circle('limit', lightning?.adviseKm)} ${circle('limit', lightning?.holdKm)}
        ${circle('strike', lightning?.latest?.distanceKm)} ${storms.map((storm) => this.storm(storm, scale))}
      </g>
      <text y=${this.small ? -84 : -92}>N</text>
      ${rings.map((share) => svg`<text y=${share * EDGE - (this.small ? 22 : 8)}>${share * range} ${unit.name}</text>`)}
      ${neighbours.map((neighbour) => this.neighbour(neighbour, scale))}
      ${
        this.windDeg === null
          ? nothing
          : svg`<path class="wind" transform="rotate(${this.windDeg})" d="M0-30V-9m-5-7 5 7 5-7" />`
      }
      <circle class="ink" r=${this.small ? 6 : 3.5} />
    </svg>`
  }

  /** Each of its points has an arrow to where it will be in half an hour, or as far as there is room for. */
  private storm({ line, towardDeg, speedMph }: Storm, scale: number): SVGTemplateResult {
    const length = Math.min(speedMph * KM_PER_MILE * TRACK_HOURS * scale, 0.35 * EDGE)
    return svg`${line.map(
      (at) => svg`<path class="track" transform="translate(${points([at], scale)}) rotate(${towardDeg})"
        d="M0 0V${-length}m-3 5 3-5 3 5" />`,
    )}<polyline class="storm" points=${points([...line, ...line.slice(-1)], scale)} />`
  }

  private neighbour({ name, distanceKm, bearingDeg, gustMph }: Neighbour, scale: number): unknown {
    if (distanceKm === null || bearingDeg === null) return nothing
    const at = toward(bearingDeg, Math.min(distanceKm, (0.9 * EDGE) / scale))
    return svg`<g transform="translate(${points([at], scale)})">
      <text class="gust">${gustMph === null ? '?' : Math.round(fromMph(gustMph, this.units.speed))}</text>
      ${this.small ? nothing : svg`<text y="10" font-size="7">${name.slice(0, 14)}</text>`}
    </g>`
  }
}
