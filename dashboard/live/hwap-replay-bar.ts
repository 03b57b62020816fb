import { css, html, LitElement, type TemplateResult } from 'lit'
import { customElement, property, state } from 'lit/decorators.js'
import { live } from 'lit/directives/live.js'
import { localText } from '../../core/display.ts'
import type { ReplayView } from '../../core/view.ts'
import { act } from '../actions.ts'
import { icon } from '../icons.ts'
import { shared } from '../styles.ts'

const SPEEDS = [1, 5, 10, 30, 60, 300, 1000]

@customElement('hwap-replay-bar')
export class ReplayBar extends LitElement {
  @property({ attribute: false }) replay!: ReplayView
  @property({ attribute: false }) timeMs = 0
  @property() timeZone = 'UTC'
  /** Where the slider is while a finger holds it. */
  @state() private heldMs: number | null = null

  static override styles = [
    shared,
    css`
      .card {
        padding: 0.3rem;
      }
      input {
        flex: 1 1 8rem;
        height: 2.5rem;
        margin: 0;
      }
      .figure {
        font-size: 1.1rem;
      }
    `,
  ]

  override render(): TemplateResult {
    const { fromMs, toMs, playing, speed, peakAtMs, hasClock } = this.replay
    const atMs = this.heldMs ?? this.timeMs
    const value = ({ target }: Event): number => Number((target as HTMLInputElement).value)
    return html`<section class="card row" aria-label="Replay">
      <button
        class="primary"
        aria-label=${playing ? 'Pause' : 'Play'}
        @click=${() => this.control({ playing: !playing })}
      >
        ${icon(playing ? 'hold' : 'play')}
      </button>
      <input
        type="range"
        aria-label="Position"
        min=${fromMs}
        max=${toMs}
        .value=${live(String(Math.round(atMs)))}
        @input=${(event: Event) => (this.heldMs = value(event))}
        @change=${(event: Event) => this.control({ seekMs: value(event) })}
      />
      <span class="figure">${localText(atMs, this.timeZone).slice(hasClock ? 0 : 11)}</span>
      <select aria-label="Speed" @change=${(event: Event) => this.control({ speed: value(event) })}>
        ${[...new Set([...SPEEDS, speed])]
          .sort((a, b) => a - b)
          .map((each) => html`<option value=${each} .selected=${each === speed}>${each}×</option>`)}
      </select>
      <button @click=${() => this.control({ seekMs: peakAtMs, playing: false })}>Jump to peak</button>
    </section>`
  }

  private async control(change: { playing?: boolean; speed?: number; seekMs?: number }): Promise<void> {
    await act(this, '/api/replay/control', change)
    this.heldMs = null
  }
}
