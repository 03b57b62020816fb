import { css, html, LitElement, type TemplateResult } from 'lit'
import { customElement, property } from 'lit/decorators.js'
import { icon } from '../icons.ts'
import { shared } from '../styles.ts'

/** A panel that rises from the bottom and stops short of the order. Sends `hwap-close`. */
@customElement('hwap-sheet')
export class Sheet extends LitElement {
  @property() heading = ''

  static override styles = [
    shared,
    css`
      :host {
        position: fixed;
        inset: 0;
        z-index: 10;
        color: var(--ink);
        font: 1rem / 1.35 var(--text);
      }
      .scrim {
        height: 100%;
        background: linear-gradient(transparent 25%, #000a 45%);
      }
      section {
        position: absolute;
        inset: auto 0 0;
        display: flex;
        flex-direction: column;
        max-width: 42rem;
        max-height: 66%;
        margin: auto;
        border: 1px solid var(--line);
        border-radius: 1rem 1rem 0 0;
        outline: none !important;
        background: var(--card);
        box-shadow: 0 0 2rem #0005;
      }
      header {
        display: flex;
        align-items: center;
        justify-content: space-between;
        padding: 0.9rem 1.2rem 0.5rem;
      }
      h2 {
        font-size: 1.6rem;
      }
      .body {
        padding: 0.4rem 1.2rem 1.3rem;
        overflow: auto;
        overflow-wrap: anywhere;
      }
    `,
  ]

  override firstUpdated(): void {
    if (!this.matches(':focus-within')) this.renderRoot.querySelector('section')?.focus()
  }

  override render(): TemplateResult {
    return html`<div class="scrim" @click=${this.close}></div>
      <section
        role="dialog"
        aria-label=${this.heading}
        tabindex="-1"
        @keydown=${({ key }: KeyboardEvent) => key === 'Escape' && this.close()}
      >
        <header>
          <h2>${this.heading}</h2>
          <button aria-label="Close" @click=${this.close}>${icon('close')}</button>
        </header>
        <div class="body"><slot></slot></div>
      </section>`
  }

  private close(): void {
    this.dispatchEvent(new Event('hwap-close'))
  }
}

export function sheet(heading: string, close: () => void, content: unknown): TemplateResult {
  return html`<hwap-sheet heading=${heading} @hwap-close=${close}>${content}</hwap-sheet>`
}
