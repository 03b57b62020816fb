import { heightText } from '../display.ts'
import { markup, type Markup } from '../markup.ts'
import { level, MARK, type DrawingState, type Scene } from './scene.ts'
import { isScreen, type StructureBase } from './types.ts'

/** The height at which to draw the screen; null when it is off the structure. */
export function drawnHeightFt({ plan }: StructureBase, { position }: DrawingState): number | null {
  return position === 'none' ? null : (position ?? plan.heights[0]?.heightFt ?? null)
}

function arrow(scene: Scene, fromFt: number, toFt: number): Markup {
  const tip = scene.y(toFt) - 6
  // Even a small drop gets an arrow that can be seen from across a stage.
  const shaft = Math.max(22, Math.round(tip - scene.y(fromFt) - 42))
  return markup`<path d="M${scene.x(0)} ${tip}l-40-38h25v-${shaft}h30v${shaft}h25z" style="fill:${MARK}"/>`
}

/** Where the screen is, where the plan allows it, and the plan's other heights. */
export function heightMarks(
  scene: Scene,
  structure: StructureBase,
  state: DrawingState,
): { marks: Markup; description: string } {
  const { position, requiredHeightFt, units } = state
  const { edgeFt } = scene
  const atFt = drawnHeightFt(structure, state)
  const tooHigh = atFt !== null && requiredHeightFt !== null && atFt > requiredHeightFt
  const colour = tooHigh ? MARK : 'currentColor'

  let lastLabelPx = -Infinity
  const ladder = structure.plan.heights.map(({ heightFt }) => {
    const px = scene.y(heightFt)
    const belowLimitPx = requiredHeightFt === null ? Infinity : px - scene.y(requiredHeightFt)
    const hasRoom = px - lastLabelPx > 26 && (belowLimitPx > 38 || belowLimitPx < -66)
    if (hasRoom) lastLabelPx = px
    const tick = scene.lines([level(heightFt, edgeFt - 22 / scene.pxPerFt, edgeFt)], 2, { opacity: 0.6 })
    return [tick, hasRoom && scene.label('right', heightFt, heightText(heightFt, units))]
  })
  const limit = requiredHeightFt !== null && [
    scene.lines([level(requiredHeightFt, -edgeFt, edgeFt)], tooHigh ? 10 : 5, { colour }),
    scene.label('right', requiredHeightFt, heightText(requiredHeightFt, units), { caption: 'LIMIT', colour }),
    tooHigh && arrow(scene, atFt, requiredHeightFt),
  ]
  const at = heightText(atFt ?? 0, units)
  const [caption, it] = isScreen(structure) ? ['SCREEN', 'The screen'] : ['TOP', 'It']
  const now =
    atFt === null
      ? position === 'none' && scene.label('left', edgeFt, 'OFF', { caption })
      : scene.callout(position === null ? 'ASSUMED' : caption, at, [0, atFt])

  const description = [
    `${structure.name}.`,
    position === 'none' && `${it} is off the structure.`,
    atFt !== null && (position === null ? `Height not confirmed; assumed ${at}.` : `${it} is at ${at}.`),
    requiredHeightFt !== null &&
      `${tooHigh ? 'That is over the' : 'It has a'} limit of ${heightText(requiredHeightFt, units)}.`,
  ]
  return { marks: markup`${ladder}${now}${limit}`, description: description.filter(Boolean).join(' ') }
}
