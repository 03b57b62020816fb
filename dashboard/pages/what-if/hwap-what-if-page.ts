import { css, html, nothing, type PropertyValues, type TemplateResult } from 'lit'
import { customElement, state } from 'lit/decorators.js'
import { heightText } from '../../../core/display.ts'
import type { Structure } from '../../../core/structures/index.ts'
import { isScreen, USUAL_GUST_FACTOR, type Position } from '../../../core/structures/types.ts'
import { fromMph, KG_PER_LB, MAX_POSSIBLE_MPH, toMph } from '../../../core/units.ts'
import { TABLET } from '../../styles.ts'
import { PagePart, structureOf, structurePicker } from '../page.ts'
import { pageStyles } from '../styles.ts'
import { readDial, renderDial, type Dial } from './dial.ts'
import { briefOutcome, outcome } from './outcome.ts'
import { speedFigure } from '../../../core/limit.ts'
import { lastLimitMph, meanPeriodOf, writtenAs } from '../../../core/plan.ts'

const MOST_BALLAST = 200_000

/** What has been changed from the structure as its file has it. */
interface Supposed {
  gust?: string
  mean?: string
  ballast?: string
  position?: Position
}

/** The monitor's own calculation, on figures that someone supposes. It reads nothing live and sends nothing. */
@customElement('hwap-what-if-page')
export class WhatIfPage extends PagePart {
  @state() private structureId: string | null = null
  @state() private supposed: Supposed = {}

  static override styles = [
    pageStyles,
    css`
      /* A drawing office's blue, which nothing live ever uses. */
      :host {
        overflow: clip;
        border: 3px dashed #3d7fd6;
        border-radius: var(--radius);
        background: repeating-linear-gradient(-45deg, #3d7fd640 0 0.5rem, #3d7fd618 0.5rem 1rem);
        --drawing-screen: #3d7fd6;
        --drawing-mark: var(--ink);
      }
      .banner {
        padding: 0.5rem 0.9rem;
        background: #17509e;
        color: #fff;
        font: 600 1.3rem / 1.2 var(--display);
      }
      .columns {
        padding: var(--gap);
      }
      .dial {
        display: grid;
        grid-template-columns: 1fr 3.5rem 6rem 3.5rem;
        align-items: center;
        gap: 0.4rem;
      }
      .dial input[type='number'] {
        font: 600 1.4rem var(--display);
        text-align: center;
        appearance: textfield;
      }
      ::-webkit-inner-spin-button {
        display: none;
      }
      .buttons {
        gap: 0.3rem;
      }
      .brief {
        font: 600 1.15rem var(--display);
      }
      @media ${TABLET} {
        .brief {
          display: none;
        }
      }
      .name {
        display: inline-block;
      }
      .name::first-letter {
        text-transform: uppercase;
      }
      .margin {
        text-align: right;
      }
      .drawing svg {
        display: block;
        width: 100%;
        max-height: 19rem;
      }
    `,
  ]

  override shouldUpdate(changed: PropertyValues): boolean {
    const before = changed.get('context') as this['context'] | undefined
    if (!before) return true
    const { site, units } = this.context
    // A figure typed in one unit must not be read in another.
    if (before.units !== units || before.site !== site) this.supposed = {}
    return changed.size > 1
  }

  private suppose(change: Supposed): void {
    this.supposed = { ...this.supposed, ...change }
  }

  private gustDial({ plan }: Structure): Dial {
    const { units } = this.context
    return {
      label: 'Gust',
      unit: units.speed,
      // It opens on a strong wind, so that no glance at it can take away a calm.
      text:
        this.supposed.gust ??
        speedFigure(
          writtenAs(plan, plan.heights[0]?.ratedGustMph ?? plan.evacuateOverMph ?? lastLimitMph(plan)),
          units,
        ),
      step: units.speed === 'm/s' ? 0.5 : 1,
      sliderMax: Math.ceil(fromMph(Math.min(MAX_POSSIBLE_MPH, 1.5 * lastLimitMph(plan)), units.speed)),
      max: Math.floor(fromMph(MAX_POSSIBLE_MPH, units.speed)),
      change: (gust) => this.suppose({ gust }),
    }
  }

  private ballastDial({ kind, ballastLb }: Structure & { ballastLb: number }, perLb: number): Dial {
    const own = Math.round(ballastLb * perLb)
    return {
      label: kind === 'ballasted' ? 'Total weight' : 'Ballast',
      unit: perLb === 1 ? 'lb' : 'kg',
      text: this.supposed.ballast ?? String(own),
      step: perLb === 1 ? 100 : 50,
      sliderMax: Math.max(Math.round(10_000 * perLb), 3 * own),
      max: MOST_BALLAST,
      change: (ballast) => this.suppose({ ballast }),
    }
  }

  override render(): unknown {
    const { site, units } = this.context
    const { id = '', structure } = structureOf(site, this.structureId) ?? {}
    if (!structure) return nothing
    const perLb = units.length === 'm' ? KG_PER_LB : 1
    const gustDial = this.gustDial(structure)
    const ballastDial = 'ballastLb' in structure ? this.ballastDial(structure, perLb) : null
    const gust = readDial(gustDial)
    const meanDial = meanPeriodOf(structure.plan) !== null && {
      ...gustDial,
      label: 'Mean',
      text: this.supposed.mean ?? String(Math.round((gust ?? 0) / USUAL_GUST_FACTOR)),
      change: (mean: string) => this.suppose({ mean }),
    }
    const mean = meanDial ? readDial(meanDial) : 0
    // Left alone, the ballast is the file's own and not a rounded conversion of it.
    const ballast = ballastDial && this.supposed.ballast !== undefined ? readDial(ballastDial) : undefined
    const position = this.supposed.position ?? structure.plan.heights[0]?.heightFt ?? 'none'
    const situation =
      gust === null || mean === null || ballast === null
        ? null
        : {
            gustMph: toMph(gust, units.speed),
            meanMph: toMph(mean, units.speed),
            position,
            ballastLb: ballast && ballast / perLb,
          }
    const choose = (chosen: string): void => {
      this.structureId = chosen
      this.supposed = { gust: this.supposed.gust }
    }
    return html`<p class="banner">NOT LIVE. A calculation on figures that you choose, not the wind now.</p>
      <div class="columns">
        <section class="card stack" aria-label="Suppose">
          ${structurePicker(site, id, choose)}
          <h2 class="label">Suppose, for ${structure.name}</h2>
          <p class="brief one-line">${situation ? briefOutcome(structure, situation, units) : '–'}</p>
          ${renderDial(gustDial)} ${meanDial ? renderDial(meanDial) : nothing}
          ${this.heights(structure, position)}
          ${
            ballastDial &&
            html`${renderDial(ballastDial)}
              <p class="muted">
                Ballast changes the factors here. It does not change the plan: only the engineer can.
              </p>`
          }
          <button @click=${() => (this.supposed = {})}>Start again</button>
        </section>
        <section class="card stack" aria-label="What would follow">
          ${
            situation
              ? outcome(structure, situation, units)
              : html`<p class="muted">Nothing is worked out until every figure is in range.</p>`
          }
        </section>
      </div>`
  }

  private heights(structure: Structure, chosen: Position): unknown {
    const { plan } = structure
    const label = isScreen(structure) ? 'Screen height' : 'Height'
    if (plan.heights.length === 0) return nothing
    const button = (position: Position): TemplateResult =>
      html`<button aria-pressed=${position === chosen} @click=${() => this.suppose({ position })}>
        ${position === 'none' ? 'Off' : heightText(position, this.context.units)}
      </button>`
    return html`<h3>${label}</h3>
      <div class="buttons" role="group" aria-label=${label}>
        ${plan.heights.map(({ heightFt }) => button(heightFt))} ${button('none')}
      </div>`
  }
}
