// The library: `import { … } from 'hwap-monitor'`. Each name here is a promise for good, and is in docs/library.md.
import type { z } from 'zod'
import { InputError } from './errors.ts'
import type { Draft } from './structures/fields.ts'
import type { Structure } from './structures/index.ts'
import { draftSchema, structureSchema } from './structures/schema.ts'

export { InputError, Refusal } from './errors.ts'
export type { Time } from './time.ts'

export { fromMph, parseSpeedUnit, toMph, type SpeedUnit } from './units.ts'
export type { DisplayUnits } from './display.ts'
export { GustWindow } from './gust.ts'

export {
  isAtLeast,
  planSteps,
  STAGES,
  stepFor,
  type Action,
  type Level,
  type Plan,
  type PlanStep,
  type Stage,
} from './plan.ts'
export { orderDetail, orderHeadline } from './orders.ts'

export { assess, ballastFor, limitGustMph, type Structure } from './structures/index.ts'
export type { Assessment, Check, Position, Situation } from './structures/types.ts'
export { proposePlan, type Proposal } from './structures/propose.ts'

export {
  advance,
  newMonitor,
  structureConditions,
  structureView,
  type MonitorInput,
  type MonitorState,
} from './monitor/library.ts'
export type { MonitorConfig } from './monitor/state.ts'
export type { MonitorEvent } from './events.ts'
export type { SiteDescription } from './site-description.ts'

export {
  acknowledge,
  reconcile,
  type Alert,
  type AlertBook,
  type AlertEvent,
  type Condition,
} from './alerts.ts'
export { outlookGustMph, updateOutlook, type Outlook } from './outlook.ts'

export type { SiteView, SocketMessage, StructureView } from './view.ts'

/** A structure whose plan may be missing, or may ask too much of it. */
export type StructureDraft = Draft<Structure>

function parse<T>(schema: z.ZodType<T>, data: unknown): T {
  const result = schema.safeParse(data)
  if (result.success) return result.data
  const lines = result.error.issues.map(({ path, message }) =>
    path.length ? `${path.join('.')}: ${message}` : message,
  )
  throw new InputError(lines.join('\n'))
}

/** Takes a structure file's content as plain data. It refuses a plan that the structure does not bear out. */
export function parseStructure(data: unknown): Structure {
  return parse(structureSchema, data)
}

/** The same, for `assess` and `proposePlan`, where there is no sound plan yet. */
export function parseDraft(data: unknown): StructureDraft {
  return parse(draftSchema, data)
}
