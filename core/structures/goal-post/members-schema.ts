import { z } from 'zod'
import { quantity } from '../../quantity.ts'
import { between, count, length, weight, weightOrZero } from '../fields.ts'
import type { Demand, Members, Tube } from './members.ts'

const inches = length.transform((ft) => ft * 12)
const inertia = quantity('moment of inertia')

const tube = z.strictObject({
  area: quantity('area'),
  radius_of_gyration: inches,
  radius_over_wall: between(0.5, 1000).describe('R/t: the mid-wall radius over the wall thickness.'),
  length: inches.describe('Unbraced, from one panel point to the next.'),
  k: between(0.5, 2.1).default(1).describe('The effective length factor.'),
})

function tubeOf(fields: z.output<typeof tube>): Tube {
  return {
    areaIn2: fields.area * 144,
    gyrationIn: fields.radius_of_gyration,
    radiusOverWall: fields.radius_over_wall,
    lengthIn: fields.length,
    k: fields.k,
  }
}

const demand = z
  .strictObject({ shear: weightOrZero, axial: weightOrZero, moment: quantity('moment', { zero: true }) })
  .transform(({ shear, axial, moment }): Demand => ({
    shearKip: shear / 1000,
    axialKip: axial / 1000,
    momentKipFt: moment / 1000,
  }))

const headBlock = z
  .strictObject({
    channels: count(1, 8),
    inertia: inertia.describe('Of one channel.'),
    depth: inches,
    flange: inches.describe("The flange's thickness."),
    span: inches,
    load: weight.describe('The load in the line. The block carries twice this, at mid-span.'),
  })
  .refine(({ flange, depth }) => !(flange >= depth / 2), {
    path: ['flange'],
    error: "expected less than half of the channel's depth",
  })
  .transform(({ channels, inertia, depth, flange, span, load }) => ({
    channels,
    inertiaIn4: inertia,
    depthIn: depth,
    flangeIn: flange,
    spanIn: span,
    loadKip: load / 1000,
  }))

export const membersSchema = z
  .strictObject({
    chord_centres: inches,
    truss_chord: tube.extend({ inertia }),
    tower_chord: tube,
    diagonal: tube.extend({
      diameter: inches,
      angle: quantity('angle').refine((degrees) => degrees <= 90, 'expected 90 deg or less'),
      weld: inches.describe("The fillet's size."),
    }),
    end_weld: z.strictObject({ size: inches, length: inches }),
    bolt: z.strictObject({ diameter: inches, strength: quantity('pressure') }),
    demands: z.strictObject({ truss: demand, tower: demand }).describe("From the engineer's frame analysis."),
    head_block: headBlock.optional(),
  })
  .transform(({ diagonal, bolt, ...file }): Members => ({
    chordCentresIn: file.chord_centres,
    trussChord: { ...tubeOf(file.truss_chord), inertiaIn4: file.truss_chord.inertia },
    towerChord: tubeOf(file.tower_chord),
    diagonal: {
      ...tubeOf(diagonal),
      diameterIn: diagonal.diameter,
      angleDeg: diagonal.angle,
      weldIn: diagonal.weld,
    },
    endWeld: { sizeIn: file.end_weld.size, lengthIn: file.end_weld.length },
    bolt: { diameterIn: bolt.diameter, strengthKsi: bolt.strength / 144_000 },
    demands: file.demands,
    headBlock: file.head_block ?? null,
  }))
  .describe('Welded 6061-T6 box truss with 4043 filler.')
