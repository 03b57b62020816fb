import { html, nothing, type TemplateResult } from 'lit'
import { customElement } from 'lit/decorators.js'
import { card } from '../page.ts'
import { FROM_STAGES, type ChangeEvent } from '../people/hwap-recipients.ts'
import { asNumber, filledIn, isData, partOf, rowsOf, type Data } from './data.ts'
import { choiceField, secretField, someOf, textField, tick } from './fields.ts'
import { Step } from './step.ts'
import { rolesIn } from './structure-fields.ts'

type PersonForm = { before: Data | null; values: Data; place: string }
type AccountsForm = { site: Data; accounts: Data }

/** Each service's keys with their labels. Those that end in `*` are secrets. */
const ACCOUNTS: [service: string, title: string, Record<string, string>][] = [
  [
    'ntfy',
    'ntfy: leave it empty for the free ntfy.sh',
    { url: 'Address of your own ntfy server', 'token*': 'ntfy access token' },
  ],
  [
    'sms',
    'Text messages, through Twilio',
    { account_sid: 'Account SID', 'auth_token*': 'Auth token', from: 'Sent from the number' },
  ],
  ['telegram', 'Telegram', { bot: 'The bot’s user name', 'token*': 'The bot’s token' }],
  [
    'email',
    'Email',
    {
      host: 'Mail server',
      port: 'Port',
      user: 'User',
      'password*': 'Password',
      from: 'Sent from the address',
    },
  ],
]

@customElement('hwap-people-step')
export class PeopleStep extends Step<PersonForm | AccountsForm> {
  protected override readonly list = 'recipients'
  /** Whose QR code is to be shown. */
  private added: string | null = null

  override render(): unknown {
    const { form } = this
    if (form) return this.checkCard() ?? ('accounts' in form ? this.accounts(form) : this.editor(form))
    const { site, revision } = this.settings
    const rows = rowsOf(site, 'recipients')
    const open = (before: Data | null): void => {
      const values = structuredClone(before) ?? { name: '', role: '', channels: { ntfy: { secret: true } } }
      this.form = { before, values, place: String(before ? rows.indexOf(before) : rows.length) }
    }
    const roles = rolesIn(Object.values(this.settings.structures)).filter(
      (who) =>
        !rows.some(({ name, role }) =>
          [name, role].some((each) => String(each).toLowerCase() === who.toLowerCase()),
        ),
    )
    return html`<hwap-recipients
      editable
      .context=${this.context}
      .revision=${revision}
      .added=${this.added}
      @hwap-change=${({ name }: ChangeEvent) => rows.filter((row) => row.name === name).forEach(open)}
    >
      ${roles.length > 0 ? html`<p class="warning">The plans give work to: ${roles.join(', ')}. Nobody has that role yet.</p>` : nothing}
      <div class="buttons">
        <button class=${rows.length > 0 ? '' : 'primary'} @click=${() => open(null)}>Add a person</button>
        <button @click=${() => (this.form = { site, accounts: structuredClone(site) })}>
          Message services
        </button>
      </div>
    </hwap-recipients>`
  }

  private editor(form: PersonForm): TemplateResult {
    const { before, values } = form
    const { site, structures } = this.settings
    const channels = partOf(values, 'channels')
    const has = (service: string): boolean => isData(site.services) && service in site.services
    const old = isData(before?.channels) ? before.channels : {}
    const toggle = (label: string, key: string, fresh: unknown): TemplateResult =>
      tick(label, !!channels[key], (on) => (channels[key] = on ? (old[key] ?? fresh) : undefined))
    const others = rowsOf(site, 'recipients').filter(({ name }) => name !== before?.name)
    const places = [...others.map(({ name }) => `Before ${name}`), 'Last'].map(
      (words, i): [string, string] => [String(i), words],
    )
    const fields = html`<div class="fields">
        ${textField('Name', values, 'name', { required: true })}
        ${textField('Role', values, 'role', { hint: 'As the plans have it', list: 'roles' })}
        ${choiceField('Told of', values, 'from_stage', [['', FROM_STAGES.standby], ...Object.entries(FROM_STAGES).slice(1)])}
        ${others.length > 0 ? choiceField('Called, if nobody answers', form as unknown as Data, 'place', places) : nothing}
      </div>
      <datalist id="roles">
        ${rolesIn(Object.values(structures)).map((role) => html`<option value=${role}></option>`)}
      </datalist>
      ${someOf('About', values, 'structures', this.structureChoices)}
      <fieldset class="stack">
        <legend>By</legend>
        ${toggle('The ntfy app, which is free. They scan a QR code next', 'ntfy', { secret: true })}
        ${has('telegram') ? toggle('Telegram. They scan a QR code next', 'telegram', 'pair') : nothing}
        ${has('sms') ? textField('Text message to', channels, 'sms', { hint: '+15550100000' }) : nothing}
        ${has('email') ? textField('Email to', channels, 'email') : nothing}
        ${Object.keys(old)
          .filter((key) => !ACCOUNTS.some(([service]) => service === key))
          .map((key) => toggle(key, key, undefined))}
      </fieldset>`
    const submit = (): unknown => {
      const row = filledIn(values)
      this.added = before ? null : String(row.name)
      return this.save({
        part: 'recipients',
        before,
        values: { ...row, channels: row.channels ?? {} },
        place: Number(form.place),
      })
    }
    return card(
      before ? String(before.name) : 'A new person',
      this.formOf(fields, 'Save', submit, this.rowButtons('recipients', before)),
    )
  }

  private accounts({ site, accounts }: AccountsForm): TemplateResult {
    const fields = ACCOUNTS.map(([service, title, keys]) => {
      const account = partOf(partOf(accounts, 'services'), service)
      return html`<fieldset>
        <legend>${title}</legend>
        <div class="fields">
          ${Object.entries(keys).map(([key, label]) =>
            key.endsWith('*')
              ? secretField(label, account, key.slice(0, -1))
              : textField(label, account, key, key === 'port' ? { tidy: asNumber } : {}),
          )}
        </div>
      </fieldset>`
    })
    const submit = (): unknown => this.saveKeys(site, accounts, ['services'])
    return card('Message services', this.formOf(fields, 'Save', submit, this.rowButtons('site', null)))
  }
}
