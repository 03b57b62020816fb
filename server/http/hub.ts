import type { StructureSlot } from '../../core/monitor/layout.ts'
import type { StructureState } from '../../core/monitor/state.ts'
import { windNowOf } from '../../core/monitor/view.ts'
import { SECOND_MS } from '../../core/time.ts'
import type { SiteChange, SocketMessage, StructureView } from '../../core/view.ts'
import type { SiteParts, Watch } from '../watch/watch.ts'
import { broadcast, type Client } from './client.ts'
import { Tablets } from './tablets.ts'

/** With more structures than this, a client that watches them all gets their readings in batches, on the tick. */
const MOST_STRUCTURES_AT_ONCE = 20
/** The WebSocket close code for an endpoint that has gone away. */
const GONE = 1001

type Body = SocketMessage extends infer M ? (M extends unknown ? Omit<M, 'sentMs'> : never) : never

/** What a dashboard can look at: the site, or a replay. A replay's watch is replaced on each seek. */
export interface Source {
  readonly watch: Watch
  readonly hub: Hub
}

/** The clients that watch the same thing, and what they were last told. */
interface Audience {
  structureId: string | undefined
  clients: Set<Client>
  /** Each view, and the state that it was made from. */
  structures: Map<string, { view: StructureView; state: StructureState }>
  parts: SiteParts
}

/** Equal as JSON. Every view is compared on each reading, and writing both out would cost more than making one. */
function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true
  if (!a || !b || typeof a !== 'object' || typeof b !== 'object') return false
  const [was, is] = [a, b] as [Record<string, unknown>, Record<string, unknown>]
  for (const key in is) if (!isSame(was[key], is[key])) return false
  for (const key in was) if (!(key in is)) return false
  return true
}

/** The fields of `now` that differ from `before`; undefined where none does. */
function changedFields<T extends object>(before: T | undefined, now: T): Partial<T> | undefined {
  let changed: Partial<T> | undefined
  for (const key in now) {
    if (isSame(before?.[key], now[key])) continue
    changed ??= {}
    changed[key] = now[key]
  }
  return changed
}

function partsFor(parts: SiteParts, structureId: string | undefined): SiteParts {
  if (structureId === undefined) return parts
  return {
    ...parts,
    alerts: parts.alerts.filter((alert) => (alert.structureId ?? structureId) === structureId),
  }
}

/** Keeps WebSocket clients up to date: the whole state first, then only what changed. */
export class Hub {
  readonly tablets = new Tablets(() => this.watch)
  private readonly audiences = new Map<string | undefined, Audience>()
  private readonly moved = new Set<string>()
  private watch: Watch
  /** The description that the audiences were made for. */
  private site: Watch['site'] | undefined
  private parts: SiteParts | undefined
  private heartbeatMs = 0
  private due = false

  constructor(watch: Watch) {
    this.watch = watch
    this.follow(watch)
  }

  get clients(): number {
    return [...this.audiences.values()].reduce((count, { clients }) => count + clients.size, 0)
  }

  /** Switches to another watch and sends everyone its whole state. */
  follow(watch: Watch): void {
    this.watch = watch
    watch.on('moved', (slots) => this.onMoved(slots)).on('settled', () => this.onSettled())
    this.restate()
  }

  /** Sends everyone the whole state, as when the site's description has changed. Dashboards then read that anew. */
  restate(): void {
    const { site, structures } = this.watch
    const audiences = [...this.audiences.values()]
    this.site = site
    this.audiences.clear()
    this.moved.clear()
    for (const { clients, structureId } of audiences)
      for (const client of clients) {
        if (structureId === undefined || structures.ids.includes(structureId)) this.greet(client, structureId)
        else client.socket.close(GONE, 'That structure is no longer on the site.')
      }
  }

  add(client: Client, structureId: string | undefined): void {
    this.greet(client, structureId)
    this.tablets.listen(client.socket)
    client.socket.on('close', () => {
      const audience = this.audiences.get(structureId)
      audience?.clients.delete(client)
      if (audience?.clients.size === 0) this.audiences.delete(structureId)
    })
  }

  close(): void {
    for (const { clients } of this.audiences.values()) for (const client of clients) client.socket.terminate()
  }

  private greet(client: Client, structureId: string | undefined): void {
    const audience = this.audiences.get(structureId) ?? this.newAudience(structureId)
    audience.clients.add(client)
    const structures = [...audience.structures.values()].map(({ view }) => view)
    this.send([client], { type: 'state', timeMs: this.timeMs(), structures, ...audience.parts })
  }

  private newAudience(structureId: string | undefined): Audience {
    const { structures } = this.watch
    const ids = structureId === undefined ? structures.ids : [structureId]
    const audience = {
      structureId,
      clients: new Set<Client>(),
      structures: new Map(
        ids.map((id) => [id, { view: structures.view(id), state: structures.monitored(id).state }]),
      ),
      parts: partsFor(this.watch.parts(), structureId),
    }
    this.parts = undefined
    this.audiences.set(structureId, audience)
    return audience
  }

  /** The first change goes out at once, and any more in the same chunk of messages go together after it. */
  private onMoved(slots: readonly StructureSlot[]): void {
    for (const { config } of slots)
      if (this.audiences.has(undefined) || this.audiences.has(config.id)) this.moved.add(config.id)
    if (this.due || this.moved.size === 0) return
    this.due = true
    if (this.site === this.watch.site) this.tellMoved()
    void Promise.resolve().then(() => {
      this.due = false
      if (this.site === this.watch.site) this.tellMoved()
      else this.restate()
    })
  }

  private tellMoved(): void {
    const everyone = this.audiences.get(undefined)
    if (everyone && everyone.structures.size <= MOST_STRUCTURES_AT_ONCE)
      this.update(everyone, this.moved, false)
    for (const moved of this.moved) {
      const audience = this.audiences.get(moved)
      if (audience) this.update(audience, [moved], false)
    }
    this.moved.clear()
  }

  private onSettled(): void {
    if (this.site !== this.watch.site) this.restate()
    if (this.audiences.size === 0) return
    const parts = this.watch.parts()
    const changed = changedFields(this.parts, parts) !== undefined
    this.parts = parts
    const beat = performance.now() - this.heartbeatMs >= 0.9 * SECOND_MS
    if (beat) this.heartbeatMs = performance.now()
    for (const audience of this.audiences.values()) {
      this.update(
        audience,
        audience.structures.keys(),
        true,
        changed ? partsFor(parts, audience.structureId) : undefined,
      )
      if (beat) this.send(audience.clients, { type: 'heartbeat', timeMs: this.timeMs() })
    }
    this.moved.clear()
  }

  /** Unless `whole`, a structure whose state is as it was is told only of its wind, and of the rest at the next tick. */
  private update(audience: Audience, ids: Iterable<string>, whole: boolean, parts?: SiteParts): void {
    const { watch } = this
    const structures: SiteChange['structures'] = []
    for (const id of ids) {
      const told = audience.structures.get(id)
      if (!told) continue
      const monitored = watch.structures.monitored(id)
      const isResting = !whole && monitored.state === told.state
      const now = isResting ? windNowOf(monitored, watch.site.units) : watch.structures.view(id)
      const changed = changedFields<Partial<StructureView>>(told.view, now)
      told.state = monitored.state
      Object.assign(told.view, changed)
      if (changed) structures.push({ id, ...changed })
    }
    const change = parts && changedFields(audience.parts, parts)
    if (parts) audience.parts = parts
    if (!change && structures.length === 0) return
    const moved = structures.length > 0 ? { structures } : {}
    this.send(audience.clients, { type: 'change', timeMs: this.timeMs(), ...moved, ...change })
  }

  private timeMs(): number {
    return Math.round(this.watch.clock().wallMs)
  }

  private send(clients: Iterable<Client>, body: Body): void {
    broadcast(clients, JSON.stringify(Object.assign(body, { sentMs: Math.round(performance.now()) })))
  }
}
