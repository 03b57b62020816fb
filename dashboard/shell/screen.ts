import { html, nothing, type TemplateResult } from 'lit'
import type { DisplayUnits } from '../../core/display.ts'
import type { AlertView, Person } from '../../core/view.ts'
import '../live/hwap-live.ts'
import { isEvacuating, isSiteWide, type Standing } from '../live/matters.ts'
import { isSaid, namedMatters, type Named } from '../live/site-matters.ts'
import { zoneOf } from '../live/watched.ts'
import type { Feed } from './feed.ts'
import './hwap-header.ts'
import './hwap-watch.ts'
import type { Route } from './route.ts'

interface Followed {
  feed: Feed
  standings: Standing[]
}

interface Screen {
  route: Route
  units: DisplayUnits
  person: Person | null
  real: Followed
  /** The uploaded replay, while it is open. */
  replay: Followed | null
  openMenu(): void
}

const TO_LIVE = { label: 'Live', href: '#/' }

/** The structure on screen; null for an overview. */
function shownOf({ standings }: Followed, { structureId }: Route): Standing | null {
  return standings.find(({ watched }) => standings.length === 1 || watched.state.id === structureId) ?? null
}

function live(followed: Followed, route: Route, subdued: boolean, above: Standing[] = []): unknown {
  const { site, view, link, api, epoch } = followed.feed
  if (link !== 'connected' || !site || !view) return null
  return html`<hwap-live
    .api=${api}
    .view=${view}
    .standings=${followed.standings}
    .shown=${shownOf(followed, route)}
    .holdMs=${site.holdMs}
    .epoch=${epoch}
    .subdued=${subdued}
    .above=${above}
  ></hwap-live>`
}

interface Elsewhere {
  matters: Named[]
  /** The structures that the worst is for, with that matter alone. */
  named: Standing[]
  /** An evacuation is among them, and what is open shows none. */
  large: boolean
  away: boolean
}

/** What matters on the real site, and is not shown by what is open. */
function elsewhereOf({ real, replay, route }: Screen): Elsewhere {
  const away = route.page !== null || replay !== null
  const shown = away ? null : shownOf(real, route)
  const others = away || shown ? real.standings.filter((standing) => standing !== shown) : []
  const matters = namedMatters(others, real.standings.length).filter(
    (matter) => matter.kind !== 'normal' && (away || !isSiteWide(matter)),
  )
  const [worst] = matters
  const named = others
    .filter(({ watched }) => worst?.structureIds.includes(watched.state.id))
    .map((standing): Standing => ({ ...standing, matters: [worst as Named] }))
  return { matters, named, away, large: matters.some(isEvacuating) && !shown?.matters.some(isEvacuating) }
}

/** Whatever is open, the real site's orders, lost data and unanswered alerts stay in view. */
function watch({ real, replay }: Screen, { matters, named, large, away }: Elsewhere): unknown {
  const alerts = away
    ? (real.feed.view?.alerts.filter((alert) => alert.acknowledgedBy === null && !alert.quiet) ?? [])
    : []
  if (matters.length + alerts.length === 0) return nothing
  return html`<div class="watch stack" role="region" aria-label="Live site">
    <hwap-watch
      ?hidden=${matters.length === 0}
      .matters=${matters}
      ?large=${large}
      lead=${replay ? 'LIVE NOW:' : ''}
    ></hwap-watch>
    <hwap-alerts
      ?hidden=${alerts.length === 0}
      .alerts=${alerts}
      .isSaid=${(alert: AlertView) => isSaid(named, alert)}
    ></hwap-alerts>
  </div>`
}

function noReplay({ link }: Feed): TemplateResult {
  return html`<div class="card stack">
    <h1>${link === 'lost' ? 'No replay is open' : 'Opening the replay…'}</h1>
    <p><a class="button" href="#/replay">Choose a log</a></p>
  </div>`
}

const NOT_SET_UP = html`<div class="card stack">
  <h1>Nothing is watched yet</h1>
  <p>No order or alert will be given until the site has an anemometer and a structure.</p>
  <p><a class="button primary" href="#/settings">Carry on with the set-up</a></p>
</div>`

/** The header, and under it the live view, a replay or a page. */
export function renderScreen(screen: Screen): unknown {
  const { route, real, replay, units, person } = screen
  const { site, view, api } = real.feed
  if (!site || !view) return nothing
  const isEmpty = view.mode === 'setup'
  const page = isEmpty && route.page?.id !== 'settings' ? null : route.page
  const followed = replay ?? real
  const shown = shownOf(followed, route)
  const seen = followed.feed.view ?? view
  const elsewhere = elsewhereOf(screen)
  const toOverview = shown && real.standings.length > 1 ? { label: 'All', href: '#/' } : null

  return html`<hwap-header
      caption=${seen.replay?.name ?? [site.name, view.operations.event?.name].filter(Boolean).join(' · ')}
      heading=${page?.title ?? shown?.watched.state.name ?? 'All structures'}
      mode=${replay ? 'replay' : view.mode}
      timeZone=${zoneOf(followed.feed.site ?? site, seen)}
      .example=${site.structures.some(({ id, example }) => example && (page || !shown || id === shown.watched.state.id))}
      .timeMs=${seen.timeMs}
      .responsible=${view.operations.responsible}
      .back=${page || replay ? TO_LIVE : toOverview}
      @hwap-open-menu=${screen.openMenu}
    ></hwap-header>
    ${view.recordingProblem && html`<p class="problem one-line" style="flex: none">Not recording: ${view.recordingProblem}</p>`}
    ${watch(screen, elsewhere)}
    ${page ? html`<main class="page">${page.render({ site, view, units, person, api })}</main>` : nothing}
    ${page || replay ? nothing : isEmpty ? NOT_SET_UP : live(real, route, elsewhere.large, elsewhere.named)}
    ${replay && (live(replay, route, elsewhere.large) ?? noReplay(replay.feed))}`
}
