import { measuredGustKz, velocityPressurePsf } from '../asce7.ts'
import { ENGINEER, n, type Workings } from '../sheet/workings.ts'
import {
  embedmentNeededFt,
  foundationCheck,
  passiveCoefficient,
  type Foundation,
  type GroundLoad,
} from './broms.ts'
import { EXISTING_OVERSTRESS } from './florida.ts'
import { gustPressurePsf, SIGN_GUST_FACTOR, type SignWind } from './wind.ts'

export const FLORIDA = 'FDOT Structures Manual vol. 9 (2010)'
const AASHTO = 'AASHTO sign supports; not confirmed'

/** What the allowable stress is multiplied by in the design wind. It never applies to a measured gust. */
export function overstressOf({ florida }: SignWind): number {
  return florida?.existing ? EXISTING_OVERSTRESS : 1
}

export function writeGustPressure(sheet: Workings, wind: SignWind): void {
  sheet.section('Pressure of a measured gust')
  sheet.figure('kz', 'Kz', 'open country, at the centre of the panels', wind.kz, '', AASHTO)
  const shape = wind.electronic ? 'an electronic message sign' : "by the most slender panel's shape"
  sheet.figure(
    'drag',
    'Drag Cd',
    wind.dragStated ? '' : shape,
    wind.drag,
    '',
    wind.dragStated ? ENGINEER : AASHTO,
  )
  const working = n`0.00256·Kz·G·Cd·V² = 0.00256 × ${measuredGustKz(wind.kz)} × ${SIGN_GUST_FACTOR} × ${wind.drag} × 100²`
  sheet.figure(
    'pressureAt100MphPsf',
    'Pressure at 100 mph',
    working,
    gustPressurePsf(wind, 100),
    'psf',
    AASHTO,
  )
  sheet.notes.push(
    'The AASHTO pressure formula and drag coefficients come from secondary sources on a later edition. They are not confirmed against the specification.',
    'A measured gust gets no importance factor, no overstress and no Kz under 1.',
  )
  if (wind.electronic)
    sheet.notChecked.push('Fatigue. A variable message sign needs a fatigue design, which hwap does not do.')
}

function importanceWorking({ design, florida }: SignWind): [working: string, source: string] {
  if (design?.importanceStated) return ['', ENGINEER]
  if (florida?.lifeYears === 1.5) return ['for a life of 1.5 years at this speed', FLORIDA]
  return [
    florida && florida.lifeYears < 50
      ? 'none is given for this life, so no reduction is taken'
      : 'no reduction',
    '',
  ]
}

/** The design wind's pressure on a panel, in psf. Null where the file gives no design wind. */
export function writeDesignPressure(sheet: Workings, wind: SignWind): number | null {
  const { design, florida, drag, kz } = wind
  if (!design) return null
  const { speedMph, importance } = design
  sheet.section(florida ? "Design wind, by Florida's rules" : 'Design wind')
  if (florida)
    sheet.figure(
      'designLifeYears',
      'Design life',
      florida.use.replaceAll('-', ' '),
      florida.lifeYears,
      'years',
      FLORIDA,
    )
  if (florida?.lifeYears === 50)
    sheet.requirements.push('At least six Grade 55 anchor bolts. Adhesive anchors are not allowed.')

  if (florida?.existing) {
    const { county, heightCoefficient } = florida.existing
    sheet.figure(
      'designSpeedMph',
      'Fastest-mile speed',
      `${county}, existing structure`,
      speedMph,
      'mph',
      `${FLORIDA} Table C.2-1`,
    )
    sheet.figure(
      'overstress',
      'Allowed overstress',
      'existing structure, under wind',
      EXISTING_OVERSTRESS,
      '',
      FLORIDA,
    )
    const working = n`0.00256·(1.3·V)²·Cd·Ch = 0.00256 × (1.3 × ${speedMph})² × ${drag} × ${heightCoefficient}`
    const psf = velocityPressurePsf(1.3 * speedMph) * drag * heightCoefficient
    return sheet.figure(
      'designPressurePsf',
      'Pressure',
      working,
      psf,
      'psf',
      'Older AASHTO formula; not confirmed',
    )
  }
  const [why, source] = importanceWorking(wind)
  sheet.figure('designSpeedMph', 'Design speed V', '', speedMph, 'mph', ENGINEER)
  sheet.figure('importance', 'Importance factor I', why, importance, '', source)
  sheet.figure(
    'equivalentGustMph',
    'Gust of the same pressure',
    n`V·√I = ${speedMph} × √${importance}`,
    speedMph * Math.sqrt(importance),
    'mph',
  )
  const working = n`0.00256·Kz·G·V²·I·Cd = 0.00256 × ${kz} × ${SIGN_GUST_FACTOR} × ${speedMph}² × ${importance} × ${drag}`
  const psf = velocityPressurePsf(speedMph) * kz * SIGN_GUST_FACTOR * importance * drag
  return sheet.figure('designPressurePsf', 'Pressure', working, psf, 'psf', AASHTO)
}

export function writeFoundation(
  sheet: Workings,
  foundation: Foundation | null,
  wind: SignWind,
  load: GroundLoad | null,
): void {
  if (!foundation || !load) {
    sheet.notChecked.push(
      `The foundation: the file gives no ${foundation ? 'design wind' : 'soil and embedment'}.`,
    )
    return
  }
  const { soil, diameterFt, requiredFactor, embedmentFt, type } = foundation
  sheet.section("Foundation, by Broms's method")
  sheet.given('Embedment L, diameter D', n`${embedmentFt} ft, ${diameterFt} ft`)
  sheet.figure(
    'bromsFactor',
    'Factor against overturning',
    type.replace('-', ' '),
    requiredFactor,
    '',
    FLORIDA,
  )
  const factored = (id: string, name: string, value: number, unit: string): number =>
    sheet.figure(id, name, n`${requiredFactor} × ${value}`, requiredFactor * value, unit)
  const shear = factored('factoredShearLb', 'Factored shear V', load.shearLb, 'lb')
  const moment = factored('factoredMomentLbFt', 'Factored moment M', load.momentLbFt, 'lb·ft')
  const working =
    soil.type === 'clay'
      ? n`clay: 1.5·D + q·(1 + √(2 + (4·M/V + 6·D)/q)), q = V/(9·c·D) = ${shear}/(9 × ${soil.cohesionPsf} psf × ${diameterFt})`
      : n`sand: L³ = 2·(V·L + M)/(Kp·γ·D) = 2 × (${shear}·L + ${moment})/(${passiveCoefficient(soil.frictionDeg)} × ${soil.unitWeightPcf} pcf × ${diameterFt}), Kp = tan²(45° + ${soil.frictionDeg}°/2)`
  sheet.figure(
    'embedmentNeededFt',
    'Embedment needed',
    working,
    embedmentNeededFt(foundation, load),
    'ft',
    'Broms; secondary sources',
  )
  sheet.factor(
    'Foundation overturning in the design wind',
    foundationCheck(foundation, load.momentLbFt, load.momentLbFt / load.shearLb),
  )
  if (wind.florida && type === 'drilled-shaft') {
    sheet.requirements.push(
      'Drilled shaft: at least 1% steel, with 6 in of cover and 6 in clear between bars.',
      'Drilled shaft: #5 stirrups at 4 in over the top 2 ft.',
    )
  }
}
