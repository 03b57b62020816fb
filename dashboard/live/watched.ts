import { LitElement } from 'lit'
import { property } from 'lit/decorators.js'
import type { DisplayUnits } from '../../core/display.ts'
import type { SiteDescription } from '../../core/site-description.ts'
import { planSteps, type PlanStep } from '../../core/plan.ts'
import type { Structure } from '../../core/structures/index.ts'
import type { SiteView, StructureView } from '../../core/view.ts'
import { act } from '../actions.ts'

/** One structure: what it is, how it stands now, and how to word that for this viewer. */
export interface Watched {
  structure: Structure
  state: StructureView
  /** The step of the plan in force. */
  step: PlanStep | null
  units: DisplayUnits
  timeZone: string
  /** Lightning or an earthquake has stopped all work. */
  workStopped: boolean
}

/** A log of elapsed seconds counts from midnight UTC, so in that zone its times read as time elapsed. */
export function zoneOf(site: SiteDescription, view: SiteView): string {
  return view.replay?.hasClock === false ? 'UTC' : site.timeZone
}

export function watchAll(site: SiteDescription, view: SiteView, units: DisplayUnits): Watched[] {
  const structures = new Map(site.structures.map(({ id, structure }) => [id, structure]))
  const timeZone = zoneOf(site, view)
  const workStopped = view.operations.holds.some(({ kind }) => kind !== 'other')
  return view.structures.flatMap((state) => {
    const structure = structures.get(state.id)
    if (!structure) return []
    return {
      structure,
      state,
      step: planSteps(structure.plan)[state.stepRank ?? -1] ?? null,
      units,
      timeZone,
      workStopped,
    }
  })
}

/** A device's problem counts too while its readings keep coming, since the banner gives only that of a silent one. */
export function sensorDoubts({ sensors }: StructureView): string[] {
  return sensors.flatMap(({ live, problem, warnings }) =>
    live && problem ? [problem, ...warnings] : warnings,
  )
}

export function actOn(from: EventTarget, id: string, action: string, body?: object): Promise<boolean> {
  return act(from, `/api/structures/${encodeURIComponent(id)}/${action}`, body)
}

/** A part of the live screen that shows one structure. */
export class StructurePart extends LitElement {
  @property({ attribute: false }) watched!: Watched

  protected act(action: string, body?: object): Promise<boolean> {
    return actOn(this, this.watched.state.id, action, body)
  }
}
