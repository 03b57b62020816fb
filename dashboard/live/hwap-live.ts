import { css, html, LitElement, nothing, type TemplateResult } from 'lit'
import { customElement, property } from 'lit/decorators.js'
import { keyed } from 'lit/directives/keyed.js'
import type { AlertView, SiteView } from '../../core/view.ts'
import type { ActionEvent } from '../actions.ts'
import type { Api } from '../api.ts'
import { icon } from '../icons.ts'
import { shared, TABLET } from '../styles.ts'
import './hwap-alerts.ts'
import './hwap-all-clear.ts'
import './hwap-banner.ts'
import './hwap-overview.ts'
import './hwap-replay-bar.ts'
import './hwap-structure.ts'
import { isEvacuating, isSiteWide, type Standing } from './matters.ts'
import { isSaid, namedMatters, withOnly } from './site-matters.ts'
import { sensorDoubts } from './watched.ts'

/** The live screen of a site or a replay: one structure, or an overview of several under the worst one's order. */
@customElement('hwap-live')
export class Live extends LitElement {
  @property({ attribute: false }) api!: Api
  @property({ attribute: false }) view!: SiteView
  /** Worst first. */
  @property({ attribute: false }) standings: Standing[] = []
  /** Null for the overview. */
  @property({ attribute: false }) shown: Standing | null = null
  @property({ attribute: false }) holdMs = 0
  /** Whether an evacuation elsewhere has the large type. */
  @property({ attribute: false }) subdued = false
  /** What the strip above says of other structures. */
  @property({ attribute: false }) above: Standing[] = []
  /** Changes when the recent wind must be read afresh. */
  @property({ attribute: false }) epoch = 0

  private headline = ''

  static override styles = [
    shared,
    css`
      :host {
        display: flex;
        flex-direction: column;
        gap: var(--gap);
      }
      .site {
        --subject-size: 2rem;
        --least-room: 4.7rem;
      }
      .notes {
        max-height: 2.4em;
        overflow: hidden;
        color: var(--warn-ink);
        font: 600 1.1rem / 1.2 var(--display);
      }
      @media ${TABLET} {
        hwap-banner {
          flex: 0 0 auto;
        }
        hwap-banner:not([subdued]) {
          min-height: 22%;
        }
        hwap-structure,
        hwap-overview {
          flex: 1 1 0;
          min-height: 0;
        }
      }
      @media ${TABLET} and (orientation: landscape) {
        hwap-banner:not([subdued], .site) {
          min-height: 25%;
        }
        hwap-banner.site {
          min-height: 0;
        }
      }
    `,
  ]

  constructor() {
    super()
    // Addressed here, once, so that no tap on a replay can ever reach the real site.
    this.addEventListener('hwap-action', ({ action }: ActionEvent) => {
      if (action) action.source = this.api.source
    })
  }

  override render(): unknown {
    const { view, shown, standings } = this
    const top = shown ?? standings[0]
    if (!top) return nothing
    const { watched } = top
    const inView = shown ? [shown] : standings
    // Beneath the worst, the overview's banner leaves to the tiles all that concerns only a structure's crew.
    const matters = namedMatters(inView, standings.length).filter(
      (matter, index) =>
        shown || index === 0 || isSiteWide(matter) || isEvacuating(matter) || matter.kind === 'no-data',
    )
    // On a phone the tiles are below the fold, and a tap must not answer an order that nobody has seen.
    const seen = shown || matchMedia(TABLET.cssText).matches ? inView : withOnly(inView, matters)
    return html`<hwap-banner
        class=${shown ? '' : 'site'}
        mode=${view.mode}
        .matters=${matters}
        ?subdued=${this.subdued}
      ></hwap-banner>
      <hwap-alerts
        .alerts=${view.alerts}
        .isSaid=${(alert: AlertView) => isSaid([...seen, ...this.above], alert)}
      >
        ${this.notes(shown)}
        ${shown ? nothing : html`<hwap-all-clear slot="beside" .all=${this.inOrder().map((each) => each.watched)}></hwap-all-clear>`}
      </hwap-alerts>
      ${
        shown
          ? keyed(
              `${watched.state.id} ${this.epoch}`,
              html`<hwap-structure
                .watched=${watched}
                .api=${this.api}
                .timeMs=${view.timeMs}
                .holdMs=${this.holdMs}
                .forecast=${view.forecast}
                .mode=${view.mode}
              ></hwap-structure>`,
            )
          : keyed(
              this.epoch,
              html`<hwap-overview
                .standings=${this.inOrder()}
                .view=${view}
                .api=${this.api}
              ></hwap-overview>`,
            )
      }
      ${
        view.replay &&
        html`<hwap-replay-bar
          .replay=${view.replay}
          .timeMs=${view.timeMs}
          timeZone=${watched.timeZone}
        ></hwap-replay-bar>`
      }`
  }

  /** As in the site file. */
  private inOrder(): Standing[] {
    const byId = new Map(this.standings.map((standing) => [standing.watched.state.id, standing]))
    return this.view.structures.flatMap(({ id }) => byId.get(id) ?? [])
  }

  /** A phone may have been scrolled away from the order. */
  override updated(): void {
    const headline = (this.shown ?? this.standings[0])?.matters[0].headline ?? ''
    if (headline !== this.headline && !this.view.replay) scrollTo(0, 0)
    this.headline = headline
  }

  /** With no alert to show, their place goes to what is doubtful about the feed. */
  private notes(shown: Standing | null): TemplateResult {
    const warnings = shown ? sensorDoubts(shown.watched.state) : []
    return warnings.length > 0
      ? html`<p class="notes">${icon('standby')} ${warnings.join(' ')}</p>`
      : html`<p class="label">No alerts</p>`
  }
}
