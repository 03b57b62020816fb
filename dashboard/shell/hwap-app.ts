import { html, LitElement, nothing, type TemplateResult } from 'lit'
import { customElement, state } from 'lit/decorators.js'
import { SILENCE_MS } from '../../core/alerts.ts'
import { localText, US_UNITS, type DisplayUnits } from '../../core/display.ts'
import { Api } from '../api.ts'
import { worstFirst, type Standing } from '../live/matters.ts'
import { watchAll, zoneOf } from '../live/watched.ts'
import { shared } from '../styles.ts'
import { Alarm } from './alarm.ts'
import { appStyles } from './app-styles.ts'
import { Feed } from './feed.ts'
import './hwap-device.ts'
import './hwap-menu.ts'
import type { MenuEvent } from './hwap-menu.ts'
import './hwap-not-connected.ts'
import { sheet } from './hwap-sheet.ts'
import './hwap-sign-in.ts'
import type { SignInEvent } from './hwap-sign-in.ts'
import { loadPreferences, savePreferences } from './preferences.ts'
import { routeOf } from './route.ts'
import { renderScreen } from './screen.ts'
import { Session } from './session.ts'
import { soundFor } from './sounds.ts'
import { StayAwake } from './stay-awake.ts'

/** The shell: the one place that connects, signs in, sounds and chooses what is on screen. */
@customElement('hwap-app')
export class App extends LitElement {
  @state() private route = routeOf('')
  @state() private preferences = loadPreferences()
  @state() private menuOpen = false
  @state() private hushedUntilMs = 0

  private readonly redraw = (): void => this.requestUpdate()
  /** The real site is followed whatever is on screen. */
  private readonly feed = new Feed(new Api(), this.redraw, () => this.alarm.armed)
  private replay: Feed | null = null
  private readonly session = new Session(this.redraw)
  private readonly alarm = new Alarm(this.redraw)
  private readonly awake = new StayAwake(this.redraw)
  private readonly dark = matchMedia('(prefers-color-scheme: dark)')
  private listening = new AbortController()
  private epoch = 0
  /** Replaced only when it changes, so that pages do not work everything out again with each reading. */
  private units: DisplayUnits = US_UNITS

  static override styles = [shared, appStyles]

  override connectedCallback(): void {
    super.connectedCallback()
    const options = { signal: (this.listening = new AbortController()).signal }
    this.addEventListener(
      'hwap-action',
      (event) => (event.done = this.session.perform(event.action)),
      options,
    )
    this.dark.addEventListener('change', this.redraw, options)
    addEventListener('hashchange', () => this.navigate(), options)
    for (const type of ['click', 'visibilitychange'])
      document.addEventListener(type, () => this.awake.request(), options)
    void this.awake.request()
    this.feed.start()
    this.navigate()
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback()
    this.listening.abort()
    this.feed.stop()
    this.replay?.stop()
    this.replay = null
    this.alarm.want(null)
    this.alarm.disarm()
    this.awake.release()
  }

  private navigate(): void {
    const key = /^#key=(.+)/.exec(location.hash)?.[1]
    if (key) {
      // Out of the address bar and the history at once, where a passer-by or a bookmark would keep it.
      history.replaceState(null, '', location.pathname)
      this.session.offer(key)
    }
    if (location.pathname === '/setup') history.replaceState(null, '', '/#/settings')
    this.route = routeOf(location.hash)
    if (this.route.source === 'site') {
      this.replay?.stop()
      this.replay = null
    } else if (!this.replay) {
      this.replay = new Feed(new Api('replay'), this.redraw)
      this.replay.start()
    }
  }

  private standingsOf({ site, view }: Feed): Standing[] {
    return site && view ? worstFirst(watchAll(site, view, this.units), view) : []
  }

  override willUpdate(): void {
    const siteUnits = this.feed.site?.units ?? US_UNITS
    const { theme = 'auto', speed = siteUnits.speed, length = siteUnits.length } = this.preferences
    if (speed !== this.units.speed || length !== this.units.length) this.units = { speed, length }
    document.documentElement.dataset.theme = theme === 'auto' ? (this.dark.matches ? 'night' : 'day') : theme
    const { link, view, epoch } = this.feed
    if (link === 'lost') this.alarm.want(performance.now() < this.hushedUntilMs ? null : 'lost')
    else this.alarm.want(view && soundFor(view))
    // A server that has come back may no longer know this person.
    if (epoch !== this.epoch) void this.session.refresh()
    this.epoch = epoch
  }

  override render(): TemplateResult {
    const { feed, replay, session, route, units } = this
    const standings = this.standingsOf(feed)
    const connected = feed.link === 'connected' && feed.site !== null
    const { armed } = this.alarm
    document.title = `${connected ? (standings[0]?.matters[0].headline ?? '') : 'NOT CONNECTED'} · Wind monitor`
    const device = html`<hwap-device
      .armed=${armed}
      .awake=${this.awake.held}
      @hwap-arm=${() => this.alarm.test('notice')}
    ></hwap-device>`
    return html`<div class="screen" ?hidden=${!connected}>
        ${renderScreen({
          route,
          units,
          person: session.person,
          real: { feed, standings },
          replay: replay && { feed: replay, standings: this.standingsOf(replay) },
          openMenu: () => (this.menuOpen = true),
        })}
      </div>
      ${connected ? nothing : this.cover(standings, armed ? nothing : device)} ${connected ? device : nothing}
      ${this.menuOpen && connected ? this.menu() : nothing} ${session.asking ? this.signIn() : nothing}
      ${
        session.refusal &&
        html`<div class="card refusal" role="alert">
          <p><b>Not done.</b> ${session.refusal}</p>
          <button @click=${() => session.refuse(null)}>OK</button>
        </div>`
      }`
  }

  private cover(standings: Standing[], device: unknown): TemplateResult {
    const { site, view, link } = this.feed
    const hushed = performance.now() < this.hushedUntilMs
    return html`<hwap-not-connected
      heading=${link === 'lost' ? 'NOT CONNECTED' : 'CONNECTING'}
      since=${site && view ? localText(view.timeMs, zoneOf(site, view)).slice(11) : ''}
      .standings=${standings}
    >
      ${link === 'lost' ? device : nothing}
      <button
        ?hidden=${!this.alarm.armed}
        ?disabled=${hushed}
        @click=${() => (this.hushedUntilMs = performance.now() + SILENCE_MS)}
      >
        ${hushed ? 'Silenced' : 'Silence 1 min'}
      </button>
    </hwap-not-connected>`
  }

  private signIn(): TemplateResult {
    const { session } = this
    return sheet(
      'Sign in',
      () => session.answer(false),
      html`<hwap-sign-in
        .key=${session.key}
        .problem=${session.problem}
        @hwap-sign-in=${({ name, key }: SignInEvent) => session.signIn(name, key)}
      ></hwap-sign-in>`,
    )
  }

  private menu(): TemplateResult {
    return sheet(
      'Menu',
      () => (this.menuOpen = false),
      html`<hwap-menu
        .preferences=${{ ...this.units, theme: this.preferences.theme ?? 'auto' }}
        .person=${this.session.person}
        .armed=${this.alarm.armed}
        .awake=${this.awake.held}
        @hwap-menu=${this.choose}
      ></hwap-menu>`,
    )
  }

  private choose({ choice }: MenuEvent): void {
    if (choice.type === 'prefer')
      savePreferences((this.preferences = { ...this.preferences, ...choice.change }))
    else if (choice.type === 'test') this.alarm.test(choice.sound)
    else if (choice.type === 'mute') this.alarm.disarm()
    else if (choice.type === 'sign-out') void this.session.signOut()
    else this.menuOpen = false
    if (choice.type === 'sign-in') void this.session.ask()
  }
}
