import { writeDesignWind } from '../codes/design-sheet.ts'
import { isWall } from '../codes/en-1991.ts'
import { siteKz } from '../codes/index.ts'
import { groundText, writeFace, writeKz, writeVelocity } from '../codes/sheet.ts'
import { ratingsOf, type Rating } from '../ratings.ts'
import { ask, directionQuestion, writeBase, writeCautions } from '../sheet/stability.ts'
import { n, type Workings } from '../sheet/workings.ts'
import { withoutDirectionality } from '../stability.ts'
import { leverFt, loadsOn, panelTopFt, type Ballasted } from './model.ts'

function writeInputs(sheet: Workings, rig: Ballasted): void {
  const { widthFt, depthFt } = rig.panel
  sheet.section('Inputs')
  sheet.given(
    'Panel',
    n`${widthFt} ft wide, ${depthFt} ft deep, ${rig.topFt - depthFt} ft clear of the ground`,
  )
  sheet.given(
    'Weight',
    n`${rig.ballastLb} lb with its ballast, ${rig.offsetFt ? n`${rig.offsetFt} ft off centre` : 'central'}`,
  )
  sheet.given('Base', n`${rig.baseFt} ft from front to back`)
  sheet.given('Friction', rig.friction === null ? 'not given' : n`${rig.friction}`)
  sheet.given('Wind', groundText(rig.wind))
}

function writeRating(sheet: Workings, rig: Ballasted, rating: Rating, id: string): void {
  sheet.section(`${rating.name} in ${rating.ratedMph} mph`, { converted: true })
  const velocityPsf = writeVelocity(sheet, id, rig.wind, rating.atTop.gustMph, siteKz(rig))
  writeFace(sheet, id, rig.wind, rig.panel, panelTopFt(rig, rating.position), velocityPsf)
  const loads = loadsOn(rig, rating.atTop)
  writeBase(sheet, id, rig, loads, {
    overturning: n`P × the height that it acts at = ${sheet.shown(loads.shearLb, 'lb')} × ${sheet.shown(loads.armFt, 'ft')}`,
    lever: ['its distance from the nearer edge', leverFt(rig)],
  })
}

export function writeBallasted(sheet: Workings, rig: Ballasted): void {
  const { panel, topFt, wind } = rig
  const ratings = ratingsOf(rig)
  writeInputs(sheet, rig)
  writeKz(sheet, rig)
  ratings.forEach((rating, i) => writeRating(sheet, rig, rating, `row${i + 1}`))
  writeDesignWind(sheet, rig, isWall(panel, topFt) ? topFt : topFt - panel.depthFt / 2)
  if (wind.kd < 1)
    ask(sheet, rig, ratings, directionQuestion(rig), (situation) =>
      loadsOn(withoutDirectionality(rig), situation),
    )
  writeCautions(sheet, rig, ratings, null)
  sheet.questions.push(
    'Is all of the ballast fixed to the base? Weight that can slide or lift off does not count.',
  )
  const tallestFt = rig.plan.heights[0]?.heightFt ?? topFt
  if (tallestFt < topFt - 0.01)
    sheet.notes.push(
      n`The panel's top edge can reach ${topFt} ft, and the plan allows it ${tallestFt} ft at most. No factor covers it any higher.`,
    )
  sheet.notChecked.push(
    'Wind on the supports, the base or anything else outside the panel. If that matters, enlarge the panel.',
    'Twisting on the ground under a wind that acts off centre, and wind along the panel.',
    'The strength of the frame, its fixings and the panel; sloping or soft ground.',
  )
}
