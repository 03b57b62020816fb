import { css, html, nothing, type TemplateResult } from 'lit'
import { customElement, property } from 'lit/decorators.js'
import { clockText, durationText, factorText, gustFigure, heightText } from '../../core/display.ts'
import { shared, TABLET } from '../styles.ts'
import './hwap-cautions.ts'
import './hwap-sensors.ts'
import { StructurePart } from './watched.ts'
import { ratingText } from '../../core/orders.ts'
import { meanPeriodOf } from '../../core/plan.ts'
import { BLANK, direction } from './wind-words.ts'

/** The bar's length, in required factors. */
const BAR_SPAN = 2

/** The gust now, the highest of late, and the mean and the factor of safety where a structure has them. */
@customElement('hwap-figures')
export class Figures extends StructurePart {
  @property({ attribute: false }) holdMs = 0

  static override styles = [
    shared,
    css`
      :host {
        display: grid;
        grid-template-columns: 1fr 1fr;
        gap: var(--gap);
      }
      .card {
        position: relative;
        padding: 0.45rem 0.75rem;
      }
      .card:nth-of-type(3):last-of-type {
        grid-column: 1 / -1;
      }
      .value {
        display: flex;
        align-items: baseline;
        gap: 0.4rem;
        white-space: nowrap;
      }
      .figure {
        font-size: 2.5rem;
        line-height: 1.05;
      }
      .unit,
      .note {
        color: var(--muted);
        font: 600 1rem / 1.2 var(--display);
      }
      .unit {
        font-size: 1.25rem;
      }
      .note .icon {
        color: var(--ink);
      }
      .short .figure,
      .short .verdict {
        color: var(--danger-ink);
      }
      .meter {
        flex: 1;
        align-self: center;
        min-width: 2rem;
        height: 2.4rem;
        margin-left: 0.4rem;
        overflow: visible;
        font: 600 0.95rem var(--display);
        fill: var(--muted);
      }
      .short .level {
        fill: var(--danger-ink);
      }
      @media ${TABLET} {
        :host {
          grid-template-columns: 1fr 1.25fr;
          grid-auto-flow: column;
          grid-auto-columns: 1.35fr;
        }
        .card:nth-of-type(3):last-of-type {
          grid-column: auto;
        }
        .figure {
          font-size: 3.4rem;
          line-height: 0.95;
        }
      }
    `,
  ]

  override render(): TemplateResult {
    const { state, structure, units, timeZone } = this.watched
    const periodMs = meanPeriodOf(structure.plan)
    const scaled = state.sensors.some(({ heightScale }) => heightScale > 1)
    const speed = (mph: number | null): TemplateResult =>
      html`<p class="value">
        <span class="figure">${mph === null ? BLANK : gustFigure(mph, units)}</span>
        <span class="unit">${units.speed}</span>
      </p>`
    return html`<section class="card" aria-label="Gust now">
        <h2 class="label">Gust now${scaled ? ', scaled up' : ''}</h2>
        ${speed(state.gustMph)}
        <p class="note">${this.direction()}</p>
        <hwap-sensors .watched=${this.watched}></hwap-sensors>
      </section>
      <section class="card" aria-label="Highest gust">
        <h2 class="label">Highest in ${durationText(this.holdMs)}</h2>
        ${speed(state.peakGustMph)}
        <p class="note">${state.peakAtMs === null ? '' : `At ${clockText(state.peakAtMs, timeZone)}`}</p>
        <p class="note">${this.system()}</p>
      </section>
      ${
        periodMs === null
          ? nothing
          : html`<section class="card" aria-label="Mean">
              <h2 class="label">Mean, ${durationText(periodMs)}</h2>
              ${speed(state.meanMph)}
              <p class="note">${state.live && state.meanMph === null ? 'After its first minute' : ''}</p>
            </section>`
      }
      ${structure.kind === 'table' ? nothing : this.factor()}`
  }

  private direction(): unknown {
    const { directionDeg, live } = this.watched.state
    if (directionDeg !== null) return direction(directionDeg)
    return live ? 'No direction given' : 'No reading'
  }

  private system(): string {
    const { state, structure, units, workStopped } = this.watched
    const limitMph = structure.plan.lowerSystemUnderMph
    if (limitMph === null || state.mayLowerSystem === null || state.stage === 'keep-clear' || workStopped)
      return ''
    const limit = ratingText(structure.plan, limitMph, units)
    if (!state.mayLowerSystem) return `Dismantle only under ${limit}`
    return (state.expectedGustMph ?? 0) < limitMph
      ? `Under ${limit}: may dismantle`
      : `Under ${limit}, more expected`
  }

  private factor(): TemplateResult {
    const { state, structure, units } = this.watched
    const { factorOfSafety: factor, requiredFactor: required, factorOnceLowered: lowered } = state
    // An old calm peak would show a margin that nobody knows to be there.
    const known = factor !== null && required !== null && (state.live || factor < required)
    const limit = Number.isInteger(required) ? required?.toFixed(1) : required
    const short = known && factor < required
    const heightFt = state.confirmedHeightFt ?? structure.plan.heights[0]?.heightFt
    const where = state.screenOff
      ? ', screen off'
      : heightFt === undefined
        ? ''
        : ` at ${heightText(heightFt, units)}`
    const gains = known && lowered !== null && lowered !== factor && state.stage !== 'keep-clear'
    return html`<section class="card factor ${short ? 'short' : ''}" aria-label="Factor of safety">
      <h2 class="label">Factor of safety${where}</h2>
      <p class="value">
        <span class="figure">${known ? factorText(factor).replace('over ', '>') : BLANK}</span>
        ${
          known
            ? html`<svg class="meter" aria-hidden="true">
                <rect y="20%" width="100%" height="30%" rx="3" fill="var(--line)"></rect>
                <rect
                  class="level"
                  y="20%"
                  width="${Math.min(1, factor / required / BAR_SPAN) * 100}%"
                  height="30%"
                  rx="3"
                ></rect>
                <line x1="50%" x2="50%" y1="4%" y2="64%" stroke="var(--ink)" stroke-width="3"></line>
                <text x="50%" y="100%" text-anchor="middle">${limit}</text>
              </svg>`
            : nothing
        }
      </p>
      <p class="note verdict">
        ${
          known
            ? html`${short ? 'Under' : 'Meets'} ${limit} for ${state.governingCheck}`
            : state.live
              ? 'Not worked out: follow the plan'
              : 'Not known without wind data'
        }
      </p>
      <p class="note">
        ${gains ? `${factorText(lowered)} once lowered to ${heightText(state.requiredHeightFt ?? 0, units)}` : ''}
      </p>
      <hwap-cautions .watched=${this.watched}></hwap-cautions>
    </section>`
  }
}
