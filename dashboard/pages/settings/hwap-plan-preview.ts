import { css, html, LitElement, type TemplateResult } from 'lit'
import { customElement, property, state } from 'lit/decorators.js'

/** The width of a sheet of paper, with its margins. */
const PAPER_PX = 830

/** The plan as it will be posted, shrunk to fit. */
@customElement('hwap-plan-preview')
export class PlanPreview extends LitElement {
  @property({ attribute: false }) page = ''
  @state() private scale = 1
  @state() private heightPx = 1100

  private readonly sizes = new ResizeObserver(() => (this.scale = Math.min(1, this.clientWidth / PAPER_PX)))

  static override styles = css`
    :host {
      display: block;
      overflow: hidden;
    }
    iframe {
      width: ${PAPER_PX}px;
      border: 0;
      background: #fff;
      transform-origin: 0 0;
    }
  `

  override connectedCallback(): void {
    super.connectedCallback()
    this.sizes.observe(this)
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback()
    this.sizes.disconnect()
  }

  override render(): TemplateResult {
    const { scale, heightPx } = this
    return html`<div style="height: ${heightPx * scale}px">
      <iframe
        title="The plan as it will be posted"
        sandbox="allow-same-origin"
        style="height: ${heightPx}px; transform: scale(${scale})"
        .srcdoc=${this.page}
        @load=${({ target }: Event) => (this.heightPx = (target as HTMLIFrameElement).contentDocument?.documentElement.scrollHeight ?? heightPx)}
      ></iframe>
    </div>`
  }
}
