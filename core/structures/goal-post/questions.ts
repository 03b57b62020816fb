import { isGrounded } from '../cautions.ts'
import { codeOf } from '../codes/index.ts'
import type { Rating } from '../ratings.ts'
import { ask, directionQuestion, writeCautions } from '../sheet/stability.ts'
import { n, type Workings } from '../sheet/workings.ts'
import { withoutDirectionality, type BaseLoads } from '../stability.ts'
import type { Situation } from '../types.ts'
import { loadsOn, withScreenLanded, withTopAtHeight, type GoalPost } from './model.ts'

/** The loads on the worse tower, doubled, since it has half of the weight to resist them. */
function offCentre(post: GoalPost, situation: Situation): BaseLoads {
  const loads = loadsOn(post, situation)
  const moreLb =
    (2 * loads.screenLb * codeOf(post.wind).eccentricity * post.screen.widthFt) / post.frame.spanFt
  return {
    ...loads,
    shearLb: loads.shearLb + moreLb,
    overturningLbFt: loads.overturningLbFt + moreLb * loads.screenArmFt,
  }
}

function atHeader(post: GoalPost, situation: Situation): BaseLoads {
  const loads = loadsOn(post, situation)
  return { ...loads, overturningLbFt: loads.overturningLbFt + (loads.screenLb * post.screen.depthFt) / 2 }
}

export function writeQuestions(sheet: Workings, post: GoalPost, ratings: Rating[]): void {
  const { wind, screen } = post
  const rigged = ratings.filter(({ position }) => position !== 'none')
  const landed = rigged.filter(({ position }) => isGrounded(post, position))
  const flown = rigged.filter((rating) => !landed.includes(rating))
  if (wind.kd < 1)
    ask(sheet, post, rigged, directionQuestion(post), (situation) =>
      loadsOn(withoutDirectionality(post), situation),
    )
  if (screen.hangsBelowFt > 0) {
    const question = n`Is the screen's top really ${screen.hangsBelowFt} ft under each height in the plan (screen > hangs_below)? With its top at the height itself,`
    ask(sheet, post, rigged, question, (situation) => loadsOn(withTopAtHeight(post), situation))
  }
  const oblique = n`Do the towers share a wind that acts ${codeOf(wind).eccentricity} of the screen's width off centre? For the worse tower alone,`
  ask(sheet, post, rigged, oblique, (situation) => offCentre(post, situation))
  const free =
    "Is the screen's lower edge tied to the towers? If it hangs free, all its wind acts at the header, and"
  ask(sheet, post, flown, free, (situation) => atHeader(post, situation))
  const resting =
    'Does a screen on the ground still hold the frame down? If it takes the wind but adds no weight,'
  ask(sheet, post, landed, resting, (situation) => loadsOn(withScreenLanded(post), situation))
  writeCautions(
    sheet,
    post,
    rigged,
    "no Kd, the screen's top at the stated height and no weight from a grounded screen",
  )
}
