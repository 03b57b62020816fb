import { css, html, nothing, type PropertyValues, type TemplateResult } from 'lit'
import { customElement, property, state } from 'lit/decorators.js'
import type { RecipientView, SubscriptionView } from '../../../core/settings-view.ts'
import { act } from '../../actions.ts'
import { icon } from '../../icons.ts'
import { Fetched } from '../fetched.ts'
import { card, PagePart } from '../page.ts'
import { pageStyles } from '../styles.ts'
import { qrCode, qrStyles } from './qr-code.ts'

export const FROM_STAGES = {
  standby: 'Everything, from standby',
  lower: 'Work for the crew, and worse',
  evacuate: 'Evacuations',
  'keep-clear': 'Only keep-clear',
}

const HOW: Record<string, string> = {
  Android: 'Install the ntfy app, then scan this with the camera.',
  'iPhone or browser':
    'Install the ntfy app, tap + and enter the topic below. The code opens it in a browser, to copy from.',
  Telegram: 'Scan this, and press Start in Telegram.',
}

export class ChangeEvent extends Event {
  constructor(readonly name: string) {
    super('hwap-change')
  }
}

/** Everyone who is told, with the health of each way to them. */
@customElement('hwap-recipients')
export class Recipients extends PagePart {
  @property({ type: Boolean }) editable = false
  /** Changes when the list has. */
  @property({ attribute: false }) revision = ''
  /** Somebody who has just been added, whose code is shown at once. */
  @property({ attribute: false }) added: string | null = null
  /** A code is a key, so it is on screen only when asked for. */
  @state() private shown: { name: string; app?: string } | null = null
  private drill: unknown

  private readonly list = new Fetched(this, () => this.context.api.get<RecipientView[]>('/api/recipients'))
  private readonly codes = new Fetched(
    this,
    async () =>
      this.context.person?.role === 'responsible'
        ? this.context.api.get<SubscriptionView[]>('/api/recipients/subscriptions')
        : null,
    // A Telegram link works once.
    () => this.shown !== null,
  )

  static override styles = [
    pageStyles,
    qrStyles,
    css`
      .code {
        flex: 1 1 100%;
      }
      slot {
        display: grid;
        gap: var(--gap);
      }
    `,
  ]

  override willUpdate(changed: PropertyValues): void {
    const { drill } = this.context.view
    if (changed.has('added') && this.added) this.shown = { name: this.added }
    if (this.hasUpdated && (changed.has('revision') || drill !== this.drill)) this.list.reload()
    if (this.hasUpdated && changed.has('revision')) this.codes.reload()
    this.drill = drill
  }

  override render(): TemplateResult {
    const { value, problem } = this.list
    const empty = value ? 'Nobody is told, unless they are at a tablet.' : (problem ?? 'Loading…')
    const list = value?.length
      ? html`<ul class="list">
          ${value.map((each) => this.item(each))}
        </ul>`
      : html`<p class=${value ? 'warning' : 'muted'}>${empty}</p>`
    return card(
      'Who is told',
      html`${list}<slot></slot>`,
      (value?.length ?? 0) > 1 ? 'In the order that they are called' : '',
    )
  }

  private item({ name, role, fromStage, structureIds, channels }: RecipientView): TemplateResult {
    const { site, view } = this.context
    const about = structureIds?.map(
      (id) => site.structures.find((each) => each.id === id)?.structure.name ?? id,
    )
    const codes = this.codes.value?.filter((each) => each.name === name) ?? []
    const isShown = this.shown?.name === name
    const test = view.drill?.recipients.find((each) => each.name === name && each.canAnswer)
    return html`<li class="item" aria-label=${name}>
      <div>
        <h3>${name}${role ? `, ${role}` : ''}</h3>
        <p class="muted">
          ${FROM_STAGES[fromStage === 'normal' ? 'standby' : fromStage]}${about ? `, for ${about.join(' and ')}` : ''}
        </p>
        ${channels.map((channel) => this.health(channel))}
      </div>
      ${
        test &&
        html`<span class="tag" role="status" data-tone=${test.answeredAtMs === null ? 'standby' : 'normal'}>
          ${test.answeredAtMs === null ? 'Test not answered yet' : html`${icon('done')} Answered at ${this.when(test.answeredAtMs)}`}
        </span>`
      }
      <div class="buttons">
        ${codes.length > 0 ? html`<button aria-pressed=${isShown} @click=${() => this.show(isShown ? null : name)}>QR code</button>` : nothing}
        ${channels.some(({ machine }) => !machine) ? html`<button @click=${() => act(this, '/api/recipients/test', { name })}>Send a test</button>` : nothing}
        ${this.editable ? html`<button @click=${() => this.dispatchEvent(new ChangeEvent(name))}>Change</button>` : nothing}
      </div>
      ${isShown ? this.code(codes) : nothing}
    </li>`
  }

  private show(name: string | null): void {
    this.shown = name === null ? null : { name }
    if (this.shown) this.codes.reload()
  }

  private health({
    channel,
    failing,
    problem,
    acceptedAtMs,
  }: RecipientView['channels'][number]): TemplateResult {
    if (problem)
      return html`<p class=${failing ? 'problem' : 'warning'}>
        ${channel}: ${failing ? 'failing, ' : ''}${problem}
      </p>`
    return html`<p>
      ${channel}:
      ${acceptedAtMs === null ? 'not tried yet' : `last took a message at ${this.when(acceptedAtMs)}`}
    </p>`
  }

  private code(codes: SubscriptionView[]): unknown {
    const code = codes.find(({ app }) => app === this.shown?.app) ?? codes[0]
    if (!code) return nothing
    const { name, app, qr, link, topic, paired } = code
    const choice = (each: SubscriptionView): TemplateResult =>
      html`<button aria-pressed=${each === code} @click=${() => (this.shown = each)}>${each.app}</button>`
    return html`<div class="code stack">
      ${codes.length > 1 ? html`<div class="buttons">${codes.map(choice)}</div>` : nothing}
      <p>
        ${paired ? `Paired. To move to another Telegram account: ${HOW[app]}` : HOW[app]} Whoever has it gets
        these alerts, and answers as ${name}.
      </p>
      ${qrCode(qr, link, `subscribe ${name}`)}
      ${topic && app !== 'Android' ? html`<p>Topic: <b class="link">${topic}</b></p>` : nothing}
    </div>`
  }
}
