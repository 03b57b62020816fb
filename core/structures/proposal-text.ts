import { roundDown } from '../display.ts'
import { ratingText } from '../orders.ts'
import { fromMph, METRES_PER_FT, round } from '../units.ts'
import type { Proposal } from './propose.ts'

export const PROPOSAL_NOTICE = 'PROPOSAL for the engineer of record. It is not an approved plan.'

/** In whichever unit is shorter to write, which is the one that the height was given in. */
function lengthText(ft: number): string {
  const [feet, metres] = [`${round(ft, 9)} ft`, `${round(ft * METRES_PER_FT, 8)} m`]
  return metres.length < feet.length - 1 ? metres : feet
}

/** A `plan:` block to paste into a structure file. `remarks` go above it as comments. */
export function proposalYaml({ plan, unit, limits, leftOut }: Proposal, remarks: string[]): string {
  const rows = plan.heights.map(({ heightFt, ratedGustMph, grounded }) => {
    const limitMph = limits.find((limit) => limit.heightFt === heightFt)?.limitGustMph ?? 0
    const row = `height: ${lengthText(heightFt)}, up_to: ${ratingText(plan, ratedGustMph)}${grounded ? ', on_ground: true' : ''}`
    return `    - { ${row} } # has its factors up to ${roundDown(fromMph(limitMph, unit), 1)} ${unit}`
  })
  const speeds = Object.entries({
    evacuate_over: plan.evacuateOverMph,
    keep_clear_over: plan.keepClearOverMph,
    frame_rated_to: plan.frameRatedGustMph,
    lower_system_under: plan.lowerSystemUnderMph,
  })
  const comments = [
    PROPOSAL_NOTICE,
    ...remarks,
    ...leftOut.map(({ heightFt, reason }) => `${lengthText(heightFt)} is left out: ${reason}.`),
  ]
  return [
    ...comments.map((comment) => `# ${comment}`),
    'plan:',
    `  standby_over: ${ratingText(plan, plan.standbyOverMph ?? 0)}`,
    ...(rows.length > 0 ? ['  heights:', ...rows] : []),
    ...speeds.flatMap(([key, mph]) => (mph === null ? [] : [`  ${key}: ${ratingText(plan, mph)}`])),
    ...(plan.measuredAtFt === undefined ? [] : [`  measured_at: ${lengthText(plan.measuredAtFt)}`]),
    ...(plan.loweredBy === undefined ? [] : [`  lowered_by: ${JSON.stringify(plan.loweredBy)}`]),
  ].join('\n')
}
