import { z } from 'zod'

/** On timber, steel and concrete. From a secondary source on EN 13814, and on EN 17879 for rubber; the lesser where two differ. */
const FRICTIONS = new Map([
  ['timber', [0.4, 0.4, 0.6]],
  ['steel', [0.4, 0.1, 0.2]],
  ['concrete', [0.6, 0.2, 0.5]],
  ['clay', [0.25, 0.2, 0.25]],
  ['loam', [0.4, 0.2, 0.4]],
  ['sand', [0.65, 0.2, 0.65]],
  ['gravel', [0.65, 0.2, 0.65]],
  ['rubber', [0.6, 0.6, 0.6]],
])
const MATERIALS = [...FRICTIONS.keys()]

function frictionBetween(a = '', b = ''): number | undefined {
  return FRICTIONS.get(a)?.[MATERIALS.indexOf(b)] ?? FRICTIONS.get(b)?.[MATERIALS.indexOf(a)]
}

const error = `expected a number from 0.05 to 1, or a pair such as steel on concrete: timber, steel or concrete with one of ${MATERIALS.join(', ')}. For other ground, such as grass or asphalt, ask your engineer`

export const friction = z
  .union([z.number(), z.string(), z.array(z.string())], { error })
  .transform((given, context): number => {
    const pair =
      typeof given === 'number'
        ? []
        : String(given)
            .toLowerCase()
            .split(/\bon\b|,/)
            .map((name) => name.trim())
    const value = typeof given === 'number' ? given : pair.length === 2 ? frictionBetween(...pair) : undefined
    if (value !== undefined && value >= 0.05 && value <= 1) return value
    context.addIssue({ code: 'custom', message: error })
    return z.NEVER
  })
  .describe(
    'Against the ground: a number, or a pair such as `steel on concrete`. With it, sliding is checked.',
  )
