// The keys that sign files share: the design wind, Florida's basis and the foundation.
import { z } from 'zod'
import { quantity } from '../../quantity.ts'
import { tenths } from '../../units.ts'
import { exposureCoefficient } from '../asce7.ts'
import { between, label, length, report } from '../fields.ts'
import { interpolate } from '../numeric.ts'
import type { Foundation } from './broms.ts'
import { countySpeedMph, DESIGN_LIFE_YEARS, FOUNDATION_FACTORS, temporaryImportance } from './florida.ts'
import type { FloridaUse, FoundationType } from './florida.ts'
import type { SignWind } from './wind.ts'

const DRAG_ASPECTS = [1, 2, 5, 10, 15]
const PANEL_DRAGS = [1.12, 1.19, 1.2, 1.23, 1.3]
const ELECTRONIC_DRAG = 1.7

export const windFields = z
  .strictObject({
    design_speed: quantity('speed').optional().describe("The code's 3-second gust for the site."),
    importance: between(0.2, 1.15).optional().describe("The engineer's importance factor; 1 without it."),
    drag: between(1, 2.5).optional().describe("The engineer's drag coefficient for the panels."),
  })
  .default({})

export const FLORIDA_USES = Object.keys(DESIGN_LIFE_YEARS) as FloridaUse[]

export const floridaFields = z.strictObject({
  use: z.enum(FLORIDA_USES).describe('It sets the design life.'),
  existing: z
    .strictObject({ county: label, height_coefficient: between(0.5, 1.6).describe('Ch, from the engineer.') })
    .optional()
    .describe("For a structure that already stands: it takes its county's speed."),
})

const soil = z.discriminatedUnion(
  'type',
  [
    z.strictObject({ type: z.literal('clay'), cohesion: quantity('pressure') }),
    z.strictObject({
      type: z.literal('sand'),
      unit_weight: quantity('weight per volume').describe('The buoyant weight, below the water table.'),
      friction_angle: quantity('angle').refine((degrees) => degrees <= 45, 'expected 45 deg or less'),
    }),
  ],
  { error: 'expected a type of clay or sand' },
)

/** The first of `types` is the default. */
export function foundationSchema(types: [FoundationType, ...FoundationType[]]): z.ZodType<Foundation> {
  return z
    .strictObject({
      type: z.enum(types).default(types[0]).describe('It sets the required factor.'),
      embedment: length.describe('The depth below the ground.'),
      diameter: length.describe('The width that bears on the soil.'),
      soil,
    })
    .transform(({ type, embedment, diameter, soil }): Foundation => ({
      type,
      requiredFactor: FOUNDATION_FACTORS[type],
      embedmentFt: embedment,
      diameterFt: diameter,
      soil:
        soil.type === 'clay'
          ? { type: 'clay', cohesionPsf: soil.cohesion }
          : { type: 'sand', unitWeightPcf: soil.unit_weight, frictionDeg: soil.friction_angle },
    }))
}

interface WindFile {
  wind: z.output<typeof windFields>
  florida?: z.output<typeof floridaFields>
}

function designOf({ wind, florida }: WindFile, context: z.RefinementCtx): SignWind['design'] {
  const refuse = (path: string[], message: string): null => {
    report(context, [{ path, message }])
    return null
  }
  const lifeYears = florida && DESIGN_LIFE_YEARS[florida.use]
  const temporary = florida?.use === 'temporary-construction-sign'
  if (
    wind.importance !== undefined &&
    (florida?.existing || temporary || (lifeYears === 50 && wind.importance < 1))
  ) {
    return refuse(['wind', 'importance'], "Florida's rules settle it for this structure: leave it out")
  }
  if (florida?.existing) {
    if (temporary)
      return refuse(['florida', 'existing'], 'the county speeds are for lives of 10, 25 and 50 years only')
    if (wind.design_speed)
      return refuse(['wind', 'design_speed'], "an existing structure takes its county's speed: leave it out")
    const speedMph = countySpeedMph(florida.existing.county, lifeYears ?? 0)
    if (!speedMph)
      return refuse(
        ['florida', 'existing', 'county'],
        "expected one of Florida's 67 counties, such as Miami-Dade",
      )
    return { speedMph, importance: 1, importanceStated: false }
  }
  if (wind.design_speed === undefined) {
    if (!florida) return null
    return refuse(
      ['wind', 'design_speed'],
      'missing; the county speeds are for existing structures only, so a new design needs its own',
    )
  }
  const importance = temporary ? temporaryImportance(tenths(wind.design_speed)) : (wind.importance ?? 1)
  if (importance === null) {
    return refuse(
      ['wind', 'design_speed'],
      'a temporary construction sign takes 85 to 100 mph, or 150 mph (38 to 44.7 m/s, or 67.06 m/s): its importance factor of 0.2 goes only with 150 mph',
    )
  }
  return { speedMph: wind.design_speed, importance, importanceStated: wind.importance !== undefined }
}

/** `sizes` are each panel's two sides. The most slender panel sets the drag of all. */
export function signWindOf(
  file: WindFile,
  sign: { sizes: [number, number][]; centreFt: number; electronic: boolean },
  context: z.RefinementCtx,
): SignWind {
  const { wind, florida } = file
  const aspect = Math.max(...sign.sizes.map((sides) => Math.max(...sides) / Math.min(...sides)))
  report(context, [
    aspect > 15 &&
      wind.drag === undefined && {
        path: ['wind', 'drag'],
        message: 'missing; the table of drag stops at a panel 15 times as long as it is wide',
      },
  ])
  return {
    kz: exposureCoefficient('C', sign.centreFt),
    drag: wind.drag ?? (sign.electronic ? ELECTRONIC_DRAG : interpolate(DRAG_ASPECTS, PANEL_DRAGS, aspect)),
    dragStated: wind.drag !== undefined,
    electronic: sign.electronic,
    design: designOf(file, context),
    florida: florida
      ? {
          use: florida.use,
          lifeYears: DESIGN_LIFE_YEARS[florida.use],
          existing: florida.existing
            ? { county: florida.existing.county, heightCoefficient: florida.existing.height_coefficient }
            : null,
        }
      : null,
  }
}
