import { heightText } from '../../display.ts'
import type { Markup } from '../../markup.ts'
import { drawnHeightFt, heightMarks } from '../hoist-drawing.ts'
import type { LiveKind } from '../live-kind.ts'
import { centred, Scene, upright, type DrawingState } from '../scene.ts'
import { stabilityChecks, withoutDirectionality } from '../stability.ts'
import { loadsOn, type Ballasted } from './model.ts'

/** Only the panel is to scale: the file does not describe its supports. */
function draw(rig: Ballasted, state: DrawingState): Markup {
  const { widthFt, depthFt } = rig.panel
  const scene = new Scene(1.2 * widthFt, rig.topFt)
  const fixed = rig.lowestFt === null
  const topFt = fixed ? rig.topFt : drawnHeightFt(rig, state)
  const bottomFt = Math.max(0, (topFt ?? rig.topFt) - depthFt)
  const top = heightText(rig.topFt, state.units)
  const { marks, description } = fixed
    ? {
        marks: scene.callout('TOP', top, [0, rig.topFt]),
        description: `${rig.name}. A panel on a weighted base, with its top at ${top}.`,
      }
    : heightMarks(scene, rig, state)
  return scene.svg(description, [
    scene.lines(
      [-0.3, 0.3].map((side) => upright(side * widthFt, 0, bottomFt)),
      7,
    ),
    scene.block(centred(0, 1.1 * widthFt, 0, 0.06 * rig.topFt), 0.7),
    topFt !== null &&
      scene.face(centred(0, widthFt, bottomFt, topFt), { dashed: !fixed && state.position === null }),
    marks,
  ])
}

export const ballasted: LiveKind<Ballasted> = {
  checks: (rig, situation) => stabilityChecks(rig, loadsOn(rig, situation)),
  base: { loads: loadsOn, cautiousLoads: (rig, situation) => loadsOn(withoutDirectionality(rig), situation) },
  draw,
  travel: ({ lowestFt, topFt, panel }) =>
    lowestFt === null ? null : { lowestFt, highestFt: topFt, aloft: lowestFt > panel.depthFt },
}
