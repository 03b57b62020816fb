import { css, html, nothing, type TemplateResult } from 'lit'
import { customElement, state } from 'lit/decorators.js'
import { guard } from 'lit/directives/guard.js'
import type { LogPreview } from '../../../core/log.ts'
import { MINUTE_MS } from '../../../core/time.ts'
import { act, requireSignIn } from '../../actions.ts'
import type { ApiError } from '../../api.ts'
import { onSubmit } from '../../form.ts'
import { icon } from '../../icons.ts'
import { card, PagePart } from '../page.ts'
import { pageStyles } from '../styles.ts'
import { optionQuestion } from './options.ts'
import { previewStyles, previewTable } from './preview.ts'
import { headline, notesList, timeline, type Summary } from './summary.ts'

const SPEEDS = [1, 10, 60, 300, 1000]
const WATCHABLE_MS = 10 * MINUTE_MS

const CHANGES: Record<string, string> = { holds: 'gust or mean', 'date-order': 'date order' }

type Options = Record<string, string>

type Upload = { file: File; options: Options } & (
  | { state: 'reading' }
  | { state: 'asking'; option: string; message: string; preview?: LogPreview }
  | { state: 'failed'; message: string }
  | { state: 'read'; summary: Summary }
)

/** Kept while the replay plays, so that the summary is there to come back to. */
let lastRead: Upload | null = null

@customElement('hwap-replay-page')
export class ReplayPage extends PagePart {
  @state() private upload = lastRead
  @state() private dragging = false

  private listening = new AbortController()

  static override styles = [
    pageStyles,
    previewStyles,
    css`
      .drop {
        justify-items: center;
        padding: 1.2rem;
        border: 3px dashed var(--line);
        text-align: center;
      }
      .dragging {
        border-color: var(--ink);
        background: var(--well);
      }
    `,
  ]

  override connectedCallback(): void {
    super.connectedCallback()
    const { signal } = (this.listening = new AbortController())
    // On the window, since a browser opens a file that is dropped beside the target, in place of the monitor.
    for (const type of ['dragover', 'dragleave', 'drop'] as const)
      addEventListener(type, (event) => this.drag(event), { signal })
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback()
    this.listening.abort()
  }

  private drag(event: DragEvent): void {
    event.preventDefault()
    this.dragging = event.type === 'dragover'
    const file = event.dataTransfer?.files[0]
    if (event.type === 'drop' && file) void this.send(file, {})
  }

  private chosen({ target }: Event): void {
    const input = target as HTMLInputElement
    const file = input.files?.[0]
    // Otherwise choosing the same file again would do nothing.
    input.value = ''
    if (file) void this.send(file, {})
  }

  private async send(file: File, options: Options): Promise<void> {
    if (!(await requireSignIn(this)) || this.upload?.state === 'reading') return
    this.upload = { file, options, state: 'reading' }
    try {
      const query = { name: file.name.slice(-200), ...options }
      const summary = await this.context.api.upload<Summary>('/api/replay', file, query)
      this.upload = lastRead = { file, options, state: 'read', summary }
    } catch (error) {
      const { message, option } = error as ApiError
      if (option) await this.ask({ file, options }, option, message)
      else this.upload = { file, options, state: 'failed', message }
    }
  }

  /** A file that is no table has no rows to show, and the question stands without them. */
  private async ask(
    { file, options }: Pick<Upload, 'file' | 'options'>,
    option: string,
    message = '',
  ): Promise<void> {
    this.upload = { file, options, state: 'reading' }
    const preview = await this.context.api
      .upload<LogPreview>('/api/replay/preview', file, options)
      .catch(() => undefined)
    this.upload = { file, options, state: 'asking', option, message, preview }
  }

  /** From the start, and fast enough to be watched to the end. */
  private async play({ log }: Summary): Promise<void> {
    const speed = SPEEDS.find((each) => (log.lastMs - log.firstMs) / each <= WATCHABLE_MS) ?? SPEEDS.at(-1)
    if (await act(this, '/api/replay/control', { playing: true, speed, seekMs: log.firstMs }))
      location.hash = '#/replay/live'
  }

  override render(): TemplateResult {
    const { upload } = this
    const { units, site } = this.context
    return html`<div class="stack">
      ${guard([upload, units, site], () => upload && this.progress(upload))}
      <section class="card stack drop ${this.dragging ? 'dragging' : ''}" aria-label="Choose a log">
        <h2>Drop ${upload ? 'another' : 'a'} wind log here</h2>
        <p>
          See what the plan would have ordered in a wind that has already blown. A weather station’s export, a
          spreadsheet or a serial capture will do.
        </p>
        <button
          class=${upload ? '' : 'primary'}
          ?disabled=${upload?.state === 'reading'}
          @click=${() => this.renderRoot.querySelector<HTMLElement>('[type=file]')?.click()}
        >
          Choose a file…
        </button>
        <input type="file" hidden @change=${this.chosen} />
        <p class="muted">A replay alerts nobody, and nothing of it enters the site’s record.</p>
      </section>
    </div>`
  }

  private progress(upload: Upload): TemplateResult {
    const { file, options } = upload
    switch (upload.state) {
      case 'reading':
        return card(file.name, html`<p role="status">Reading the log… A large one can take a minute.</p>`)
      case 'failed':
        return card(
          file.name,
          html`<p class="problem" role="alert">It could not be replayed. ${upload.message}</p>
            <p><button @click=${() => this.send(file, options)}>Try again</button></p>`,
        )
      case 'asking':
        return this.question(upload)
      case 'read':
        return this.result(upload, upload.summary)
    }
  }

  private question({
    file,
    options,
    option,
    message,
    preview,
  }: Upload & { state: 'asking' }): TemplateResult {
    const { question, reason, choices, typed } = optionQuestion(option, message, this.context.site.timeZone)
    const answer = (value = ''): Promise<void> => this.send(file, { ...options, [option]: value })
    const pick = async (column: number): Promise<void> => {
      const picked = { ...options, column: `${column}`, holds: '' }
      if (preview?.columns[column - 1]?.named) return this.send(file, picked)
      await this.ask({ file, options: picked }, 'holds', 'Its heading does not say.')
    }
    const inTable = (value: string): boolean =>
      option === 'column' && !!preview?.columns.some(({ name }) => name === value)
    return card(
      question,
      html`<p role="alert">${reason}</p>
        <div class="buttons">
          ${choices.filter(([value]) => !inTable(value)).map(([value, label]) => html`<button @click=${() => answer(value)}>${label}</button>`)}
        </div>
        ${
          typed
            ? html`<form class="field" @submit=${onSubmit(({ value }) => answer(value))}>
                <label for="typed">${typed}</label>
                <div class="buttons">
                  <input
                    id="typed"
                    name="value"
                    required
                    maxlength="200"
                    autocapitalize="off"
                    value=${options[option] ?? ''}
                  />
                  <button>Use this</button>
                </div>
              </form>`
            : nothing
        }
        ${preview ? previewTable(preview, pick) : nothing}
        <p><button @click=${() => (this.upload = lastRead)}>Cancel</button></p>`,
      file.name,
    )
  }

  private result({ file, options }: Upload, summary: Summary): TemplateResult {
    const change = (option: string): TemplateResult =>
      html`<button @click=${() => this.ask({ file, options }, option)}>
        Change ${CHANGES[option] ?? option}
      </button>`
    const { structures } = this.context.site
    const others = structures.filter(({ id }) => id !== (options.structure ?? structures[0]?.id))
    const given = Object.keys(options).filter((option) => !['structure', 'sensor'].includes(option))
    const { sensors } = summary.log
    const only = (sensor: string, label: string): TemplateResult =>
      html`<button @click=${() => this.send(file, { ...options, sensor })}>${label}</button>`
    return html`<div class="columns">
      <div class="stack">
        ${card(
          file.name,
          html`${headline(summary, this.context)}
            <button class="primary" @click=${() => this.play(summary)}>${icon('play')} Play it</button>
            ${others.map(({ id, structure }) => html`<button @click=${() => this.send(file, { ...options, structure: id })}>Replay against ${structure.name}</button>`)}`,
          'A log, not the wind now',
        )}
        ${timeline(summary, this.context)}
      </div>
      ${card(
        'How the log was read',
        html`${notesList(summary)}
          <div class="buttons">${[...new Set([...given, 'column', 'zone'])].map(change)}</div>
          <div class="buttons">
            ${sensors.length > 1 ? sensors.map(({ id }) => only(id, `Only ${id}`)) : options.sensor && only('', 'All sensors')}
          </div>`,
      )}
    </div>`
  }
}
