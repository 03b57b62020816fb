import { sum } from '../numeric.ts'
import { foundationCheck, type Foundation, type GroundLoad } from '../signs/broms.ts'
import { gustPressurePsf, type SignWind } from '../signs/wind.ts'
import { checkOf, type Check, type Situation, type StructureBase, type Unplanned } from '../types.ts'

/** Heights are above the ground at the middle of the row of posts. */
interface Panel {
  widthFt: number
  depthFt: number
  centreFt: number
}

/** Sign panels on one, two or three wood posts. */
export interface PostSign extends StructureBase {
  kind: 'post-sign'
  topFt: number
  panels: Panel[]
  mountingFt: number
  /** The ground's fall per foot along the face of the sign. */
  groundFall: number
  posts: {
    count: number
    spacingFt: number
    size: string
    /** Along the face of the sign. */
    widthIn: number
    /** Along the wind. */
    depthIn: number
    allowablePsi: number | null
    /** The row of the user's agency table that applies. */
    tableRow: { source: string; centroidFt: number; areaFt2: number } | null
  }
  foundation: Foundation | null
  wind: SignWind
}

type Design = Unplanned<PostSign>

export function groupOf(panels: Panel[]): { areaFt2: number; centroidFt: number } {
  const areaFt2 = sum(panels.map((panel) => panel.widthFt * panel.depthFt))
  return {
    areaFt2,
    centroidFt: sum(panels.map((panel) => panel.widthFt * panel.depthFt * panel.centreFt)) / areaFt2,
  }
}

/** From the centroid to the ground at the longest post, which is the downhill one. */
export function leverArmFt({ panels, posts, groundFall }: Design): number {
  return groupOf(panels).centroidFt + (groundFall * posts.spacingFt * (posts.count - 1)) / 2
}

export function postLoad(sign: Design, pressurePsf: number): GroundLoad {
  const shearLb = (pressurePsf * groupOf(sign.panels).areaFt2) / sign.posts.count
  return { shearLb, momentLbFt: shearLb * leverArmFt(sign) }
}

export function sectionModulusIn3({ posts }: Design): number {
  return (posts.widthIn * posts.depthIn ** 2) / 6
}

export function postSignChecks(sign: Design, { gustMph }: Situation): Check[] {
  // An agency's table gives no strength, and the soil's factor alone would overstate the margin.
  if (sign.posts.allowablePsi === null) return []
  const demand = postLoad(sign, gustPressurePsf(sign.wind, gustMph)).momentLbFt
  const capacity = (sign.posts.allowablePsi * sectionModulusIn3(sign)) / 12
  const bending = checkOf({ name: 'post bending', requiredFactor: 1, demand, capacity, unit: 'lb·ft' })
  return sign.foundation ? [bending, foundationCheck(sign.foundation, demand, leverArmFt(sign))] : [bending]
}
