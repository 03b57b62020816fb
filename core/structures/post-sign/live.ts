import { heightText } from '../../display.ts'
import type { Markup } from '../../markup.ts'
import type { LiveKind } from '../live-kind.ts'
import { centred, Scene, type DrawingState } from '../scene.ts'
import { postSignChecks, type PostSign } from './model.ts'

function draw(sign: PostSign, { units }: DrawingState): Markup {
  const { panels, posts, topFt, groundFall } = sign
  const halfRowFt = (posts.spacingFt * (posts.count - 1)) / 2
  const widthFt = Math.max(2 * halfRowFt, ...panels.map((panel) => panel.widthFt))
  const embedmentFt = sign.foundation?.embedmentFt ?? 0
  const scene = new Scene(widthFt + 1, topFt, embedmentFt + groundFall * (widthFt / 2 + 1))
  const lowestFt = Math.min(...panels.map((panel) => panel.centreFt - panel.depthFt / 2))
  const top = heightText(topFt, units)

  const timber = Array.from({ length: posts.count }, (_, i) => {
    const x = i * posts.spacingFt - halfRowFt
    const groundFt = -x * groundFall
    const part = (fromFt: number, toFt: number, opacity: number): Markup =>
      scene.block(centred(x, posts.widthIn / 12, fromFt, toFt), opacity)
    return [
      part(groundFt - embedmentFt, groundFt, 0.3),
      part(groundFt, lowestFt, 0.85),
      part(lowestFt, topFt, 0.15),
    ]
  })
  const faces = panels.map(({ widthFt, depthFt, centreFt }) =>
    scene.face(centred(0, widthFt, centreFt - depthFt / 2, centreFt + depthFt / 2)),
  )
  const description = `${sign.name}. A sign on ${posts.count} wood post${posts.count > 1 ? 's' : ''}, ${top} tall. It cannot be lowered.`
  return scene.svg(description, [timber.flat(), faces, scene.callout('TOP', top, [0, topFt])], {
    fall: groundFall,
    overFt: widthFt / 2 + 1,
  })
}

export const postSign: LiveKind<PostSign> = { checks: postSignChecks, draw }
