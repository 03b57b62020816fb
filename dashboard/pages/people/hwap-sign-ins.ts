import { html, nothing, type PropertyValues, type TemplateResult } from 'lit'
import { customElement, property } from 'lit/decorators.js'
import type { Role, SignIn } from '../../../core/view.ts'
import { requireSignIn } from '../../actions.ts'
import { AskingPart } from '../asking.ts'
import { Fetched } from '../fetched.ts'
import { card } from '../page.ts'
import { pageStyles } from '../styles.ts'
import { qrCode, qrStyles } from './qr-code.ts'

interface SignInList {
  signIns: SignIn[]
  links: Record<Role, string>
  /** Images, as data: URLs. */
  qr: Record<Role, string>
}

const ROLES = {
  crew: { name: 'Crew', may: 'acknowledge alerts, confirm heights, record checks and call holds' },
  responsible: { name: 'Responsible person', may: 'do everything, the all-clear included' },
}

@customElement('hwap-sign-ins')
export class SignIns extends AskingPart {
  /** A link is a key, so it is on screen only when asked for. */
  @property({ attribute: false }) shown: Role | null = null
  /** The server's address, where the page knows that it may change. */
  @property({ attribute: false }) url = ''

  private readonly list = new Fetched(this, async () =>
    this.context.person?.role === 'responsible' ? this.context.api.get<SignInList>('/api/sign-ins') : null,
  )

  static override styles = [pageStyles, qrStyles]

  override willUpdate(changed: PropertyValues): void {
    if (this.hasUpdated && changed.has('url')) this.list.reload()
  }

  protected override answered(): void {
    this.list.reload()
  }

  override render(): TemplateResult {
    const { person } = this.context
    const { value, problem } = this.list
    if (person?.role !== 'responsible')
      return card(
        'Signed in',
        html`<p>Only the responsible person can see who is signed in, and the sign-in links.</p>
          ${person ? nothing : html`<button @click=${() => requireSignIn(this)}>Sign in</button>`}`,
      )
    if (!value)
      return card('Signed in', html`<p class=${problem ? 'problem' : 'muted'}>${problem ?? 'Loading…'}</p>`)
    return html`<div class="stack">
        ${card('Sign-in links', this.links(value))}
        ${card(
          'Signed in',
          html`<ul class="list">
            ${value.signIns.map((each) => this.signIn(each))}
          </ul>`,
        )}
      </div>
      ${this.questionSheet()}`
  }

  private links({ links, qr }: SignInList): TemplateResult {
    const { shown } = this
    const button = (role: Role): TemplateResult =>
      html`<button aria-pressed=${role === shown} @click=${() => (this.shown = role === shown ? null : role)}>
        ${ROLES[role].name}
      </button>`
    return html`<div class="buttons">${button('crew')} ${button('responsible')}</div>
      ${
        shown
          ? html`<p>Whoever scans this can ${ROLES[shown].may}.</p>
              ${qrCode(qr[shown], links[shown], `sign in as ${ROLES[shown].name.toLowerCase()}`)}`
          : html`<p class="muted">Tap one to show its QR code. The phone must be on the site’s network.</p>`
      }`
  }

  private signIn({ id, name, role, atMs }: SignIn): TemplateResult {
    return html`<li class="item">
      <div>
        <h3>${name}</h3>
        <p class="muted">${ROLES[role].name}, since ${this.when(atMs)}</p>
      </div>
      ${this.askButton('Revoke', {
        heading: `Revoke ${name}?`,
        text: `${name} is signed out at once. ${role === 'crew' ? 'The crew link is' : 'Both links are'} replaced, so any printed copy stops working. Everyone else stays signed in.`,
        confirm: 'Revoke the sign-in',
        danger: true,
        path: `/api/sign-ins/${encodeURIComponent(id)}/revoke`,
      })}
    </li>`
  }
}
