// Allowable strengths of welded 6061-T6 truss with 4043 filler.
import { radians } from '../numeric.ts'
import { n, type Workings } from '../sheet/workings.ts'
import type { Demand, Members, Tube } from './members.ts'

const ADM = 'Aluminum Design Manual 2010'
const WELDED_KSI = 9.1
const WELD_SAFETY_FACTOR = 1.95

type Stress = [working: string, ksi: number]

function columnBuckling(slenderness: number): Stress {
  if (slenderness < 66) return ['20.3 − 0.127·S, for S under 66', 20.3 - 0.127 * slenderness]
  return ['51,352/S², for S of 66 or more', 51_352 / slenderness ** 2]
}

function localBuckling(ratio: number): Stress {
  const root = Math.sqrt(ratio)
  if (ratio <= 46.4) return [n`R/t ${ratio}, no more than 46.4`, WELDED_KSI]
  if (ratio < 390) return [n`11.8 − 0.396·√(R/t), R/t ${ratio}`, 11.8 - 0.396 * root]
  return [n`3,776/((R/t)·(1 + √(R/t)/35)²), R/t ${ratio}`, 3776 / (ratio * (1 + root / 35) ** 2)]
}

function channelBuckling(slenderness: number): Stress {
  if (slenderness <= 9.2) return ['for S up to 9.2', 27.6]
  if (slenderness <= 19) return ['40.5 − 1.412·S, for S up to 19', 40.5 - 1.412 * slenderness]
  return ['4,932/S², for S over 19', 4932 / slenderness ** 2]
}

/** Returns the axial capacity in kips. */
function writeTube(sheet: Workings, id: string, title: string, tube: Tube): number {
  const { k, lengthIn, gyrationIn, areaIn2 } = tube
  sheet.section(title)
  const slenderness = sheet.figure(
    `${id}Slenderness`,
    'Slenderness S',
    n`K·L/r = ${k} × ${lengthIn}/${gyrationIn}`,
    (k * lengthIn) / gyrationIn,
  )
  const column = sheet.figure(
    `${id}BucklingKsi`,
    'Column buckling',
    ...columnBuckling(slenderness),
    'ksi',
    ADM,
  )
  const local = sheet.figure(
    `${id}LocalKsi`,
    'Local buckling',
    ...localBuckling(tube.radiusOverWall),
    'ksi',
    ADM,
  )
  const working = n`A × the least of welded tension and these = ${areaIn2} × min(${WELDED_KSI}, ${column}, ${local})`
  return sheet.figure(
    `${id}Kip`,
    'Axial capacity',
    working,
    areaIn2 * Math.min(WELDED_KSI, column, local),
    'kip',
    ADM,
  )
}

function writeWeld(sheet: Workings, id: string, name: string, sizeIn: number, lengthIn: number): number {
  const throatIn = sizeIn * Math.SQRT1_2
  const working = n`the least of 11.5 ksi × throat ${throatIn}, 15 × ${sizeIn} and 24 × ${sizeIn}`
  const perIn = sheet.figure(
    `${id}KipPerIn`,
    `${name}, an inch`,
    working,
    Math.min(11.5 * throatIn, 15 * sizeIn, 24 * sizeIn),
    'kip/in',
    ADM,
  )
  return sheet.figure(
    `${id}Kip`,
    name,
    n`${perIn} × ${lengthIn}/${WELD_SAFETY_FACTOR}`,
    (perIn * lengthIn) / WELD_SAFETY_FACTOR,
    'kip',
  )
}

function writeSection(sheet: Workings, { trussChord, chordCentresIn }: Members): void {
  const { areaIn2, inertiaIn4 } = trussChord
  sheet.section('Truss section')
  const area = sheet.figure('sectionAreaIn2', 'Area A', n`4 × ${areaIn2}`, 4 * areaIn2, 'in²')
  const working = n`4·(Ic + Ac·(d/2)²) = 4 × (${inertiaIn4} + ${areaIn2} × (${chordCentresIn}/2)²)`
  const inertia = sheet.figure(
    'sectionInertiaIn4',
    'Inertia I',
    working,
    4 * (inertiaIn4 + areaIn2 * (chordCentresIn / 2) ** 2),
    'in⁴',
  )
  sheet.figure(
    'sectionGyrationIn',
    'Radius of gyration r',
    n`√(${inertia}/${area})`,
    Math.sqrt(inertia / area),
    'in',
  )
}

/** Returns the force in the worst chord, in kips. */
function writeTruss(
  sheet: Workings,
  name: string,
  members: Members,
  parts: { chordKip: number; webKip: number; demand: Demand },
): number {
  const { chordCentresIn: d, diagonal } = members
  const { chordKip, webKip, demand } = parts
  const id = name.toLowerCase()
  sheet.section(`${name} capacity`)
  const moment = sheet.figure(
    `${id}MomentKipFt`,
    'Moment',
    n`2·d·chord = 2 × ${d}/12 × ${chordKip}`,
    (2 * d * chordKip) / 12,
    'kip·ft',
  )
  const shear = sheet.figure(
    `${id}ShearKip`,
    'Shear',
    n`2·sin θ·(the lesser of diagonal and weld) = 2 × sin ${diagonal.angleDeg}° × ${webKip}`,
    2 * Math.sin(radians(diagonal.angleDeg)) * webKip,
    'kip',
  )
  const axial = sheet.figure(`${id}AxialKip`, 'Axial force', n`4 × ${chordKip}`, 4 * chordKip, 'kip')
  sheet.ratio(`${id}ShearRatio`, `${name} shear`, demand.shearKip, shear)
  sheet.ratio(`${id}AxialRatio`, `${name} axial force`, demand.axialKip, axial)
  sheet.ratio(`${id}MomentRatio`, `${name} bending`, demand.momentKipFt, moment)
  const working = n`M/(2·d) + P/4 = ${demand.momentKipFt} × 12/(2 × ${d}) + ${demand.axialKip}/4`
  const forceKip = sheet.figure(
    `${id}ChordForceKip`,
    'Force in the worst chord',
    working,
    (demand.momentKipFt * 12) / (2 * d) + demand.axialKip / 4,
    'kip',
  )
  sheet.ratio(`${id}CombinedRatio`, `${name} bending with axial force`, forceKip, chordKip)
  return forceKip
}

function writeHeadBlock(sheet: Workings, block: NonNullable<Members['headBlock']>): void {
  const { channels, inertiaIn4, depthIn, flangeIn, spanIn, loadKip } = block
  const moment = (id: string, name: string, ksi: number, fibreIn: number): number =>
    sheet.figure(
      id,
      name,
      n`F·I/c = ${ksi} × ${inertiaIn4}/${fibreIn}/12`,
      (ksi * inertiaIn4) / fibreIn / 12,
      'kip·ft',
      ADM,
    )
  sheet.section('Head block')
  const slenderness = sheet.figure(
    'headSlenderness',
    'Slenderness S',
    n`(d − tf)/tf = (${depthIn} − ${flangeIn})/${flangeIn}`,
    (depthIn - flangeIn) / flangeIn,
  )
  const bucklingKsi = sheet.figure(
    'headBucklingKsi',
    'Buckling stress Fc',
    ...channelBuckling(slenderness),
    'ksi',
    ADM,
  )
  const least = Math.min(
    moment('headFlangeKipFt', 'Channel, flange in tension', 19.5, depthIn / 2),
    moment('headWebKipFt', 'Channel, web in tension', 27.6, depthIn / 2 - flangeIn),
    moment('headBucklingKipFt', 'Channel, buckling', bucklingKsi, depthIn / 2),
  )
  const capacity = sheet.figure(
    'headCapacityKipFt',
    'Capacity',
    n`${channels} channels × ${least}`,
    channels * least,
    'kip·ft',
  )
  const demand = sheet.figure(
    'headDemandKipFt',
    'Demand',
    n`2·load·span/4 = 2 × ${loadKip} × ${spanIn}/4/12`,
    (2 * loadKip * spanIn) / 48,
    'kip·ft',
  )
  sheet.ratio('headRatio', 'Head block bending', demand, capacity)
}

export function writeMembers(sheet: Workings, members: Members): void {
  const { diagonal, endWeld, bolt, demands } = members
  const trussKip = writeTube(sheet, 'trussChord', 'Truss chord', members.trussChord)
  const towerKip = writeTube(sheet, 'towerChord', 'Tower chord', members.towerChord)
  const diagonalKip = writeTube(sheet, 'diagonal', 'Diagonal', diagonal)

  sheet.section('Welds and bolts')
  const radiusIn = diagonal.diameterIn / 2
  const roundIn = Math.PI * Math.SQRT2 * Math.hypot(radiusIn / Math.sin(radians(diagonal.angleDeg)), radiusIn)
  sheet.figure(
    'diagonalWeldIn',
    'Diagonal weld, length',
    n`π·√(2·((D/2/sin θ)² + (D/2)²)), D ${diagonal.diameterIn} in, θ ${diagonal.angleDeg}°`,
    roundIn,
    'in',
  )
  const webKip = Math.min(
    diagonalKip,
    writeWeld(sheet, 'diagonalWeld', 'Diagonal weld', diagonal.weldIn, roundIn),
  )
  const endKip = writeWeld(sheet, 'endWeld', 'End weld', endWeld.sizeIn, endWeld.lengthIn)
  const boltIn2 = (Math.PI * bolt.diameterIn ** 2) / 4
  const boltKip = (id: string, name: string, share: number): number =>
    sheet.figure(
      id,
      name,
      n`${share}·Fu·A/2 = ${share} × ${bolt.strengthKsi} × ${boltIn2}/2`,
      (share * bolt.strengthKsi * boltIn2) / 2,
      'kip',
    )
  const tensionKip = boltKip('boltTensionKip', 'Bolt in tension', 0.75)
  const shearKip = boltKip('boltShearKip', 'Bolt in shear', 0.4)

  writeSection(sheet, members)
  const inTruss = writeTruss(sheet, 'Truss', members, { chordKip: trussKip, webKip, demand: demands.truss })
  const inTower = writeTruss(sheet, 'Tower', members, { chordKip: towerKip, webKip, demand: demands.tower })
  sheet.section('Joints, with one bolt to a chord')
  sheet.ratio('endWeldRatio', 'Truss end weld', inTruss, endKip)
  sheet.ratio('boltTensionRatio', 'Bolt tension', Math.max(inTruss, inTower), tensionKip)
  sheet.ratio(
    'boltShearRatio',
    'Bolt shear',
    Math.max(demands.truss.shearKip, demands.tower.shearKip) / 4,
    shearKip,
  )
  if (members.headBlock) writeHeadBlock(sheet, members.headBlock)
  else sheet.notChecked.push('The head block: the file does not describe it.')

  sheet.notChecked.push("The towers' end welds, and the buckling of a tower as a whole.")
  if (inTower > endKip) {
    sheet.notes.push(
      n`The worst tower chord carries ${inTower} kip, more than the ${endKip} kip of the truss's end weld. Confirm that the towers' end welds are stronger.`,
    )
  }
  sheet.notes.push(
    "The members' demands are from the engineer's frame analysis. They do not follow a change to the sizes, the ballast or the plan.",
  )
}
