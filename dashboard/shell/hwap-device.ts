import { css, html, LitElement, nothing, type TemplateResult } from 'lit'
import { customElement, property, state } from 'lit/decorators.js'
import { icon } from '../icons.ts'
import { shared } from '../styles.ts'
import { MAY_SLEEP } from './hwap-menu.ts'

/** Says what would keep this tablet from being heard or seen. Sends `hwap-arm` from within the tap. */
@customElement('hwap-device')
export class Device extends LitElement {
  @property({ attribute: false }) armed = false
  @property({ attribute: false }) awake = false
  @state() private told = false

  static override styles = [
    shared,
    css`
      div {
        display: flex;
        align-items: center;
        gap: var(--gap);
        padding: 0.25rem 0.25rem 0.25rem 0.9rem;
        background: #2b333f;
        color: #fff;
        font: 600 1.15rem / 1.1 var(--display);
      }
      p {
        flex: 1;
        text-align: left;
      }
      button {
        flex: none;
        min-height: 2.3rem;
      }
    `,
  ]

  override render(): TemplateResult | typeof nothing {
    if (!this.armed)
      return html`<div role="status">
        ${icon('muted')}
        <p>Sound is off: alarms will not be heard here.</p>
        <button @click=${() => this.dispatchEvent(new Event('hwap-arm'))}>Turn on and test</button>
      </div>`
    if (this.awake || this.told) return nothing
    return html`<div role="status">
      ${icon('standby')}
      <p>${MAY_SLEEP}</p>
      <button @click=${() => (this.told = true)}>Understood</button>
    </div>`
  }
}
