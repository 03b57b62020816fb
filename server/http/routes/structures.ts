import { z } from 'zod'
import { Refusal } from '../../../core/errors.ts'
import type { MonitorAction } from '../../../core/monitor/actions.ts'
import { MINUTE_MS } from '../../../core/time.ts'
import { MAX_POSSIBLE_MPH } from '../../../core/units.ts'
import type { Role } from '../../../core/view.ts'
import type { Watch } from '../../watch/watch.ts'
import { filledLine, route, type Route } from '../route.ts'

const ADOPTED_FOR_MS = 30 * MINUTE_MS

function structureRoute<Input>(
  name: string,
  role: Role,
  summary: string,
  input: z.ZodType<Input> | undefined,
  action: (input: Input, by: string, watch: Watch, id: string, actionId: string) => MonitorAction,
): Route {
  return route({
    method: 'POST',
    path: `/api/structures/:id/${name}`,
    role,
    summary,
    input,
    handle({ source, params: { id = '', action: actionId = '' }, input, person }) {
      const { watch } = source()
      watch.structures.input({ ...action(input, person.name, watch, id, actionId), structureId: id })
    },
  })
}

export const structureRoutes = [
  structureRoute(
    'height',
    'crew',
    "Confirm the screen's height, or that it is off the structure",
    z.union([z.strictObject({ heightFt: z.number() }), z.strictObject({ off: z.literal(true) })], {
      error: 'expected {"heightFt": 25} or {"off": true}',
    }),
    (input, by) => ({ type: 'height', position: 'off' in input ? 'none' : input.heightFt, by }),
  ),
  ...(['done', 'undo'] as const).map((name) =>
    structureRoute(
      `actions/:action/${name}`,
      'crew',
      name === 'done' ? "Confirm one of the plan's actions" : "Take back an action's confirmation",
      undefined,
      (_, by, _watch, _id, actionId) => ({ type: name === 'done' ? 'done' : 'not-done', actionId, by }),
    ),
  ),
  structureRoute(
    'inspection',
    'crew',
    'Record an inspection of the structure',
    z.strictObject({ note: filledLine(500) }),
    ({ note }, by) => ({ type: 'inspection', note, by }),
  ),
  structureRoute('all-clear', 'responsible', 'End an evacuation', undefined, (_, by) => ({
    type: 'all-clear',
    by,
  })),
  route({
    method: 'POST',
    path: '/api/all-clear',
    role: 'responsible',
    summary:
      'End several evacuations, so that each person hears of them in one message. It stops at the first refusal',
    input: z.strictObject({ ids: z.array(z.string()).min(1) }),
    handle({ source, input: { ids }, person }) {
      const { structures } = source().watch
      for (const structureId of new Set(ids))
        structures.input({ type: 'all-clear', by: person.name, structureId })
    },
  }),
  structureRoute(
    'set-aside',
    'responsible',
    "Set aside an isolated spike, or a silent sensor's held peak",
    z.strictObject({ sensorId: z.string(), note: filledLine(500) }),
    (input, by) => ({ type: 'set-aside', ...input, by }),
  ),
  structureRoute(
    'expectation',
    'responsible',
    'Declare an expected gust until a time, in Unix milliseconds',
    z.strictObject({ gustMph: z.number().positive().max(MAX_POSSIBLE_MPH), untilMs: z.number() }),
    ({ gustMph, untilMs }, by, watch) => ({
      type: 'declare',
      gustMph,
      forMs: untilMs - watch.clock().wallMs,
      by,
    }),
  ),
  structureRoute(
    'expectation/adopt',
    'responsible',
    'Declare the outlook as the expected gust for 30 minutes',
    undefined,
    (_, by, watch, id) => {
      const { advice, declared } = watch.structures.monitored(id).state
      // The held advice, since that is what the alert on screen speaks of.
      if (!advice) throw new Refusal('There is no outlook to act on yet.')
      if (declared && declared.gustMph >= advice.gustMph)
        throw new Refusal('As high a gust is planned for already.')
      const leftMs = declared ? declared.untilMs - watch.clock().monoMs : 0
      return { type: 'declare', gustMph: advice.gustMph, forMs: Math.max(ADOPTED_FOR_MS, leftMs), by }
    },
  ),
  structureRoute('expectation/withdraw', 'responsible', 'Withdraw the declared gust', undefined, (_, by) => ({
    type: 'withdraw',
    by,
  })),
]
