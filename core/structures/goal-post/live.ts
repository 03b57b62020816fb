import type { Markup } from '../../markup.ts'
import { drawnHeightFt, heightMarks } from '../hoist-drawing.ts'
import type { LiveKind } from '../live-kind.ts'
import { centred, Scene, upright, type DrawingState, type Point } from '../scene.ts'
import { stabilityChecks } from '../stability.ts'
import { cautiousLoads, loadsOn, type GoalPost } from './model.ts'

/** The legs run toward and away from the viewer, so they are drawn foreshortened. */
const FORESHORTENING = 0.3
const LED_TILE_FT = 2

function draw(post: GoalPost, state: DrawingState): Markup {
  const { screen, frame, topFt } = post
  const trussFt = frame.trussWidthFt
  const towerFt = (frame.spanFt + trussFt) / 2
  const legFt = trussFt / 2 + frame.legReachFt * FORESHORTENING
  const scene = new Scene(Math.max(2 * (towerFt + legFt), screen.widthFt) + 1, topFt + trussFt / 2)
  const screenFt = drawnHeightFt(post, state)
  const headerFt = Math.min(screenFt ?? Infinity, topFt - trussFt)

  const towers = [-towerFt, towerFt].flatMap((x) => {
    const braces: Point[][] = [-1, 1].map((side) => [
      [x + side * legFt, trussFt / 2],
      [x + (side * trussFt) / 2, Math.min(topFt / 3, frame.legReachFt * 0.85)],
    ])
    const ballast = post.ballastLb > 0 ? [x - legFt * 0.65, x + legFt * 0.65] : []
    return [
      scene.truss(centred(x, trussFt, trussFt / 2, topFt)),
      scene.truss(centred(x, 2 * legFt, 0, trussFt / 2)),
      scene.lines(braces, 2.6),
      ...ballast.map((at) => scene.block(centred(at, legFt * 0.6, trussFt / 2, trussFt / 2 + 1.6), 0.6)),
      scene.lines([upright(x - Math.sign(x) * trussFt * 0.85, headerFt + trussFt, topFt)], 1.4),
      scene.block(centred(x, trussFt * 1.9, topFt, topFt + trussFt * 0.35)),
      scene.block(centred(x, trussFt * 1.35, headerFt, headerFt + trussFt), 0.85),
    ]
  })
  const { marks, description } = heightMarks(scene, post, state)
  return scene.svg(description, [
    towers,
    scene.truss(centred(0, frame.spanFt, headerFt, headerFt + trussFt)),
    screenFt !== null &&
      scene.face(centred(0, screen.widthFt, Math.max(0, screenFt - screen.depthFt), screenFt), {
        dashed: state.position === null,
        tileFt: LED_TILE_FT,
      }),
    marks,
  ])
}

export const goalPost: LiveKind<GoalPost> = {
  checks: (post, situation) => stabilityChecks(post, loadsOn(post, situation)),
  base: { loads: loadsOn, cautiousLoads },
  draw,
  travel: ({ screen, topFt }) => ({ lowestFt: screen.depthFt, highestFt: topFt }),
}
