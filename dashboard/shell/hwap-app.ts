import { html, LitElement, nothing } from 'lit'
import { customElement } from 'lit/decorators.js'
import { Api } from '../api.ts'
import { PAGES } from '../pages/index.ts'
import { shared } from '../styles.ts'
import { Feed } from './feed.ts'
import './hwap-sign-in.ts'
import type { SignInEvent } from './hwap-sign-in.ts'
import { Session } from './session.ts'

@customElement('hwap-app')
export class App extends LitElement {
  private readonly redraw = (): void => this.requestUpdate()
  private readonly feed = new Feed(new Api(), this.redraw)
  private readonly session = new Session(this.redraw)

  static override styles = shared

  override connectedCallback(): void {
    super.connectedCallback()
    this.addEventListener('hwap-action', (event) => (event.done = this.session.perform(event.action)))
    addEventListener('hashchange', this.redraw)
    const key = /^#key=(.+)/.exec(location.hash)?.[1]
    if (key) this.session.offer(key)
    void this.session.refresh()
    this.feed.start()
  }

  override render(): unknown {
    const { site, view, api } = this.feed
    const { session } = this
    if (!site || !view) return nothing
    const page = PAGES.find(({ id }) => id === location.hash.split(/[/?]/)[1])
    return html`<div class="stack" style="padding: var(--gap)">
      <nav class="row">
        ${PAGES.map(({ id, title }) => html`<a class="button" href="#/${id}">${title}</a>`)}
      </nav>
      <p class="problem" role="alert">${session.refusal}</p>
      ${
        session.asking
          ? html`<hwap-sign-in
              class="card"
              .key=${session.key}
              .problem=${session.problem}
              @hwap-sign-in=${({ name, key }: SignInEvent) => session.signIn(name, key)}
            ></hwap-sign-in>`
          : nothing
      }
      <h1>${page?.title}</h1>
      ${page?.render({ site, view, units: site.units, person: session.person, api })}
    </div>`
  }
}
