// What one save of the settings pages asks for.
import { z } from 'zod'
import { siteBundleShape } from '../../../core/site-bundle.ts'

const data = z.record(z.string(), z.unknown())
const before = data.nullable().describe('As it was shown. The save is refused if it has changed since.')
const row = { before, values: data.nullable().describe('Null removes it.') }
const revision = z.string().describe('As `GET /api/settings` gave it.')

export const editSchema = z
  .discriminatedUnion('part', [
    z.strictObject({ part: z.literal('site'), before: data, values: data.describe('Null removes a key.') }),
    z.strictObject({
      part: z.literal('sensors'),
      ...row,
      governs: z
        .array(z.string())
        .optional()
        .describe('The structures that a new one is for. Left out, all.'),
    }),
    z.strictObject({
      part: z.literal('structures'),
      ...row,
      file: z.strictObject({ before, data, text: z.string().optional() }).optional(),
    }),
    z.strictObject({ part: z.literal('recipients'), ...row, place: z.int().min(0).optional() }),
    z.strictObject({ part: z.literal('earlier'), revision, id: z.string() }),
    z.strictObject({ part: z.literal('bundle'), revision, bundle: z.object(siteBundleShape) }),
  ])
  .describe(
    '`{secret: TEXT}` stands for a secret to keep in the data folder, and `{secret: true}` for a new one.',
  )

export type Edit = z.output<typeof editSchema>
export type EditOf<Part extends Edit['part']> = Extract<Edit, { part: Part }>
