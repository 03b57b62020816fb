import { US_UNITS } from '../../display.ts'
import { codeOf, faceLoad, siteKz } from '../codes/index.ts'
import { writeDesignWind } from '../codes/design-sheet.ts'
import { groundText, pressureTerms, writeFace, writeKz, writeVelocity } from '../codes/sheet.ts'
import { ratingsOf, type Rating } from '../ratings.ts'
import { inUnits } from '../sheet/convert.ts'
import { writeBase } from '../sheet/stability.ts'
import { ENGINEER, n, type Workings } from '../sheet/workings.ts'
import { requiredFactorOf } from '../stability.ts'
import type { Situation } from '../types.ts'
import { writeMembers } from './members-sheet.ts'
import { frameWeightLb, loadsOn, trussCf, type GoalPost, type Loads } from './model.ts'
import { writeQuestions } from './questions.ts'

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
  sheet.given('Wind', groundText(wind))

  sheet.section('Weight', { converted: true })
  const ft = (value: number): number => sheet.shown(value, 'ft')
  const lb = (value: number): number => sheet.shown(value, 'lb')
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
  const { wind, frame } = post
  const kz = writeKz(sheet, post)
  const shape = frame.trussShape === 'box' ? '4ε² − 5.9ε + 4' : '3.4ε² − 4.7ε + 3.4'
  const [working, source] = wind.trussCf
    ? ['', ENGINEER]
    : [n`(${shape})·min(1, 0.51ε² + 0.57), ε = ${frame.trussSolidity}`, codeOf(wind).title]
  sheet.figure('trussCf', 'Truss Ct', working, trussCf(post), '', source)
  return kz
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
  const velocityPsf = writeVelocity(sheet, id, wind, gustMph, kz)
  if (position !== 'none') writeFace(sheet, id, wind, screen, Math.max(position, screen.depthFt), velocityPsf)
  const [symbols, figures] = pressureTerms(sheet, wind, velocityPsf)
  const working = n`${symbols}·Ct·width·ε = ${figures} × ${trussCf(post)} × ${sheet.shown(frame.trussWidthFt, 'ft')} × ${frame.trussSolidity}`
  sheet.figure(
    `${id}TrussLbPerFt`,
    'Wind on truss w',
    working,
    loads.trussLbPerFt,
    'lb/ft',
    codeOf(wind).title,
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
  const { riseFt } = faceLoad(post.wind, screen, Math.max(position, screen.depthFt), 0)
  const arm = n`${ft(Math.max(position, screen.depthFt))}${screen.hangsBelowFt ? n` − ${ft(screen.hangsBelowFt)}` : ''} − ${ft(screen.depthFt)}/2${riseFt ? n` + ${ft(riseFt)}` : ''}`
  return n`towers + header + screen = ${w} × 2 × ${ft(frame.towerInWindFt)}²/2 + ${w} × ${ft(frame.spanFt)} × ${ft(position)} + ${sheet.shown(loads.screenLb, 'lb')} × (${arm})`
}

function writeRating(sheet: Workings, post: GoalPost, rating: Rating, id: string): void {
  sheet.section(`${rating.name} in ${rating.ratedMph} mph`, { converted: true })
  const loads = writePressures(sheet, post, id, rating.atTop, siteKz(post))
  writeBase(sheet, id, post, loads, {
    overturning: momentWorking(sheet, post, rating, loads),
    lever: ['leg reach', post.frame.legReachFt],
  })
}

/** Under ASCE 7-05 the design wind is worked through to each pressure, and to the bare frame's moment. */
function writeDesignWind2005(sheet: Workings, post: GoalPost, kz: number): void {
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
  if (factor < requiredFactorOf(post)) {
    sheet.notes.push(
      n`In the design wind of ${gustMph} mph the bare frame's factor against overturning is ${factor}, under ${requiredFactorOf(post)}. The structure relies on its action plan.`,
    )
  }
  sheet.notes.push(
    'The period and importance factors change the design wind only, and never a measured gust.',
  )
}

export function writeGoalPost(sheet: Workings, post: GoalPost): void {
  const ratings = ratingsOf(post)
  writeInputs(sheet, post)
  const kz = writeCoefficients(sheet, post)
  ratings.forEach((rating, i) =>
    writeRating(sheet, post, rating, rating.position === 'none' ? 'bare' : `row${i + 1}`),
  )
  writeQuestions(sheet, post, ratings)
  sheet.notChecked.push(
    'Wind that loads one tower more than the other, which is among the questions below, and wind along the screen.',
    'The ground, hoists, rigging, guy wires and the screen itself.',
  )
  if (post.wind.code) writeDesignWind(sheet, post, post.topFt)
  else writeDesignWind2005(sheet, post, kz)
  if (post.members) writeMembers(sheet, post.members)
  else sheet.notChecked.push('The strength of the truss, welds and bolts: the file has no members.')
}
