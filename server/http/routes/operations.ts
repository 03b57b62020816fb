import { z } from 'zod'
import type { OperationsAction } from '../../../core/operations/operations.ts'
import { HOLD_KINDS } from '../../../core/operations/hold-kinds.ts'
import type { Role } from '../../../core/view.ts'
import { HttpError } from '../errors.ts'
import { filledLine, line, note, personName, route, type Route } from '../route.ts'

const holdKind = z.enum(HOLD_KINDS)

function operationsRoute<Input>(
  path: string,
  role: Role,
  summary: string,
  input: z.ZodType<Input> | undefined,
  action: (input: Input, by: string, id: string) => OperationsAction,
): Route {
  return route({
    method: 'POST',
    path,
    role,
    summary,
    input,
    handle: ({ source, input, person, params }) =>
      source().watch.operate(action(input, person.name, params.id ?? '')),
  })
}

const notApplicable = z.literal(true).describe('It does not apply at this event.')

export const operationsRoutes = [
  operationsRoute(
    '/api/event/start',
    'responsible',
    'Start an event, at the start of the build',
    z.strictObject({ name: filledLine(100), responsible: personName }),
    (input, by) => ({ type: 'start', ...input, by }),
  ),
  operationsRoute('/api/event/end', 'responsible', 'End the event, after the strike', undefined, (_, by) => ({
    type: 'end',
    by,
  })),
  operationsRoute(
    '/api/event/handover',
    'responsible',
    'Hand responsibility to another person',
    z.strictObject({ to: personName }),
    ({ to }, by) => ({ type: 'handover', to, by }),
  ),
  operationsRoute(
    '/api/event/checklist/:id',
    'crew',
    'Tick an item of the opening checklist',
    z.strictObject({
      note,
      notApplicable: notApplicable.optional(),
      sensor: line(20).optional().describe('For a comparison: what the sensor showed, such as 12 mph.'),
      meter: line(20).optional().describe('For a comparison: what the hand-held meter showed.'),
    }),
    (input, by, itemId) => ({ type: 'checklist', itemId, ...input, by }),
  ),
  operationsRoute(
    '/api/checks/:id',
    'crew',
    'Record a daily check',
    z
      .strictObject({ passed: z.boolean().optional(), note, notApplicable: notApplicable.optional() })
      .refine(({ passed, notApplicable }) => (notApplicable ? passed !== false : passed !== undefined), {
        path: ['passed'],
        error: 'expected true or false, or else "notApplicable": true',
      }),
    (input, by, checkId) => ({ type: 'check', checkId, ...input, passed: input.passed ?? true, by }),
  ),
  operationsRoute(
    '/api/holds',
    'crew',
    'Call a hold; lightning again reports another strike',
    z.strictObject({ kind: holdKind, reason: line(200).default('') }),
    (input, by) => ({ type: 'hold', ...input, by }),
  ),
  operationsRoute(
    '/api/holds/:id/end',
    'responsible',
    'End a hold of that kind; after an earthquake the note is the inspection',
    z.strictObject({ note }),
    (input, by, id) => {
      const kind = holdKind.safeParse(id).data
      if (!kind) throw new HttpError(404, 'There is no such kind of hold.')
      return { type: 'end-hold', kind, ...input, by }
    },
  ),
]
