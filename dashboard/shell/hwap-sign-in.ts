import { html, LitElement, nothing, type TemplateResult } from 'lit'
import { customElement, property } from 'lit/decorators.js'
import { onSubmit } from '../form.ts'
import { shared } from '../styles.ts'

export class SignInEvent extends Event {
  constructor(
    readonly name: string,
    readonly key: string,
  ) {
    super('hwap-sign-in')
  }
}

@customElement('hwap-sign-in')
export class SignIn extends LitElement {
  @property({ attribute: false }) key: string | null = null
  @property({ attribute: false }) problem: string | null = null

  static override styles = shared

  override firstUpdated(): void {
    this.renderRoot.querySelector('input')?.focus()
  }

  override render(): TemplateResult {
    return html`<form class="stack" @submit=${onSubmit((fields) => this.submit(fields))}>
      <p class="muted">Whatever you confirm or acknowledge is recorded under your name.</p>
      <label class="field">
        Your name <input name="name" required maxlength="60" pattern=".*\\S.*" autocomplete="name" />
      </label>
      ${
        this.key
          ? nothing
          : html`<label class="field">
                Sign-in link or key
                <input name="key" required autocomplete="off" autocapitalize="off" spellcheck="false" />
              </label>
              <p class="muted">Or scan the QR code that the server printed when it started.</p>`
      }
      <p class="problem" role="alert" ?hidden=${!this.problem}>${this.problem}</p>
      <button class="primary">Sign in</button>
    </form>`
  }

  private submit({ name = '', key = '' }: Record<string, string>): void {
    this.dispatchEvent(new SignInEvent(name, this.key ?? key.replace(/^.*#key=/, '')))
  }
}
