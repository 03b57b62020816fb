import { US_UNITS } from '../../display.ts'
import { fromMph } from '../../units.ts'
import { EXPOSURES, exposureCoefficient, porosityFactor } from '../asce7.ts'
import { ratingsOf, type Rating } from '../ratings.ts'
import { inUnits } from '../sheet/convert.ts'
import { ENGINEER, n, type Workings } from '../sheet/workings.ts'
import { STABILITY_FACTOR, type Situation } from '../types.ts'
import { writeMembers } from './members-sheet.ts'
import { armRiseFt, frameWeightLb, loadsOn, screenCf, siteKz, tableCoefficients, trussCf } from './model.ts'
import type { GoalPost, Loads } from './model.ts'

const ASCE = 'ASCE 7-05'
const E121 = 'ANSI E1.21-2006'

function writeInputs(sheet: Workings, post: GoalPost): void {
  const { screen, frame, wind } = post
  sheet.section('Inputs')
  sheet.given(
    'Screen',
    n`${screen.widthFt} ft wide, ${screen.depthFt} ft deep, ${screen.weightLb} lb, ${screen.solidity * 100}% solid`,
  )
  if (screen.returnCornerFt > 0) sheet.given('Return corners', n`${screen.returnCornerFt} ft`)
  sheet.given(
    'Frame',
    n`two towers of ${post.topFt} ft, a header of ${frame.spanFt} ft, legs that reach ${frame.legReachFt} ft`,
  )
  sheet.given(
    'Truss',
    n`${frame.trussWidthFt * 12} in ${frame.trussShape}, solidity ε ${frame.trussSolidity}`,
  )
  sheet.given('Ballast', n`${post.ballastLb} lb`)
  sheet.given('Friction', post.friction === null ? 'not given' : n`${post.friction}`)
  sheet.given('Wind', n`exposure ${wind.exposure}, Kzt ${wind.kzt}, Kd ${wind.kd}, G ${wind.gustFactor}`)

  sheet.section('Weight', { converted: true })
  const [ft, lb] = [
    (value: number): number => sheet.shown(value, 'ft'),
    (value: number): number => sheet.shown(value, 'lb'),
  ]
  const [length, force] = sheet.isMetric ? ['m', 'kN'] : ['ft', 'lb']
  frame.parts.forEach(({ name, count, eachLb, lengthFt }, i) => {
    const working = lengthFt
      ? n`${count} × ${ft(lengthFt)} ${length} × ${lb(eachLb) / ft(lengthFt)} ${force}/${length}`
      : n`${count} × ${lb(eachLb)} ${force}`
    sheet.figure(`part${i + 1}Lb`, name, working, count * eachLb, 'lb')
  })
  const frameLb = sheet.figure('frameWeightLb', 'Frame', 'the sum of its parts', frameWeightLb(post), 'lb')
  const totalLb = frameLb + screen.weightLb + post.ballastLb
  sheet.figure(
    'weightLb',
    'With screen and ballast',
    n`${lb(frameLb)} + ${lb(screen.weightLb)} + ${lb(post.ballastLb)}`,
    totalLb,
    'lb',
  )
}

/** Returns Kz for the design wind. */
function writeCoefficients(sheet: Workings, post: GoalPost): number {
  const { wind, frame, topFt } = post
  const { alpha, gradientFt } = EXPOSURES[wind.exposure]
  sheet.section('Wind coefficients')
  const kz = wind.kz
    ? sheet.figure('kz', 'Kz', '', wind.kz, '', ENGINEER)
    : sheet.figure(
        'kz',
        'Kz at the top',
        n`2.01·(z/zg)^(2/α) = 2.01 × (${sheet.shown(Math.max(topFt, 15), 'ft')}/${sheet.shown(gradientFt, 'ft')})^(2/${alpha})`,
        exposureCoefficient(wind.exposure, topFt),
        '',
        `${ASCE} Table 6-3; secondary sources`,
      )
  if (siteKz(post) > kz)
    sheet.figure(
      'measuredKz',
      'Kz for a measured gust',
      "not under 1: the reading has had the site's shelter already",
      siteKz(post),
    )
  else if (kz < 1)
    sheet.notes.push(
      n`The engineer's Kz of ${kz} is applied to measured gusts. Under 1, it counts the site's shelter twice if the anemometer is on the structure.`,
    )
  const shape = frame.trussShape === 'box' ? '4ε² − 5.9ε + 4' : '3.4ε² − 4.7ε + 3.4'
  const [working, source] = wind.trussCf
    ? ['', ENGINEER]
    : [n`(${shape})·min(1, 0.51ε² + 0.57), ε = ${frame.trussSolidity}`, `${ASCE} Figure 6-23`]
  sheet.figure('trussCf', 'Truss Ct', working, trussCf(post), '', source)
  if (wind.screenCf) sheet.figure('screenCf', 'Screen Cf', 'at every height', wind.screenCf, '', ENGINEER)
  return kz
}

function writeScreenCf(sheet: Workings, post: GoalPost, id: string, heightFt: number): void {
  const { widthFt, depthFt, solidity } = post.screen
  const { caseA, caseC } = tableCoefficients(post, heightFt)
  const cases =
    caseC === null ? n`Case A ${caseA}` : n`the greater of Case A ${caseA} and Case C's mean ${caseC}`
  const open = solidity < 1 ? n`, × (1 − (1 − ${solidity})^1.5) = ${porosityFactor(solidity)}` : ''
  const working = n`B/s ${widthFt / depthFt}, s/h ${depthFt / heightFt}: ${cases}${open}`
  sheet.figure(`${id}ScreenCf`, 'Screen Cf', working, screenCf(post, heightFt), '', `${ASCE} Figure 6-20`)
}

function writePressures(
  sheet: Workings,
  post: GoalPost,
  id: string,
  situation: Situation,
  kz: number,
): Loads {
  const { screen, frame, wind } = post
  const { gustMph, position } = situation
  const loads = loadsOn(post, situation, kz)
  const q = sheet.shown(loads.velocityPsf, 'psf')
  // The same constant, for m/s and kPa.
  const [constant, speed] = sheet.isMetric ? ['0.000613', fromMph(gustMph, 'm/s')] : ['0.00256', gustMph]
  sheet.figure(
    `${id}VelocityPsf`,
    'Velocity pressure q',
    n`${constant}·Kz·Kzt·Kd·V² = ${constant} × ${kz} × ${wind.kzt} × ${wind.kd} × ${speed}²`,
    loads.velocityPsf,
    'psf',
    `${ASCE} Eq. 6-15`,
  )
  if (position !== 'none') {
    if (!wind.screenCf) writeScreenCf(sheet, post, id, position)
    sheet.figure(
      `${id}ScreenPsf`,
      'Screen pressure p',
      n`q·G·Cf = ${q} × ${wind.gustFactor} × ${screenCf(post, position)}`,
      loads.screenPsf,
      'psf',
      `${ASCE} Eq. 6-27`,
    )
    sheet.figure(
      `${id}ScreenLb`,
      'Screen force P',
      n`p·B·s = ${sheet.shown(loads.screenPsf, 'psf')} × ${sheet.shown(screen.widthFt, 'ft')} × ${sheet.shown(screen.depthFt, 'ft')}`,
      loads.screenLb,
      'lb',
    )
  }
  const working = n`q·G·Ct·width·ε = ${q} × ${wind.gustFactor} × ${trussCf(post)} × ${sheet.shown(frame.trussWidthFt, 'ft')} × ${frame.trussSolidity}`
  sheet.figure(
    `${id}TrussLbPerFt`,
    'Wind on truss w',
    working,
    loads.trussLbPerFt,
    'lb/ft',
    `${ASCE} Eq. 6-28`,
  )
  return loads
}

function momentWorking(sheet: Workings, post: GoalPost, { position }: Situation, loads: Loads): string {
  const { screen, frame } = post
  const ft = (value: number): number => sheet.shown(value, 'ft')
  const w = sheet.shown(loads.trussLbPerFt, 'lb/ft')
  if (position === 'none') {
    return n`towers + cross truss = ${w} × 2 × ${ft(frame.bare.towerFt)}²/2 + ${w} × ${ft(frame.bare.crossTrussFt)} × ${ft(frame.bare.crossTrussAtFt)}`
  }
  const riseFt = armRiseFt(post, position)
  const arm = n`${ft(Math.max(position, screen.depthFt))}${screen.hangsBelowFt ? n` − ${ft(screen.hangsBelowFt)}` : ''} − ${ft(screen.depthFt)}/2${riseFt ? n` + ${ft(riseFt)}` : ''}`
  return n`towers + header + screen = ${w} × 2 × ${ft(frame.towerInWindFt)}²/2 + ${w} × ${ft(frame.spanFt)} × ${ft(position)} + ${sheet.shown(loads.screenLb, 'lb')} × (${arm})`
}

function writeRating(sheet: Workings, post: GoalPost, rating: Rating, id: string): void {
  sheet.section(`${rating.name} in ${rating.gustMph} mph`, { converted: true })
  const loads = writePressures(sheet, post, id, rating, siteKz(post))
  const { overturningLbFt, resistingLbFt, weightLb, shearLb } = loads
  sheet.figure(
    `${id}OverturningLbFt`,
    'Overturning moment',
    momentWorking(sheet, post, rating, loads),
    overturningLbFt,
    'lb·ft',
  )
  sheet.figure(
    `${id}ResistingLbFt`,
    'Resisting moment',
    n`weight × leg reach = ${sheet.shown(weightLb, 'lb')} × ${sheet.shown(post.frame.legReachFt, 'ft')}`,
    resistingLbFt,
    'lb·ft',
  )
  sheet.figure(
    `${id}Factor`,
    'Factor, overturning',
    n`${sheet.shown(resistingLbFt, 'lb·ft')}/${sheet.shown(overturningLbFt, 'lb·ft')}`,
    resistingLbFt / overturningLbFt,
    '',
    E121,
  )
  sheet.figure(`${id}ShearLb`, 'Base shear', 'the wind on all of these', shearLb, 'lb')
  if (post.friction === null) return
  const working = n`friction × weight/shear = ${post.friction} × ${sheet.shown(weightLb, 'lb')}/${sheet.shown(shearLb, 'lb')}`
  sheet.figure(
    `${id}SlidingFactor`,
    'Factor, sliding',
    working,
    (post.friction * weightLb) / shearLb,
    '',
    E121,
  )
}

function writeDesignWind(sheet: Workings, post: GoalPost, kz: number): void {
  if (!post.design) return
  const { speedMph, periodFactor, periodStated, importance } = post.design
  const stay =
    post.maxDaysInPlace === null ? 'no reduction' : n`in place for under ${post.maxDaysInPlace} days`
  sheet.section('Design wind, for reference', { converted: true })
  sheet.figure(
    'periodFactor',
    'Period factor',
    stay,
    periodFactor,
    '',
    periodStated ? ENGINEER : 'ASCE 37-02, 6.2.1',
  )
  const gustMph = sheet.figure(
    'designSpeedMph',
    'Design speed',
    inUnits(n`${speedMph} mph × ${periodFactor}`, sheet.isMetric ? { speed: 'm/s', length: 'm' } : US_UNITS),
    speedMph * periodFactor,
    'mph',
  )
  if (importance !== 1)
    sheet.figure('designKz', 'Kz, with the importance factor', n`${kz} × ${importance}`, kz * importance)
  writePressures(
    sheet,
    post,
    'design',
    { gustMph, position: post.plan.heights[0]?.heightFt ?? 'none' },
    kz * importance,
  )
  const situation: Situation = { gustMph, position: 'none' }
  const bare = loadsOn(post, situation, kz * importance)
  sheet.figure(
    'designBareOverturningLbFt',
    'Moment on the bare frame',
    momentWorking(sheet, post, situation, bare),
    bare.overturningLbFt,
    'lb·ft',
  )
  const factor = bare.resistingLbFt / bare.overturningLbFt
  if (factor < STABILITY_FACTOR) {
    sheet.notes.push(
      n`In the design wind of ${gustMph} mph the bare frame's factor against overturning is ${factor}, under ${STABILITY_FACTOR}. The structure relies on its action plan.`,
    )
  }
  sheet.notes.push(
    'The period and importance factors change the design speed only. A measured gust is never reduced.',
  )
}

function writeOpenPoints(sheet: Workings, post: GoalPost, ratings: Rating[]): void {
  const flown = ratings.filter((rating) => rating.position !== 'none')
  const list = (text: (rating: Rating) => string): string =>
    flown.map((rating) => n`${text(rating)} at ${rating.position} ft`).join(', ')
  if (post.screen.hangsBelowFt > 0) {
    const atTop = { ...post, screen: { ...post.screen, hangsBelowFt: 0 } }
    const factors = list((rating) => {
      const { resistingLbFt, overturningLbFt } = loadsOn(atTop, rating)
      const factor = resistingLbFt / overturningLbFt
      return n`${factor}${factor < STABILITY_FACTOR ? n` (under ${STABILITY_FACTOR})` : ''}`
    })
    sheet.notes.push(
      n`The screen's lever arm takes its top as ${post.screen.hangsBelowFt} ft under each height in the plan (screen > hangs_below). With its top at the height itself, the factors against overturning are ${factors}.`,
    )
  }
  if (post.friction === null) {
    const shares = list((rating) => {
      const { shearLb, weightLb } = loadsOn(post, rating)
      return (shearLb / weightLb).toFixed(2)
    })
    sheet.notChecked.push(
      `Sliding: not checked, as the file gives no friction. At the ratings, base shear over weight is ${shares}; the friction must be ${STABILITY_FACTOR} times that.`,
    )
  }
  sheet.notChecked.push(
    'Wind that loads one tower more than the other (Cases B and C act off centre), and wind along the screen.',
    'The ground, hoists, rigging, guy wires and the screen itself.',
  )
}

export function writeGoalPost(sheet: Workings, post: GoalPost): void {
  const ratings = ratingsOf(post)
  writeInputs(sheet, post)
  const kz = writeCoefficients(sheet, post)
  ratings.forEach((rating, i) =>
    writeRating(sheet, post, rating, rating.position === 'none' ? 'bare' : `row${i + 1}`),
  )
  writeOpenPoints(sheet, post, ratings)
  writeDesignWind(sheet, post, kz)
  if (post.members) writeMembers(sheet, post.members)
  else sheet.notChecked.push('The strength of the truss, welds and bolts: the file has no members.')
}
