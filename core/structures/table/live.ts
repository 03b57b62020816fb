import { markup, type Markup } from '../../markup.ts'
import { drawnHeightFt, heightMarks } from '../hoist-drawing.ts'
import type { LiveKind } from '../live-kind.ts'
import { centred, Scene, upright, type DrawingState } from '../scene.ts'
import type { StructureBase } from '../types.ts'

/** A structure known only by its engineer's action table. It has orders, but no factor. */
export interface TableOnly extends StructureBase {
  kind: 'table'
}

/** Only the heights are to scale, so the supports are dashed. With no heights, nothing is known to draw. */
function draw(structure: TableOnly, state: DrawingState): Markup {
  const { heights } = structure.plan
  if (!heights[0]) return markup``
  const topFt = Math.max(structure.topFt ?? 0, heights[0].heightFt)
  const widthFt = 0.7 * topFt
  const depthFt = Math.min(0.4 * topFt, heights.at(-1)?.heightFt ?? Infinity)
  const scene = new Scene(1.25 * widthFt, topFt * 1.05)
  const faceFt = drawnHeightFt(structure, state)
  const supports = [-1, 1].map((side) => upright(side * 0.54 * widthFt, 0, topFt * 1.03))
  const { marks, description } = heightMarks(scene, structure, state)
  return scene.svg(`${description} A sketch: its sizes are not known.`, [
    scene.lines(supports, 5, { dashed: true, opacity: 0.6 }),
    faceFt !== null &&
      scene.face(centred(0, widthFt, Math.max(0, faceFt - depthFt), faceFt), {
        dashed: state.position === null,
      }),
    scene.label('left', 0.05 * topFt, 'sketch'),
    marks,
  ])
}

export const table: LiveKind<TableOnly> = { checks: () => [], draw }
