import { css, html, LitElement, nothing, type TemplateResult } from 'lit'
import { customElement, property, state } from 'lit/decorators.js'
import { live } from 'lit/directives/live.js'
import { US_UNITS } from '../../../core/display.ts'
import { METEOALARM_COUNTRIES, THUNDER_MPH } from '../../../core/weather/choices.ts'
import type { AreaChoice, StationChoice } from '../../../core/weather/view.ts'
import { compassText, distanceText, distanceUnit, roughSpeedText } from '../../../core/weather/words.ts'
import { requireSignIn } from '../../actions.ts'
import { Api } from '../../api.ts'
import { shared } from '../../styles.ts'
import { valueAt, withValue, type Written } from './written.ts'

const SOURCES = {
  nws: 'United States: National Weather Service',
  meteoalarm: 'Europe and the UK: MeteoAlarm',
  canada: 'Canada: Environment Canada',
  none: 'None',
}
const THUNDER = {
  thunder: 'When it reports thunder',
  cautious: 'Also for distant lightning and thunderclouds',
  never: 'Never',
}
const COUNTRIES = Object.fromEntries(
  METEOALARM_COUNTRIES.map((id) => [
    id,
    id.replaceAll('-', ' ').replace(/\b(?!of)\w/g, (first) => first.toUpperCase()),
  ]),
)

interface Lists {
  stations?: StationChoice[]
  areas?: AreaChoice[]
}

const typed = ({ target }: Event): string => (target as HTMLInputElement).value.trim()
/** What is not a number stays as typed, for the server to explain. */
const degrees = (text: string): unknown =>
  /^[-+−]?\d+([.,]\d+)?$/.test(text) ? Number(text.replace(',', '.').replace('−', '-')) : text

/**
 * Edits the site file's `weather` key, as it is written there, and keeps the keys that it does not show.
 * Sends `change` with the new object, or with null once nothing is left. No service is asked until a button is pressed.
 */
@customElement('hwap-weather-settings')
export class WeatherSettings extends LitElement {
  @property({ attribute: false }) value: Written | null | undefined
  @property({ attribute: false }) units = US_UNITS
  @state() private lists: Lists = {}
  @state() private asking: { list: keyof Lists; problem?: string } | null = null
  /** The services are wanted, though nothing has been typed yet. */
  @state() private opened = false

  static override styles = [
    shared,
    css`
      .fields {
        display: grid;
        grid-template-columns: repeat(auto-fit, minmax(min(100%, 13rem), 1fr));
        align-items: end;
        gap: var(--gap);
      }
      h3 {
        margin-top: 0.6rem;
      }
      .tick {
        display: flex;
        align-items: center;
        gap: 0.6rem;
        min-height: 2.75rem;
      }
      .tick input {
        flex: none;
        width: 1.4rem;
        height: 1.4rem;
      }
    `,
  ]

  override render(): TemplateResult {
    const on = this.opened || ['latitude', 'longitude', 'contact'].some((key) => this.get(key) !== undefined)
    const { name } = distanceUnit(this.units)
    return html`<div class="stack">
      ${this.tick('Use the weather services, over the internet', on, (now) => this.turn(now))}
      ${on ? [this.place(), this.warnings(), this.thunder(), this.neighbours()] : html`<p>This site has no forecast and no source of official warnings.</p>`}
      <h3>Lightning</h3>
      <p class="muted">
        From a Tempest, an Ecowitt or another detector on site. It needs no internet. With no distances,
        strikes are only shown.
      </p>
      <div class="fields">
        ${this.field('Tell the crew within', 'lightning.advise', `such as 20 ${name}`)}
        ${this.field('Start the 30-minute hold within', 'lightning.hold', `such as 10 ${name}`)}
      </div>
    </div>`
  }

  private place(): TemplateResult {
    return html`<div class="fields">
        ${this.field('Latitude', 'latitude', 'such as 32.78', degrees)}
        ${this.field('Longitude (west is negative)', 'longitude', 'such as -96.80', degrees)}
        ${this.field('Contact email', 'contact', '')}
      </div>
      <p class="muted">The place and the contact are sent to the services.</p>`
  }

  private warnings(): TemplateResult {
    const source =
      ['meteoalarm', 'canada'].find((key) => this.get(key)) ?? (this.get('nws') === false ? 'none' : 'nws')
    const choose = (to: string): void =>
      this.set({
        nws: to === 'none' ? false : undefined,
        canada: to === 'canada' || undefined,
        meteoalarm: to === 'meteoalarm' ? { country: 'united-kingdom' } : undefined,
      })
    return html`<h3>Official warnings</h3>
      <div class="fields">${this.select('From', SOURCES, source, choose)}</div>
      ${source === 'none' ? html`<p class="problem">This site has no source of official warnings.</p>` : nothing}
      ${source === 'meteoalarm' ? this.area() : nothing}`
  }

  private area(): TemplateResult {
    const { areas } = this.lists
    const [country, area] = [this.get('meteoalarm.country'), String(this.get('meteoalarm.area') ?? '')]
    const names = Object.fromEntries([
      ['', 'Not chosen'],
      [area, area || 'Not chosen'],
      ...(areas ?? []).map(({ code, name }) => [code, name]),
    ])
    return html`<div class="fields">
        ${this.select('Country', COUNTRIES, String(country), (to) => {
          this.lists = { ...this.lists, areas: undefined }
          this.set({ 'meteoalarm.country': to, 'meteoalarm.area': undefined })
        })}
        ${this.field('Height above sea level', 'meteoalarm.altitude', `such as 120 ${this.units.length}`)}
        ${
          areas?.length
            ? this.select('Area', names, area, (to) => this.set({ 'meteoalarm.area': to }))
            : this.field('Area', 'meteoalarm.area', 'its name or code')
        }
        ${this.lookUp('areas', 'List the areas', { country })}
      </div>
      ${this.problem('areas')}
      <p class="muted">
        ${areas?.length === 0 ? 'MeteoAlarm lists no area just now.' : ''} The list holds the areas that
        MeteoAlarm names today. If yours is missing, type its name as meteoalarm.org gives it.
        ${areas?.length ? html`<button type="button" @click=${() => (this.lists = { ...this.lists, areas: undefined })}>Type it</button>` : nothing}
      </p>`
  }

  private thunder(): TemplateResult {
    const airport = this.get('airport')
    return html`<h3>Thunder at the airport</h3>
      <p class="muted">
        The gusts that bring structures down mostly come with thunder, and an anemometer gives no notice of
        them. The cautious choice warns of a few more, with nearly twice the needless advice.
      </p>
      ${this.tick('Use an airport’s reports', airport !== false, (on) => this.set({ airport: on && undefined }))}
      <div class="fields" ?hidden=${airport === false}>
        ${this.field('Airport', 'airport', 'the nearest, or a code: KDAL', (code) => code.toUpperCase())}
        ${this.select('Expect a gust', THUNDER, String(this.get('thunder.when') ?? 'thunder'), (when) =>
          this.set({ 'thunder.when': when === 'thunder' ? undefined : when }),
        )}
        ${this.field('Of at least', 'thunder.gust', roughSpeedText(THUNDER_MPH, this.units))}
      </div>`
  }

  private neighbours(): TemplateResult {
    const { stations } = this.lists
    const chosen = [this.get('neighbours') ?? []].flat().map((id) => String(id).toUpperCase())
    const labels = new Map([
      ...chosen.filter((id) => !stations?.some((each) => each.id === id)).map((id) => [id, id] as const),
      ...(stations ?? []).map(
        ({ id, name, distanceKm, bearingDeg }) =>
          [
            id,
            `${id} ${name.split(',')[0]}: ${distanceText(distanceKm, this.units)} ${compassText(bearingDeg)}`,
          ] as const,
      ),
    ])
    const toggle = (id: string, on: boolean): void =>
      this.set({ neighbours: on ? [...chosen, id] : chosen.filter((each) => each !== id) })
    return html`<h3>Neighbours</h3>
      <p class="muted">
        The site then expects at least the highest gust at the stations that you tick. On flat land that gives
        notice of sudden gusts. In hills it gave six times the needless advice, because a ridge says little of
        a valley. So it is off until you choose: pick stations on ground like yours, out to about
        ${distanceText(60, this.units)}.
      </p>
      <div>
        ${[...labels].map(([id, label]) => this.tick(label, chosen.includes(id), (on) => toggle(id, on)))}
      </div>
      ${stations?.length === 0 ? html`<p>No airport nearby is reporting wind.</p>` : nothing}
      <div class="row">
        ${this.lookUp('stations', 'List nearby stations', { latitude: this.get('latitude'), longitude: this.get('longitude') })}
      </div>
      ${this.problem('stations')}`
  }

  private lookUp(list: keyof Lists, label: string, query: Written): TemplateResult {
    const ask = async (): Promise<void> => {
      await requireSignIn(this)
      this.asking = { list }
      try {
        const answer = await new Api().post<Lists>(`/api/weather/${list}`, {
          ...query,
          contact: this.get('contact'),
        })
        this.lists = { ...this.lists, ...answer }
        this.asking = null
      } catch (error) {
        this.asking = { list, problem: (error as Error).message }
      }
    }
    const busy = this.asking?.list === list && !this.asking.problem
    return html`<button type="button" ?disabled=${busy} @click=${ask}>${busy ? 'Asking…' : label}</button>`
  }

  private problem(list: keyof Lists): unknown {
    const problem = this.asking?.list === list && this.asking.problem
    return problem ? html`<p class="problem" role="alert">${problem}</p>` : nothing
  }

  private field(
    label: string,
    path: string,
    hint: string,
    read = (text: string): unknown => text,
  ): TemplateResult {
    return html`<label class="field">
      ${label}
      <input
        .value=${String(this.get(path) || (this.get(path) === 0 ? 0 : ''))}
        placeholder=${hint}
        autocapitalize="off"
        @change=${(event: Event) => this.set({ [path]: read(typed(event)) })}
      />
    </label>`
  }

  private select(
    label: string,
    names: Record<string, string>,
    chosen: string,
    choose: (id: string) => void,
  ): TemplateResult {
    return html`<label class="field">
      ${label}
      <select @change=${(event: Event) => choose(typed(event))}>
        ${Object.entries(names).map(([id, name]) => html`<option value=${id} .selected=${live(id === chosen)}>${name}</option>`)}
      </select>
    </label>`
  }

  private tick(label: string, on: boolean, turn: (on: boolean) => void): TemplateResult {
    return html`<label class="tick"
      ><input type="checkbox" .checked=${live(on)} @change=${() => turn(!on)} />${label}</label
    >`
  }

  /** What needs no internet stays, and so do the services' addresses. */
  private turn(on: boolean): void {
    this.opened = on
    const kept = ['lightning', 'lookouts'].some((key) => this.get(key))
      ? ['lightning', 'lookouts', 'urls']
      : []
    const gone = Object.keys(this.value ?? {}).filter((key) => !kept.includes(key))
    if (!on) this.set(Object.fromEntries(gone.map((key) => [key, undefined])))
  }

  private get(path: string): unknown {
    return valueAt(this.value, path)
  }

  private set(changes: Written): void {
    this.opened ||= Object.keys(changes).some((path) => changes[path] === '' && !path.includes('.'))
    this.value = Object.entries(changes).reduce<Written | undefined>(
      (value, [path, to]) => withValue(value, path, to),
      this.value ?? undefined,
    )
    this.dispatchEvent(new CustomEvent('change', { detail: this.value ?? null, bubbles: true }))
  }
}
