// A code's design wind, and the measured gust that would load the structure as much. It is for reference only.
import { fromMph } from '../../units.ts'
import { ENGINEER, n, type Workings } from '../sheet/workings.ts'
import type { FreeStanding } from '../stability.ts'
import { elevationFactor, SERVICE_SHARE } from './asce-7-16.ts'
import { exposureFactor, probabilityFactor } from './en-1991.ts'
import { codeOf, siteKz, velocityPsfOf } from './index.ts'
import { writeVelocity } from './sheet.ts'
import type { DesignWind } from './types.ts'

function writeEn(sheet: Workings, { wind }: FreeStanding, design: DesignWind, heightFt: number): number {
  const { speedMph, returnYears = 50 } = design
  const code = codeOf(wind)
  const cprob = sheet.figure(
    'probabilityFactor',
    'cprob',
    n`a return period of ${returnYears} years`,
    probabilityFactor(returnYears),
    '',
    code.title,
  )
  const at = n`(1 + 7·Iv)·cr², on flat ground, z = ${sheet.shown(heightFt, 'ft')}`
  const ce = sheet.figure(
    'exposureFactor',
    'ce',
    at,
    exposureFactor(wind.terrain ?? 'II', heightFt),
    '',
    `${code.title} (4.3) to (4.8)`,
  )
  const working = n`ce·0.625·(cprob·vb,0)² Pa = ${ce} × 0.625 × (${cprob} × ${fromMph(speedMph, 'm/s')})²`
  return sheet.figure(
    'designVelocityPsf',
    'Peak pressure qp',
    working,
    ce * code.velocityPsf(cprob * speedMph),
    'psf',
  )
}

function writeAsce(sheet: Workings, { wind, topFt }: FreeStanding, design: DesignWind): number {
  const { speedMph, periodFactor, importance, elevationFt = 0 } = design
  const unconfirmed = wind.code ? '; not confirmed for later editions' : ''
  sheet.figure(
    'periodFactor',
    'Period factor',
    'on the speed',
    periodFactor,
    '',
    design.periodStated ? ENGINEER : `ASCE 37-02, 6.2.1${unconfirmed}`,
  )
  const [name, factor] = wind.code
    ? ['Ke', elevationFactor(elevationFt)]
    : ['the importance factor', importance]
  const kz = wind.kz ?? codeOf(wind).kz(wind, topFt)
  sheet.figure('designKz', `Kz, with ${name}`, n`${kz} × ${factor}`, kz * factor)
  const psf = writeVelocity(sheet, 'design', wind, speedMph * periodFactor, kz * factor)
  if (!wind.code) return psf
  return (
    psf *
    sheet.figure(
      'serviceShare',
      'Share at service level',
      'the design speed is at strength level',
      SERVICE_SHARE,
    )
  )
}

/** `heightFt` is where EN 1991-1-4 takes the pressure. ASCE 7 takes it at the top. */
export function writeDesignWind(sheet: Workings, structure: FreeStanding, heightFt: number): void {
  const { wind, design } = structure
  if (!design) return
  const isEn = wind.code === 'en-1991'
  sheet.section('Design wind, for reference', { converted: true })
  sheet.given('Basic speed', n`${design.speedMph} mph, ${isEn ? 'a 10-minute mean' : 'a 3-second gust'}`)
  const psf = isEn ? writeEn(sheet, structure, design, heightFt) : writeAsce(sheet, structure, design)
  const gustMph = Math.sqrt(psf / velocityPsfOf(wind, 1, siteKz(structure)))
  sheet.figure(
    'designGustMph',
    'Measured gust of the same load',
    'to compare with the ratings',
    gustMph,
    'mph',
  )
  sheet.notChecked.push('The structure in its design wind. Past its ratings it relies on the action plan.')
}
