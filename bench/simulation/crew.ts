// People who are slow, forget to tap, and put the screen back up as soon as they may. They never lie.
import { Refusal } from '../../core/errors.ts'
import type { MonitorAction } from '../../core/monitor/actions.ts'
import { SECOND_MS } from '../../core/time.ts'
import type { SiteView } from '../../core/view.ts'
import type { Watch } from '../../server/watch/watch.ts'
import type { Random } from './random.ts'

/** It takes this long to get a screen back up. */
const RAISING_MS = 90 * SECOND_MS
const by = 'Crew'

/** What the checks need to know of what people did. */
export type Deed =
  | { type: 'answered'; alertId: string }
  | { type: 'moved'; structureId: string; heightFt: number }
  | (MonitorAction & { structureId: string })

export class Crew {
  private readonly screens = new Map<string, { heightFt: number; touchedMs: number }>()
  private readonly works = new Map<string, Set<string>>()
  /** How likely each deed is in a second. */
  private readonly haste: Record<'answer' | 'lower' | 'raise' | 'decide', number>
  private readonly forgets: number

  constructor(private readonly random: Random) {
    const pace = (): number => random.pick([1 / 10, 1 / 60, 1 / 400])
    this.haste = { answer: pace(), lower: pace(), raise: pace(), decide: pace() }
    this.forgets = random.pick([0, 0.5, 0.9])
  }

  heightOf(structureId: string): number {
    return this.screens.get(structureId)?.heightFt ?? 30
  }

  /** The levels whose actions have really been carried out, and not undone since. */
  doneAt(structureId: string): Set<string> {
    const done = this.works.get(structureId) ?? new Set()
    this.works.set(structureId, done)
    return done
  }

  work(watch: Watch, view: SiteView, nowMs: number, stepMs: number): Deed[] {
    const deeds: Deed[] = []
    const does = (deed: keyof Crew['haste']): boolean =>
      this.random.chance((this.haste[deed] * stepMs) / SECOND_MS)
    const alert = view.alerts.filter(({ acknowledgedBy }) => acknowledgedBy === null)
    for (const { id } of does('answer') ? alert : []) {
      watch.acknowledge(id, by)
      deeds.push({ type: 'answered', alertId: id })
    }
    for (const { id: structureId, requiredHeightFt, allClear, sensors, actions, stage } of view.structures) {
      const tap = (action: MonitorAction): void => {
        try {
          watch.structures.input({ ...action, structureId })
          deeds.push({ ...action, structureId })
        } catch (error) {
          if (!(error instanceof Refusal)) throw error
        }
      }
      const move = (heightFt: number, forgets: number): void => {
        this.screens.set(structureId, { heightFt, touchedMs: nowMs })
        deeds.push({ type: 'moved', structureId, heightFt })
        if (!this.random.chance(forgets)) tap({ type: 'height', position: heightFt, by })
      }
      const { heightFt = 30, touchedMs = -Infinity } = this.screens.get(structureId) ?? {}
      const lowestFt =
        watch.structures.monitored(structureId).config.structure.plan.heights.at(-1)?.heightFt ?? heightFt
      const allowedFt = requiredHeightFt ?? heightFt
      if (heightFt > allowedFt && does('lower')) move(this.random.pick([allowedFt, allowedFt, lowestFt]), 0.2)
      if (heightFt < allowedFt && nowMs - touchedMs > RAISING_MS && does('raise'))
        move(allowedFt, this.forgets)
      const done = this.doneAt(structureId)
      // Nobody tells the tablet when the scrims go back up.
      for (const what of stage === 'keep-clear' || stage === 'evacuate' ? [] : done)
        if (!actions.some((action) => action.what === what) && does('raise')) done.delete(what)
      for (const { id: actionId, what, doneBy } of actions) {
        if (doneBy !== null || !does('lower')) continue
        done.add(what)
        if (!this.random.chance(0.2)) tap({ type: 'done', actionId, by })
      }
      if (!does('decide')) continue
      // They try whether or not the tablet offers it.
      if (allClear)
        tap(
          this.random.pick([
            { type: 'inspection', note: 'Seen', by },
            { type: 'all-clear', by },
          ]),
        )
      const doubtful = sensors.find(({ doubtfulGustMph }) => doubtfulGustMph !== null)
      if (doubtful && this.random.chance(0.05))
        tap({ type: 'set-aside', sensorId: doubtful.id, note: 'Bad', by })
    }
    return deeds
  }
}
