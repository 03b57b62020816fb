// The working of a measured gust's load on a face, in the terms of its code.
import { fromMph } from '../../units.ts'
import { porosityFactor, PROFILE_2005 } from '../asce7.ts'
import { ENGINEER, n, type Workings } from '../sheet/workings.ts'
import { PROFILE_2022 } from './asce-7-22.ts'
import { signCases } from './asce.ts'
import { isWall } from './en-1991.ts'
import { codeOf, faceLoad, siteKz, velocityPsfOf, type InWind } from './index.ts'
import type { Face, PanelWind } from './types.ts'

export function groundText(wind: PanelWind): string {
  const { title } = codeOf(wind)
  if (wind.code === 'en-1991') return `${title} with no national annex, terrain ${wind.terrain}`
  return n`${title}, exposure ${wind.exposure ?? 'C'}, Kzt ${wind.kzt}, Kd ${wind.kd}, G ${wind.gustFactor}`
}

/** Returns Kz for the design wind. */
export function writeKz(sheet: Workings, structure: InWind): number {
  const { wind, topFt } = structure
  const code = codeOf(wind)
  const kz = wind.kz ?? code.kz(wind, topFt)
  sheet.section('Wind coefficients')
  if (wind.screenCf) sheet.figure('screenCf', 'Screen Cf', 'at every height', wind.screenCf, '', ENGINEER)
  if (wind.code === 'en-1991') {
    sheet.given('Measured gust', 'It is the peak already, so it takes no turbulence or terrain factor.')
    return kz
  }
  const { gradientKz, exposures } = wind.code === 'asce-7-22' ? PROFILE_2022 : PROFILE_2005
  const { alpha, gradientFt } = exposures[wind.exposure ?? 'C']
  const working = n`${gradientKz}·(z/zg)^(2/α) = ${gradientKz} × (${sheet.shown(Math.max(topFt, 15), 'ft')}/${sheet.shown(gradientFt, 'ft')})^(2/${alpha})`
  if (wind.kz) sheet.figure('kz', 'Kz', '', kz, '', ENGINEER)
  else sheet.figure('kz', 'Kz at the top', working, kz, '', `${code.title}; secondary sources`)
  if (siteKz(structure) > kz) {
    const why = "not under 1: the reading has had the site's shelter already"
    sheet.figure('measuredKz', 'Kz for a measured gust', why, siteKz(structure))
  }
  return kz
}

/** ASCE 7-22 takes Kd out of q and into the force. The load is the same. */
function kdOutsideQ({ code, kd }: PanelWind): number {
  return code === 'asce-7-22' ? kd : 1
}

/** What a force coefficient multiplies, in symbols and in figures. */
export function pressureTerms(sheet: Workings, wind: PanelWind, velocityPsf: number): [string, string] {
  const q = sheet.shown(velocityPsf / kdOutsideQ(wind), 'psf')
  if (wind.code === 'en-1991') return ['q', n`${q}`]
  if (wind.code === 'asce-7-22') return ['q·Kd·G', n`${q} × ${wind.kd} × ${wind.gustFactor}`]
  return ['q·G', n`${q} × ${wind.gustFactor}`]
}

/** Returns the velocity pressure with Kd in it. */
export function writeVelocity(
  sheet: Workings,
  id: string,
  wind: PanelWind,
  gustMph: number,
  kz: number,
): number {
  const velocityPsf = velocityPsfOf(wind, gustMph, kz)
  const mps = fromMph(gustMph, 'm/s')
  // The same constant, for m/s and kPa.
  const [constant, speed] = sheet.isMetric ? ['0.000613', mps] : ['0.00256', gustMph]
  const [kdSymbol, kdFigure] = wind.code === 'asce-7-22' ? ['', ''] : ['·Kd', n` × ${wind.kd}`]
  const [working, source] =
    wind.code === 'en-1991'
      ? [n`0.625·v² Pa = 0.625 × ${mps}²`, 'Inferred from EN 1991-1-4 (4.8); not a clause']
      : [
          n`${constant}·Kz·Kzt${kdSymbol}·V² = ${constant} × ${kz} × ${wind.kzt}${kdFigure} × ${speed}²`,
          codeOf(wind).title,
        ]
  sheet.figure(
    `${id}VelocityPsf`,
    'Velocity pressure q',
    working,
    velocityPsf / kdOutsideQ(wind),
    'psf',
    source,
  )
  return velocityPsf
}

function coefficientWorking(wind: PanelWind, face: Face, topFt: number): [working: string, source: string] {
  const { widthFt, depthFt, solidity } = face
  if (wind.code === 'en-1991') {
    return isWall(face, topFt)
      ? [
          n`a wall, b/h ${widthFt / depthFt}: the mean of its zones`,
          'EN 1991-1-4 Table 7.9; one secondary source',
        ]
      : ['a signboard', 'EN 1991-1-4, 7.4.3']
  }
  const { caseA, caseC } = signCases(face, topFt)
  const cases =
    caseC === null ? n`Case A ${caseA}` : n`the greater of Case A ${caseA} and Case C's mean ${caseC}`
  const open = solidity < 1 ? n`, × (1 − (1 − ${solidity})^1.5) = ${porosityFactor(solidity)}` : ''
  return [
    n`B/s ${widthFt / depthFt}, s/h ${depthFt / topFt}: ${cases}${open}`,
    `${codeOf(wind).title}${wind.code ? ' Figure 29.3-1; secondary sources' : ', solid signs'}`,
  ]
}

export function writeFace(
  sheet: Workings,
  id: string,
  wind: PanelWind,
  face: Face,
  topFt: number,
  velocityPsf: number,
): void {
  const { cf, pressurePsf, forceLb } = faceLoad(wind, face, topFt, velocityPsf)
  const [working, source] = coefficientWorking(wind, face, topFt)
  if (!wind.screenCf) sheet.figure(`${id}ScreenCf`, 'Screen Cf', working, cf, '', source)
  const [symbols, figures] = pressureTerms(sheet, wind, velocityPsf)
  const title = `${codeOf(wind).title}${wind.code === 'asce-7-22' ? "; Kd's place is inferred" : ''}`
  sheet.figure(
    `${id}ScreenPsf`,
    'Screen pressure p',
    n`${symbols}·Cf = ${figures} × ${cf}`,
    pressurePsf,
    'psf',
    title,
  )
  const sizes = n`${sheet.shown(pressurePsf, 'psf')} × ${sheet.shown(face.widthFt, 'ft')} × ${sheet.shown(face.depthFt, 'ft')}`
  sheet.figure(`${id}ScreenLb`, 'Screen force P', `p·B·s = ${sizes}`, forceLb, 'lb')
}
