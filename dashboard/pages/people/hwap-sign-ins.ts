import { css, html, nothing, type TemplateResult } from 'lit'
import { customElement, state } from 'lit/decorators.js'
import type { Role } from '../../../core/view.ts'
import { requireSignIn } from '../../actions.ts'
import { AskingPart } from '../asking.ts'
import { Fetched } from '../fetched.ts'
import { card } from '../page.ts'
import { pageStyles } from '../styles.ts'

interface SignInList {
  signIns: { id: string; name: string; role: Role; atMs: number }[]
  links: Record<Role, string>
  /** Images, as data: URLs. */
  qr: Record<Role, string>
  pairings: { name: string; paired: boolean; link: string; qr: string }[]
}

const ROLES = {
  crew: { name: 'Crew', may: 'acknowledge alerts, confirm heights, record checks and call holds' },
  responsible: { name: 'Responsible person', may: 'do everything, the all-clear included' },
}

@customElement('hwap-sign-ins')
export class SignIns extends AskingPart {
  /** A link is a key, so it is on screen only when asked for. */
  @state() private shown: Role | null = null

  private readonly list = new Fetched(this, async () =>
    this.context.person?.role === 'responsible' ? this.context.api.get<SignInList>('/api/sign-ins') : null,
  )

  static override styles = [
    pageStyles,
    css`
      img {
        justify-self: center;
        width: min(15rem, 100%);
        image-rendering: pixelated;
      }
      .link {
        padding: 0.5rem;
        border-radius: 0.5rem;
        background: var(--well);
        -webkit-user-select: all;
        user-select: all;
      }
    `,
  ]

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
        ${value.pairings.length > 0 ? card('Telegram', html`${value.pairings.map((each) => this.pairing(each))}`) : nothing}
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
              <img src=${qr[shown]} alt="QR code to sign in as ${ROLES[shown].name.toLowerCase()}" />
              <p class="link">${links[shown]}</p>`
          : html`<p class="muted">Tap one to show its QR code. The phone must be on the site’s network.</p>`
      }`
  }

  private pairing({ name, paired, link, qr }: SignInList['pairings'][number]): TemplateResult {
    return html`<details>
      <summary><b>${name}</b>: ${paired ? 'paired' : 'not paired yet'}</summary>
      <p>Whoever opens this and presses Start gets these alerts, and answers in that name.</p>
      <img src=${qr} alt="QR code to pair ${name}" />
      <p class="link">${link}</p>
    </details>`
  }

  private signIn({ id, name, role, atMs }: SignInList['signIns'][number]): TemplateResult {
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
