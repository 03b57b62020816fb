import { z } from 'zod'
import { quantity } from '../../quantity.ts'
import { DAY_MS } from '../../time.ts'
import { length, type Draft } from '../fields.ts'
import { commonFields, commonOf } from '../plan-schema.ts'
import type { Workings } from '../sheet/workings.ts'
import type { TableOnly } from './live.ts'

export const tableSchema = z
  .strictObject({
    kind: z.literal('table'),
    ...commonFields,
    plan: commonFields.plan.unwrap(),
    top: length.optional().describe('Its highest point, where the anemometer belongs.'),
    in_place_under: quantity('duration').optional().describe("How long the engineer's design lets it stand."),
  })
  .transform((file, context): Draft<TableOnly> => ({
    kind: file.kind,
    ...commonOf(file, file.top ?? null, context),
    maxDaysInPlace: file.in_place_under ? file.in_place_under / DAY_MS : null,
  }))

export function writeTable(sheet: Workings): void {
  sheet.notChecked.push(
    "Everything. The file has the engineer's table and no sizes, so no factor can be worked out.",
  )
}
