// The watcher is watched: the times at which the monitor was not there, told as alerts.
import type { Condition } from '../../core/alerts.ts'
import { clockText, localText } from '../../core/display.ts'
import { isEvacuation } from '../../core/plan.ts'
import { MINUTE_MS, SLEPT_MS, type Time } from '../../core/time.ts'
import type { Watch } from './watch.ts'

/** Between two ticks, this is a laptop that slept or a process that hung. */
const AWAY_MS = MINUTE_MS

export class Absences {
  private last: Time | undefined

  constructor(private readonly watch: Watch) {}

  /** `sinceMs` is the last that the earlier run is known to have watched. */
  started(sinceMs: number | undefined, cutShort: boolean): void {
    if (!cutShort && !this.watch.operations.event) return
    // A tap that was still on its way to the disk may have said that a screen had gone back up.
    const hasTaps = this.watch.structures.state.structures.some(
      ({ confirmed, done }) => confirmed?.lapsed === false || Object.keys(done).length > 0,
    )
    const taps = hasTaps ? ', or a tap. Check each height and action that shows as done' : ''
    this.unwatched(
      sinceMs,
      cutShort ? `. It did not shut down properly, so an order may have been lost${taps}` : '',
    )
  }

  stopping(): void {
    if (!this.watch.operations.event) return
    const detail = `at ${clockText(this.watch.clock().wallMs, this.watch.site.timeZone)}. Nobody is watching the wind`
    this.announce({ key: 'stopped', kind: 'stopped', headline: 'MONITORING STOPPED', detail })
  }

  tick(): void {
    const { last, watch } = this
    const now = (this.last = watch.clock())
    if (!last) return
    const passedMs = now.monoMs - last.monoMs
    const byMs = Math.round(now.wallMs - last.wallMs - passedMs)
    if (Math.abs(byMs) > 2 * SLEPT_MS) watch.record({ type: 'clock-step', byMs })
    if (passedMs >= AWAY_MS && watch.operations.event)
      this.unwatched(now.wallMs - passedMs, '. The computer slept or hung')
  }

  private unwatched(sinceMs: number | undefined, why: string): void {
    const { clock, site } = this.watch
    const [from, to] = [sinceMs ?? clock().wallMs, clock().wallMs].map((ms) => localText(ms, site.timeZone))
    const cut = (text = ''): string => text.slice(from?.slice(0, 10) === to?.slice(0, 10) ? 11 : 0, 16)
    this.announce({
      key: 'unwatched',
      kind: 'unwatched',
      replaces: 'stopped',
      headline: 'THE WIND WAS NOT WATCHED',
      detail: `unwatched from ${sinceMs === undefined ? 'an unknown time' : cut(from)} to ${cut(to)}${why}`,
    })
  }

  private announce(words: Pick<Condition, 'key' | 'kind' | 'replaces' | 'headline' | 'detail'>): void {
    const { site, book } = this.watch
    // Whoever was told of an evacuation must hear that it is no longer watched.
    const stage = book.alerts.some((alert) => alert.active && alert.kind === 'order' && isEvacuation(alert))
      ? 'evacuate'
      : 'lower'
    const rank = { stage, severity: 0, episode: book.nextId } as const
    this.watch.announce({ ...words, ...rank, structureId: null, subject: site.name })
  }
}
