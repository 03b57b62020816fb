import { ENGINEER, n, type Workings } from '../sheet/workings.ts'
import { overstressOf, writeDesignPressure, writeFoundation, writeGustPressure } from '../signs/sheet.ts'
import { groupOf, leverArmFt, postLoad, sectionModulusIn3, type PostSign } from './model.ts'

function writeBending(sheet: Workings, sign: PostSign, pressurePsf: number): void {
  const { posts } = sign
  const { shearLb, momentLbFt } = postLoad(sign, pressurePsf)
  sheet.section('One post in the design wind')
  sheet.figure(
    'postShearLb',
    'Shear V',
    n`p·A/posts = ${pressurePsf} × ${groupOf(sign.panels).areaFt2}/${posts.count}`,
    shearLb,
    'lb',
  )
  const armFt = sheet.figure(
    'leverArmFt',
    'Lever arm',
    'from the centroid to the ground at the longest post',
    leverArmFt(sign),
    'ft',
  )
  sheet.figure('postMomentLbFt', 'Moment M', n`${shearLb} × ${armFt}`, momentLbFt, 'lb·ft')
  if (posts.allowablePsi === null) return
  const modulus = sheet.figure(
    'sectionModulusIn3',
    'Section modulus S',
    n`b·d²/6 = ${posts.widthIn} × ${posts.depthIn}²/6`,
    sectionModulusIn3(sign),
    'in³',
  )
  const stress = sheet.figure(
    'bendingPsi',
    'Bending stress',
    n`M/S = ${momentLbFt} × 12/${modulus}`,
    (momentLbFt * 12) / modulus,
    'psi',
  )
  const overstress = overstressOf(sign.wind)
  const working = overstress > 1 ? n`${posts.allowablePsi} × ${overstress}` : ''
  const allowable = sheet.figure(
    'allowablePsi',
    'Allowable stress',
    working,
    posts.allowablePsi * overstress,
    'psi',
    ENGINEER,
  )
  sheet.ratio('postBendingRatio', 'Post bending in the design wind', stress, allowable)
}

export function writePostSign(sheet: Workings, sign: PostSign): void {
  const { panels, posts, wind } = sign
  sheet.section('Inputs')
  panels.forEach((panel, i) =>
    sheet.given(
      `Panel ${i + 1}`,
      n`${panel.widthFt} ft × ${panel.depthFt} ft, its centre at ${panel.centreFt} ft`,
    ),
  )
  const apart = posts.count > 1 ? n`, ${posts.spacingFt} ft apart` : ''
  sheet.given('Posts', n`${posts.count} of ${posts.size} (${posts.widthIn} in × ${posts.depthIn} in)${apart}`)
  sheet.given('Mounting height', n`${sign.mountingFt} ft`)
  sheet.given('Ground', sign.groundFall ? n`sloping ${1 / sign.groundFall}:1` : 'level')

  const { areaFt2, centroidFt } = groupOf(panels)
  const areas = panels.map((panel) => panel.widthFt * panel.depthFt)
  const moments = panels.map((panel, i) => n`${areas[i] ?? 0} × ${panel.centreFt}`).join(' + ')
  sheet.section('The group of panels')
  sheet.figure('areaFt2', 'Area A', `ΣAi = ${areas.map((area) => n`${area}`).join(' + ')}`, areaFt2, 'ft²')
  sheet.figure('centroidFt', 'Centroid H', n`Σ(Ai·Hi)/ΣAi = (${moments})/${areaFt2}`, centroidFt, 'ft')
  if (posts.tableRow) {
    const { source, centroidFt: rowFt, areaFt2: mostFt2 } = posts.tableRow
    sheet.figure(
      'tableAreaFt2',
      'Area the table allows',
      n`its row for H up to ${rowFt} ft`,
      mostFt2,
      'ft²',
      source,
    )
    sheet.ratio('tableAreaRatio', "Panel area against the agency's table", areaFt2, mostFt2)
    sheet.notes.push(`The posts are checked against the table in the file (${source}).`)
  } else {
    sheet.notes.push(
      'The file has no agency table, so the posts are checked in bending against its allowable stress.',
    )
  }

  writeGustPressure(sheet, wind)
  const pressurePsf = writeDesignPressure(sheet, wind)
  if (pressurePsf !== null) writeBending(sheet, sign, pressurePsf)
  writeFoundation(sheet, sign.foundation, wind, pressurePsf === null ? null : postLoad(sign, pressurePsf))

  if (posts.allowablePsi === null) {
    sheet.notChecked.push(
      'The margin in a measured gust: it needs posts > allowable_bending, as the table gives no strength.',
    )
  }
  if (posts.count > 1)
    sheet.notes.push(
      'The panels are taken as centred on the posts, and the posts as sharing the wind equally.',
    )
  sheet.notChecked.push(
    'Wind on the posts themselves, twisting, the panels and their fixings, and breakaway holes.',
  )
}
