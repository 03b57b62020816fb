import type { SiteChange, SiteView, SocketMessage } from '../core/view.ts'

/** A heartbeat comes each second. With the check's own period, a dead link is on screen within 5 s. */
const SILENT_MS = 3500
const CHECK_MS = 250
const RETRY_MS = 1000
/** Two clocks drift apart by far less than this share of the time that passes. */
const DRIFT = 0.001

interface Listener {
  /** `whole` is true for a fresh state, after which the site and its recent wind may have changed too. */
  view(view: SiteView, whole: boolean): void
  lost(): void
  /** Whether an alarm would be heard here. */
  isSounding?(): boolean
}

/** Whatever did not change keeps its identity, so that components which show only that do not redraw. */
function applyChange(view: SiteView, { structures, ...rest }: SiteChange): SiteView {
  const changes = new Map(structures?.map((change) => [change.id, change]))
  return {
    ...view,
    ...rest,
    structures: structures
      ? view.structures.map((each) => (changes.has(each.id) ? { ...each, ...changes.get(each.id) } : each))
      : view.structures,
  }
}

/** Follows the server's state for ever, and says so when what it has is no longer current. */
export class Connection {
  private socket: WebSocket | null = null
  private view: SiteView | null = null
  private timer?: ReturnType<typeof setInterval>
  private openedAtMs = 0
  private heardAtMs = 0
  /** Our clock less the server's, by the promptest message on this socket. */
  private offsetMs = Infinity
  /** When, by our clock, the latest message was sent. */
  private freshAtMs = 0

  constructor(
    private readonly url: string,
    private readonly listener: Listener,
  ) {}

  start(): void {
    this.open()
    this.timer = setInterval(() => this.check(), CHECK_MS)
  }

  stop(): void {
    clearInterval(this.timer)
    this.close()
  }

  private open(): void {
    this.openedAtMs = this.heardAtMs = this.freshAtMs = performance.now()
    this.offsetMs = Infinity
    this.socket = new WebSocket(this.url)
    this.socket.onmessage = ({ data }) => this.receive(JSON.parse(data))
    this.socket.onclose = () => this.drop()
  }

  private close(): void {
    if (!this.socket) return
    this.socket.onmessage = this.socket.onclose = null
    this.socket.close()
    this.socket = this.view = null
  }

  private drop(): void {
    this.close()
    this.listener.lost()
  }

  private check(): void {
    const nowMs = performance.now()
    if (this.socket && nowMs - this.freshAtMs > SILENT_MS) this.drop()
    else if (!this.socket && nowMs - this.openedAtMs > RETRY_MS) this.open()
  }

  private receive(message: SocketMessage): void {
    const nowMs = performance.now()
    const { type, sentMs, ...content } = message
    // Heartbeats alone must not keep alive a socket that never gave the state.
    if (type !== 'state' && !this.view) return
    this.offsetMs = Math.min(this.offsetMs + (nowMs - this.heardAtMs) * DRIFT, nowMs - sentMs)
    this.heardAtMs = nowMs
    this.freshAtMs = sentMs + this.offsetMs
    if (nowMs - this.freshAtMs > SILENT_MS) return this.drop()

    // In answer to each heartbeat, so that a tablet that is frozen or out of range soon stops counting.
    if (type === 'heartbeat' && this.listener.isSounding?.()) this.socket?.send('{"type":"sound"}')
    this.view = this.view && type !== 'state' ? applyChange(this.view, content) : (content as SiteView)
    this.listener.view(this.view, type === 'state')
  }
}
