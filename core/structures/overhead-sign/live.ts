import { heightText } from '../../display.ts'
import type { Markup } from '../../markup.ts'
import type { LiveKind } from '../live-kind.ts'
import { centred, Scene, type DrawingState } from '../scene.ts'
import { overheadChecks, type OverheadSign } from './model.ts'

function draw(sign: OverheadSign, { units }: DrawingState): Markup {
  const { arms, topFt, panelDepthFt, post, foundation } = sign
  const lengthFt = arms[0].lengthFt + arms[1].lengthFt - sign.paddedFt
  const postAtFt = arms[1].lengthFt - lengthFt / 2
  const postFt = post.diameterIn / 12
  const bottomFt = topFt - panelDepthFt
  const scene = new Scene(lengthFt + postFt, topFt, foundation?.embedmentFt)
  const top = heightText(topFt, units)
  const signals = sign.signals.map((signal) =>
    scene.block(centred(postAtFt + signal.fromPostFt, 1.2, bottomFt - 4.5, bottomFt - 1), 0.7),
  )
  return scene.svg(`${sign.name}. An overhead sign on one steel post, ${top} tall. It cannot be lowered.`, [
    foundation !== null &&
      scene.block(centred(postAtFt, foundation.diameterFt, -foundation.embedmentFt, 0), 0.3),
    scene.block(centred(postAtFt, 2 * postFt, 0, 0.5)),
    scene.block(centred(postAtFt, postFt, 0, bottomFt), 0.85),
    scene.block(centred(postAtFt, postFt, bottomFt, topFt), 0.15),
    scene.truss(centred(0, lengthFt, bottomFt - 1, bottomFt)),
    scene.face(centred(0, lengthFt, bottomFt, topFt)),
    signals,
    scene.callout('TOP', top, [0, topFt]),
    scene.label('right', topFt, post.type, { caption: 'POST TYPE' }),
  ])
}

export const overheadSign: LiveKind<OverheadSign> = { checks: overheadChecks, draw }
