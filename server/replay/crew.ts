// A replay's first recipient, on the real alert and message logic: they answer in 30 s and act in 3 minutes.
import { setImmediate as nextTurn } from 'node:timers/promises'
import type { RecordedEvent } from '../../core/events.ts'
import { standingActions } from '../../core/monitor/duties.ts'
import { isWorthAMessage } from '../../core/monitor/odds.ts'
import { memoryShelf } from '../../core/shelf.ts'
import { MINUTE_MS, SECOND_MS } from '../../core/time.ts'
import type { Channel, Message } from '../../notify/channel.ts'
import { CHANNELS } from '../../notify/channels/index.ts'
import { Notifier } from '../../notify/notifier.ts'
import { concerns, STAND_IN, type Replay } from './engine.ts'

const ANSWER_MS = 30 * SECOND_MS
const ACT_MS = 3 * MINUTE_MS
/** A live site looks at its alerts four times a second. A replay looks this often, until their longest delay is over. */
const LOOK_MS = 15 * SECOND_MS
const WATCHFUL_MS = 6 * MINUTE_MS

export class Crew {
  private readonly notifier: Notifier
  private tasks: { atMs: number; run: () => void }[] = []
  private lookMs = Infinity
  private watchfulUntilMs = -Infinity
  private hasSent = false
  /** False while the last look found all quiet, and nothing has happened since. */
  private owesLook = true

  constructor(
    private readonly replay: Replay,
    private readonly onMessage: (message: Message) => void,
  ) {
    const { watch, crewed } = replay
    const phone: Channel = { send: async (message) => this.receive(message) }
    this.notifier = new Notifier({
      settings: {
        recipients: [{ name: STAND_IN, from_stage: 'standby', channels: { ntfy: STAND_IN } }],
        services: {},
        escalation: { repeat_after: MINUTE_MS, next_after: 2 * MINUTE_MS },
      },
      channels: { ntfy: { ...CHANNELS.ntfy, open: () => phone } },
      site: watch.site,
      clock: watch.clock,
      shelf: memoryShelf(),
      siteDir: '',
      linkSecret: STAND_IN,
      publicUrl: () => '',
      async publishMqtt() {},
      record() {},
      acknowledge: (alertId, name) => watch.acknowledge(alertId, name),
    })
    watch.on('event', (event) => concerns(event, crewed) && this.notice(event))
    replay.onThunder = () => this.stir()
  }

  /** When there may next be something to do. */
  get dueMs(): number {
    const { nowMs, silentAtMs } = this.replay
    return Math.min(this.lookMs, nowMs <= silentAtMs ? silentAtMs + 1 : Infinity)
  }

  /** Does all that falls due before then. */
  async workUntil(untilMs: number): Promise<void> {
    const { replay } = this
    for (let atMs = this.dueMs; atMs < untilMs; atMs = this.dueMs) {
      replay.passTo(Math.max(atMs, replay.nowMs))
      if (this.owesLook || this.isUnsettled) await this.look(atMs)
      // The outlook's odds change with no event, but only by the minute.
      const restMs =
        replay.crewed.state.advisedRank === null || atMs > replay.silentAtMs ? Infinity : MINUTE_MS
      const waitMs = atMs < this.watchfulUntilMs ? LOOK_MS : restMs
      this.lookMs = Math.min(atMs + waitMs, ...this.tasks.map((task) => task.atMs))
    }
  }

  /** Whether a message could come with no event to mark it. */
  private get isUnsettled(): boolean {
    const { crewed, reports } = this.replay
    return !!reports || isWorthAMessage(crewed) || crewed.sensors.some(({ fault }) => fault !== null)
  }

  private async look(atMs: number): Promise<void> {
    const { watch, crewed } = this.replay
    const due = this.tasks.filter((task) => task.atMs <= atMs)
    this.tasks = this.tasks.filter((task) => task.atMs > atMs)
    for (const { run } of due) run()
    watch.settle()
    this.notifier.sync(watch.book.alerts.filter((alert) => concerns(alert, crewed)))
    // One message goes at a time, and the next once that has been taken.
    while (this.hasSent) {
      this.hasSent = false
      await nextTurn()
    }
    this.owesLook = atMs < this.watchfulUntilMs || this.tasks.length > 0 || this.isUnsettled
  }

  private stir(): void {
    this.lookMs = this.replay.nowMs
    this.owesLook = true
  }

  private notice(event: RecordedEvent): void {
    this.stir()
    if (event.type === 'advice') return
    if (event.type !== 'alert' || event.kind !== 'outlook')
      this.watchfulUntilMs = this.replay.nowMs + WATCHFUL_MS
    if (event.type === 'step' && event.worse) this.later(ACT_MS, this.workOrdered())
  }

  private receive(message: Message): void {
    this.hasSent = true
    this.onMessage(message)
    if (message.urgent)
      this.later(ANSWER_MS, () => void this.notifier.answers.answer(message.alert.id, STAND_IN))
  }

  /** The work that the order now asks for. At keep-clear nobody goes near to do it. */
  private workOrdered(): () => void {
    const { replay } = this
    const ordered = replay.crewed
    const who = { structureId: ordered.config.id, by: STAND_IN }
    return () => {
      const { structures } = replay.watch
      const { order, owed } = replay.crewed.state
      const position = ordered.state.order?.requiredHeightFt ?? null
      if (order?.stage === 'keep-clear') return
      if (position !== null && owed.length > 0) structures.input({ type: 'height', position, ...who })
      for (const { id } of standingActions(ordered)) structures.input({ type: 'done', actionId: id, ...who })
    }
  }

  private later(afterMs: number, run: () => void): void {
    this.tasks.push({ atMs: this.replay.nowMs + afterMs, run })
  }
}
