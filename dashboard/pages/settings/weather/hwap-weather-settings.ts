import { html, nothing, type TemplateResult } from 'lit'
import { customElement, property, state } from 'lit/decorators.js'
import { US_UNITS } from '../../../../core/display.ts'
import { round } from '../../../../core/units.ts'
import { METEOALARM_COUNTRIES, THUNDER_MPH } from '../../../../core/weather/choices.ts'
import type { AreaChoice, StationChoice } from '../../../../core/weather/view.ts'
import {
  compassText,
  distanceText,
  distanceUnit,
  NO_WARNINGS,
  roughSpeedText,
} from '../../../../core/weather/words.ts'
import { requireSignIn } from '../../../actions.ts'
import { Api } from '../../../api.ts'
import { WrittenForm } from './written-form.ts'
import { withValue, type Written } from './written.ts'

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
const FORECASTS = {
  off: 'Off',
  free: 'Free: this event is not commercial',
  paid: 'By subscription',
}
const SENSOR_USES = {
  site: 'Measures the wind at the site',
  lookout: 'A lookout, out toward the weather',
  detector: 'Reports only lightning',
}
/** The server refuses it. A blank would be left out, and the site would fall back on NWS. */
const NO_COUNTRY = 'not chosen'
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

/** A bare figure is in the unit that the field's label names. */
const inUnit =
  (unit: string) =>
  (text: string): string =>
    /^-?[\d.,]+$/.test(text) ? `${text} ${unit}` : text
/** What is not a number stays as typed, for the server to explain. */
const degrees = (text: string): unknown =>
  /^[-+−]?\d+([.,]\d+)?$/.test(text) ? Number(text.replace(',', '.').replace('−', '-')) : text

/**
 * Edits the site file's `weather` key, as it is written there, and keeps the keys that it does not show.
 * No service is asked until a button is pressed.
 */
@customElement('hwap-weather-settings')
export class WeatherSettings extends WrittenForm {
  @property({ attribute: false }) units = US_UNITS
  /** The site's, so that one can be made a lookout or a lightning detector. */
  @property({ attribute: false }) sensors: { id: string; name?: string }[] = []
  @state() private lists: Lists = {}
  @state() private asking: { list: keyof Lists; problem?: string } | null = null
  @state() private unlocated = false
  /** The services are wanted, though the place may be blank. */
  @state() private opened = false

  override render(): TemplateResult {
    const on = this.opened || this.hasPlace()
    const { name } = distanceUnit(this.units)
    return html`<div class="stack">
      ${this.tick('Use the weather services, over the internet', on, (now) => this.turn(now))}
      ${on ? [this.place(), this.warnings(), this.thunder(), this.neighbours(), this.forecast()] : html`<p>This site has no forecast and no source of official warnings.</p>`}
      <h3>Lightning</h3>
      <p class="muted">
        From a Tempest, an Ecowitt or another detector on site. It needs no internet. With no distances,
        strikes are only shown.
      </p>
      <div class="fields">
        ${this.field(`Tell the crew within (${name})`, 'lightning.advise', 'Not set', inUnit(name))}
        ${this.field(`Start the 30-minute hold within (${name})`, 'lightning.hold', 'Not set', inUnit(name))}
      </div>
      ${this.sensors.length > 1 ? this.outposts() : nothing}
    </div>`
  }

  private hasPlace(): boolean {
    return ['latitude', 'longitude', 'contact'].some((key) => this.get(key) !== undefined)
  }

  private place(): TemplateResult {
    const locate = (): void =>
      navigator.geolocation.getCurrentPosition(
        ({ coords }) => {
          this.unlocated = false
          this.set({ latitude: round(coords.latitude, 3), longitude: round(coords.longitude, 3) })
        },
        () => (this.unlocated = true),
      )
    return html`<div class="fields">
        ${this.field('Latitude', 'latitude', 'such as 32.78', degrees)}
        ${this.field('Longitude (west is negative)', 'longitude', 'such as -96.80', degrees)}
        ${this.field('Contact email', 'contact', '')}
        <button type="button" @click=${locate}>Use where I am</button>
      </div>
      ${this.unlocated ? html`<p class="problem" role="alert">This browser would not give its location. Take the figures from a map.</p>` : nothing}
      <p class="muted">The place and the contact are sent to the services.</p>`
  }

  private warnings(): TemplateResult {
    const source =
      ['meteoalarm', 'canada'].find((key) => this.get(key)) ?? (this.get('nws') === false ? 'none' : 'nws')
    const choose = (to: string): void =>
      this.set({
        nws: to === 'none' ? false : undefined,
        canada: to === 'canada' || undefined,
        meteoalarm: to === 'meteoalarm' ? { country: NO_COUNTRY } : undefined,
      })
    return html`<h3>Official warnings</h3>
      <div class="fields">${this.select('From', SOURCES, source, choose)}</div>
      ${source === 'none' ? html`<p class="problem">${NO_WARNINGS}</p>` : nothing}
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
        ${this.select('Country', { [NO_COUNTRY]: 'Not chosen', ...COUNTRIES }, String(country), (to) => {
          this.lists = { ...this.lists, areas: undefined }
          this.set({ 'meteoalarm.country': to, 'meteoalarm.area': undefined })
        })}
        ${this.field(`Height above sea level (${this.units.length})`, 'meteoalarm.altitude', 'such as 120', inUnit(this.units.length))}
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
        ${this.field('Airport code, such as KDAL', 'airport', 'The nearest', (code) => code.toUpperCase())}
        ${this.select('Expect a gust', THUNDER, String(this.get('thunder.when') ?? 'thunder'), (when) =>
          this.set({ 'thunder.when': when === 'thunder' ? undefined : when }),
        )}
        ${this.field(`Of at least (${this.units.speed})`, 'thunder.gust', roughSpeedText(THUNDER_MPH, this.units), inUnit(this.units.speed))}
      </div>`
  }

  private neighbours(): TemplateResult {
    const { stations } = this.lists
    const chosen = this.list('neighbours').map((id) => String(id).toUpperCase())
    const labels = new Map([
      ...chosen.filter((id) => !stations?.some((each) => each.id === id)).map((id) => [id, id] as const),
      ...(stations ?? []).map(
        ({ id, name, distanceKm, bearingDeg }) =>
          [
            id,
            `${`${id} ${name.split(',')[0]}`.trim()}: ${distanceText(distanceKm, this.units)} ${compassText(bearingDeg)}`,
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

  private forecast(): TemplateResult {
    const chosen = this.get('open_meteo.api_key_env') ? 'paid' : this.get('open_meteo') ? 'free' : 'off'
    const choose = (to: string): void =>
      this.set({
        open_meteo: { free: { non_commercial: true }, paid: { api_key_env: 'OPEN_METEO_KEY' } }[to],
      })
    return html`<h3>Hourly forecast, anywhere</h3>
      <div class="fields">
        ${this.select('Open-Meteo', FORECASTS, chosen, choose)}
        ${chosen === 'paid' ? this.field('Environment variable that holds the key', 'open_meteo.api_key_env', '') : nothing}
      </div>`
  }

  private outposts(): TemplateResult {
    const [lookouts, detectors] = [this.list<Written>('lookouts'), this.list('lightning.detectors')]
    const { name: unit } = distanceUnit(this.units)
    const row = ({ id, name = id }: (typeof this.sensors)[number]): TemplateResult => {
      const lookout = lookouts.find(({ sensor }) => sensor === id)
      const use = lookout ? 'lookout' : detectors.includes(id) ? 'detector' : 'site'
      const choose = (to: string): void =>
        this.set({
          lookouts: [
            ...lookouts.filter((each) => each !== lookout),
            ...(to === 'lookout' ? [{ sensor: id }] : []),
          ],
          'lightning.detectors': [
            ...detectors.filter((each) => each !== id),
            ...(to === 'detector' ? [id] : []),
          ],
        })
      const field = (label: string, key: string, its: string): TemplateResult =>
        this.input(`${label} (${its})`, lookout?.[key], '', (text) =>
          this.set({
            lookouts: lookouts.map((each) =>
              each === lookout ? withValue(each, key, inUnit(its)(text)) : each,
            ),
          }),
        )
      return html`<div class="fields">
        ${this.select(name, SENSOR_USES, use, choose)}
        ${lookout && [field('Distance', 'distance', unit), field('Bearing from the site', 'bearing', 'deg')]}
      </div>`
    }
    return html`<h3>Lookouts and detectors</h3>
      <p class="muted">
        A lookout counts as a neighbour does. Neither kind governs a structure that does not name it.
      </p>
      ${this.sensors.map(row)}`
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

  /** What needs no internet stays, and so do the services' addresses. */
  private turn(on: boolean): void {
    const kept = ['lightning', 'lookouts'].some((key) => this.get(key))
      ? ['lightning', 'lookouts', 'urls']
      : []
    const gone = Object.keys(this.value ?? {}).filter((key) => !kept.includes(key))
    if (!on) this.set(Object.fromEntries(gone.map((key) => [key, undefined])))
    this.opened = on
  }

  protected override set(changes: Written): void {
    this.opened ||= this.hasPlace()
    super.set(changes)
  }
}
