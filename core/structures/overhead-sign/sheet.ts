import { interpolate, radians, sum } from '../numeric.ts'
import { n, type Workings } from '../sheet/workings.ts'
import {
  FLORIDA,
  overstressOf,
  writeDesignPressure,
  writeFoundation,
  writeGustPressure,
} from '../signs/sheet.ts'
import { armWeightLb, CHART_PSF, groundLoad, LIVE_LOAD_LB, momentsOn, panelAreaFt2 } from './model.ts'
import { SIDE_WIND_SHARE, signalAsPanelFt2, signalDrag, type Moments, type OverheadSign } from './model.ts'
import { ESTIMATE_KSI, ratedPosts } from './posts.ts'

const CHART = 'Caltrans post selection chart II'
const URBAN_TIP = { widthFt: 8, areaFt2: 80 }
const URBAN_LANE_FT2 = 120

function torsionLbFt(sign: OverheadSign, pressurePsf: number): number {
  const [long, short] = sign.arms
  const signals = sum(sign.signals.map((signal) => signalAsPanelFt2(sign, signal) * signal.fromPostFt))
  return pressurePsf * ((sign.panelDepthFt * (long.lengthFt ** 2 - short.lengthFt ** 2)) / 2 + signals)
}

function writePseudoMoment(sheet: Workings, sign: OverheadSign): Moments {
  const moments = momentsOn(sign, CHART_PSF)
  const { windLbFt, sideLbFt, deadLbFt, liveLbFt, pseudoLbFt, shearLb } = moments
  const [long, short] = sign.arms
  const signals = sign.signals.length > 0 ? ', with the signals' : ''
  const arms = sign.arms.filter((arm) => arm.lengthFt > 0)
  const dead = arms.map((arm) => n`${armWeightLb(sign, arm)} × ${arm.lengthFt / 2}`).join(' − ')
  sheet.section('Pseudo-moment')
  sheet.figure(
    'areaFt2',
    'Panel area A',
    n`${sign.panelDepthFt} × ${long.lengthFt + short.lengthFt}`,
    panelAreaFt2(sign),
    'ft²',
  )
  sheet.figure(
    'windMomentLbFt',
    'Wind',
    n`H·A·p = ${sign.centreFt} × ${shearLb / CHART_PSF} × ${CHART_PSF}${signals}`,
    windLbFt,
    'lb·ft',
    CHART,
  )
  sheet.figure(
    'sideMomentLbFt',
    'Wind along the sign',
    n`${SIDE_WIND_SHARE} × ${windLbFt}`,
    sideLbFt,
    'lb·ft',
    CHART,
  )
  sheet.figure(
    'deadMomentLbFt',
    'Dead load',
    `weight × eccentricity = ${dead}${signals}`,
    deadLbFt,
    'lb·ft',
    CHART,
  )
  sheet.figure('liveMomentLbFt', 'Live load', n`${LIVE_LOAD_LB} × ${long.lengthFt}`, liveLbFt, 'lb·ft', CHART)
  sheet.figure('pseudoMomentLbFt', 'Pseudo-moment', 'the sum of the four', pseudoLbFt, 'lb·ft', CHART)

  const walkwayLb = sign.walkwayLbPerFt * (long.lengthFt + short.lengthFt)
  const weights = [
    LIVE_LOAD_LB,
    long.frameLb,
    short.frameLb,
    walkwayLb,
    ...sign.signals.map((s) => s.weightLb),
  ].filter(Boolean)
  const twists = arms
    .map((arm) => n`${arm.lengthFt * sign.panelDepthFt * CHART_PSF} × ${arm.lengthFt / 2}`)
    .join(' − ')
  sheet.section('Base reactions')
  sheet.figure(
    'verticalLb',
    'Vertical, less the post',
    weights.map((lb) => n`${lb}`).join(' + '),
    sum(weights),
    'lb',
  )
  sheet.figure(
    'shearLb',
    'Shear across the sign',
    n`A·p = ${shearLb / CHART_PSF} × ${CHART_PSF}`,
    shearLb,
    'lb',
  )
  sheet.figure(
    'sideShearLb',
    'Shear along the sign',
    n`${SIDE_WIND_SHARE} × ${shearLb}`,
    SIDE_WIND_SHARE * shearLb,
    'lb',
  )
  sheet.figure('baseMomentLbFt', 'Moment across the sign', 'the wind term', windLbFt, 'lb·ft')
  sheet.figure(
    'baseSideMomentLbFt',
    'Moment along the sign',
    'the other three terms',
    pseudoLbFt - windLbFt,
    'lb·ft',
  )
  sheet.figure('torsionLbFt', 'Torsion', twists + signals, torsionLbFt(sign, CHART_PSF), 'lb·ft')
  return moments
}

function writePost(sheet: Workings, sign: OverheadSign, pseudoLbFt: number): void {
  const { post, chartLimitsLbFt, extraSignFt2 } = sign
  const posts = ratedPosts(chartLimitsLbFt)
  const basis = chartLimitsLbFt ? 'The chart, as given in the file' : 'Estimate, not the chart'
  sheet.section('Post type')
  for (const { type, diameterIn, wallIn, lbPerFt, modulusIn3, limitLbFt } of posts) {
    const estimate = chartLimitsLbFt ? '' : n`: S·Fb = ${modulusIn3} in³ × ${ESTIMATE_KSI} ksi`
    const working = n`${diameterIn} in × ${wallIn} in pipe, ${lbPerFt} lb/ft${estimate}`
    sheet.figure(`type${type}LimitLbFt`, `Limit of type ${type}`, working, limitLbFt, 'lb·ft', basis)
  }
  const lightest = posts.find(({ limitLbFt }) => limitLbFt >= pseudoLbFt)?.type ?? 'none'
  sheet.figure('postType', 'Lightest post that will do', n`for ${pseudoLbFt} lb·ft`, lightest, '', basis)
  sheet.ratio(
    'postRatio',
    `Type ${post.type} post at ${CHART_PSF} psf${chartLimitsLbFt ? '' : ' (estimate)'}`,
    pseudoLbFt,
    post.limitLbFt,
  )
  if (!chartLimitsLbFt) {
    sheet.notes.push(
      `The posts' limits are estimates from each pipe's section modulus at ${ESTIMATE_KSI} ksi. They are not the chart's: give chart_limits to use those.`,
    )
  }
  if (!post.stated)
    sheet.notes.push(
      `The file has no post_type, so every margin assumes type ${post.type}. Give the type as built.`,
    )
  if (extraSignFt2 === 0) return
  const mostFt2 = post.type === 'IX' ? 0 : Math.min(50, 0.1 * panelAreaFt2(sign))
  sheet.figure(
    'extraSignLimitFt2',
    'Extra sign allowed',
    'types II to VIII: the lesser of 50 ft² and 10% of A',
    mostFt2,
    'ft²',
    CHART,
  )
  sheet.results.push({
    name: 'Extra strapped-on sign',
    figure: n`${extraSignFt2} ft²`,
    limit: n`at most ${mostFt2} ft²`,
    passed: extraSignFt2 <= mostFt2 + 1e-6,
  })
}

function writeSignals(sheet: Workings, { signals, wind }: OverheadSign, panelPsf: number): void {
  const psf = panelPsf / wind.drag
  signals.forEach((signal, i) => {
    const [id, name] = [`signal${i + 1}`, `Signal ${i + 1}`]
    const drag = signalDrag(signal)
    sheet.figure(
      `${id}DragLb`,
      `${name}, drag`,
      n`${psf} psf × Cd ${drag} × ${signal.areaFt2} ft²`,
      psf * drag * signal.areaFt2,
      'lb',
      FLORIDA,
    )
    if (!signal.swings) return
    const swingDeg = interpolate([110, 130, 150], [45, 55, 60], wind.design?.speedMph ?? NaN)
    sheet.figure(
      `${id}SwingDeg`,
      `${name}, swing`,
      '45°, 55° and 60° at 110, 130 and 150 mph',
      swingDeg,
      'deg',
      FLORIDA,
    )
    const liftLb = psf * 0.4 * signal.areaFt2 * Math.cos(radians(swingDeg))
    sheet.figure(
      `${id}LiftLb`,
      `${name}, lift`,
      n`${psf} psf × 0.4 × ${signal.areaFt2} ft² × cos ${swingDeg}°; not taken as relief`,
      liftLb,
      'lb',
      FLORIDA,
    )
  })
}

function writeDesignWind(sheet: Workings, sign: OverheadSign, pressurePsf: number): Moments {
  const { urban, post, arms } = sign
  writeSignals(sheet, sign, pressurePsf)
  let areaFt2 = panelAreaFt2(sign) + sign.extraSignFt2
  let torsion = torsionLbFt(sign, pressurePsf)
  if (urban) {
    const lanes = urban.lanes ? n`, ${URBAN_LANE_FT2} ft² × ${urban.lanes} lanes` : ''
    const working = n`urban: the most of the real ${areaFt2} ft²${lanes} and ${URBAN_TIP.areaFt2} ft² at the tip`
    areaFt2 = Math.max(areaFt2, URBAN_TIP.areaFt2, URBAN_LANE_FT2 * urban.lanes)
    sheet.figure('designAreaFt2', 'Sign area', working, areaFt2, 'ft²', FLORIDA)
    torsion = Math.max(torsion, pressurePsf * URBAN_TIP.areaFt2 * (arms[0].lengthFt - URBAN_TIP.widthFt / 2))
  }
  const moments = momentsOn(sign, pressurePsf, areaFt2)
  const working = n`1.2 × ${sign.centreFt} × ${moments.shearLb} lb + ${moments.deadLbFt} + ${moments.liveLbFt}`
  sheet.figure('designPseudoMomentLbFt', 'Pseudo-moment', working, moments.pseudoLbFt, 'lb·ft')
  sheet.figure(
    'designTorsionLbFt',
    'Torsion',
    urban ? 'the worse of the real signs and the one at the tip' : '',
    torsion,
    'lb·ft',
  )
  const name = `Type ${post.type} post in the design wind${sign.chartLimitsLbFt ? '' : ' (estimate)'}`
  sheet.ratio('designPostRatio', name, moments.pseudoLbFt, post.limitLbFt * overstressOf(sign.wind))
  return moments
}

export function writeOverheadSign(sheet: Workings, sign: OverheadSign): void {
  sheet.section('Inputs')
  sheet.given(
    'H',
    n`${sign.centreFt} ft to the panels' centre, from a base ${sign.baseAboveTerrainFt} ft above the terrain`,
  )
  sheet.given('Panel depth', n`${sign.panelDepthFt} ft`)
  sheet.given(
    'Arms',
    sign.arms
      .filter((arm) => arm.lengthFt > 0)
      .map((arm) => n`${arm.lengthFt} ft, ${arm.frameLb} lb`)
      .join('; '),
  )
  sheet.given('Walkway, rail and panels', n`${sign.walkwayLbPerFt} lb/ft`)
  if (sign.paddedFt > 0)
    sheet.notes.push(
      n`A frame under 12 ft counts as 12 ft, so the longer arm is taken as ${sign.paddedFt} ft longer than it is.`,
    )

  const chart = writePseudoMoment(sheet, sign)
  writePost(sheet, sign, chart.pseudoLbFt)
  writeGustPressure(sheet, sign.wind)
  const pressurePsf = writeDesignPressure(sheet, sign.wind)
  const design = pressurePsf === null ? chart : writeDesignWind(sheet, sign, pressurePsf)
  const load = groundLoad(design.windLbFt > chart.windLbFt ? design : chart)
  writeFoundation(sheet, sign.foundation, sign.wind, load)
  if (sign.foundation) {
    sheet.notes.push(
      "The foundation takes the resultants of the shears and moments across and along the sign, in the worse of the chart's wind and the design wind.",
    )
  }
  sheet.notes.push(
    `In a measured gust, the pseudo-moment takes that gust's pressure in place of ${CHART_PSF} psf. The chart itself does not do this.`,
  )
  sheet.notChecked.push(
    'The truss, its connections, the base plate and anchor bolts, torsion in the post and the soil, and fatigue.',
  )
}
