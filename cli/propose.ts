import { InvalidArgumentError, Option, type Command } from 'commander'
import { gustText } from '../core/display.ts'
import { InputError } from '../core/errors.ts'
import type { Draft } from '../core/structures/fields.ts'
import { assess, ballastFor, type Structure } from '../core/structures/index.ts'
import { PROPOSAL_NOTICE, proposalYaml } from '../core/structures/proposal-text.ts'
import { proposePlan } from '../core/structures/propose.ts'
import { draftSchema } from '../core/structures/schema.ts'
import { n } from '../core/structures/sheet/workings.ts'
import type { Position } from '../core/structures/types.ts'
import { unitsOf } from '../core/structures/units-of.ts'
import { KG_PER_LB, parseSpeedUnit, type SpeedUnit } from '../core/units.ts'
import { REFERENCE_STRUCTURE_PATH } from '../system/structure-file.ts'
import { readYamlFile } from '../system/yaml-file.ts'
import { quantityOption } from './options.ts'
import { gustOption, positionFor, positionOption, positionText } from './structure-options.ts'

interface Options {
  heights?: number[]
  step?: { stepMph: number; unit?: SpeedUnit }
  gust?: number
  height?: Position
  json?: boolean
}

const MOST_HEIGHTS = 19

function heightsOption(text: string): number[] {
  // A comma between digits is left for the quantity's reader to refuse: 7,5m must not become 7 and 5m.
  const heights = text.split(/(?<!\d),/).map(quantityOption('length'))
  if (heights.length > MOST_HEIGHTS)
    throw new InvalidArgumentError(`Expected at most ${MOST_HEIGHTS} heights.`)
  return heights
}

function stepOption(text: string): Options['step'] {
  const mph = quantityOption('speed')(text)
  if (mph < 0.1 || mph > 10) throw new InvalidArgumentError('Expected 0.1 to 10 mph (0.05 to 4.4 m/s).')
  return { stepMph: mph, unit: parseSpeedUnit(text.trim().replace(/^[+\d.]+/, '')) }
}

/** What a proposal rests on, and what it leaves to the engineer. */
function scopeOf(draft: Draft<Structure>): string[] {
  const names = assess(draft, { gustMph: 0, position: 'none' }).checks.map((check) => check.name)
  const remarks = [`It covers ${names.join(' and ')} only.`]
  if (!('friction' in draft)) return remarks
  if (draft.friction === null)
    remarks.push('Sliding is not checked, as the file gives no friction. It often governs.')
  return [
    ...remarks,
    `The strength of the ${draft.kind === 'goal-post' ? 'truss and its rigging' : 'frame'} in these gusts is for the engineer to confirm.`,
  ]
}

function printBallast(draft: Draft<Structure>, gustMph: number, { height, json }: Options): void {
  const position = positionFor(draft, height)
  const ballastLb = ballastFor(draft, { gustMph, position })
  if (ballastLb === null) throw new InputError('No ballast can be worked out for this kind of structure.')
  const { governing } = assess(draft, { gustMph, position, ballastLb })
  const remarks = [
    ...scopeOf(draft),
    ...(draft.plan ? ["Ballast does not change the file's plan: only its engineer can."] : []),
  ]
  const heightFt = position === 'none' ? null : position
  const ballastKg = Math.ceil(ballastLb * KG_PER_LB)
  const metric = unitsOf(draft).length === 'm'
  const weight = metric ? n`${ballastKg} kg` : n`${ballastLb} lb (${ballastKg} kg)`
  const isWhole = draft.kind === 'ballasted'
  const need =
    ballastLb === 0
      ? 'No ballast is needed.'
      : n`${weight} ${isWhole ? 'in all, the structure with its ballast fixed to it' : 'of ballast in all, fixed to the frame and shared evenly'}, gives a factor of ${governing?.requiredFactor ?? 0} against ${governing?.name ?? ''}.`
  const comments = [
    PROPOSAL_NOTICE,
    `${draft.name}${positionText(draft, position)}, in a gust of ${gustText(gustMph, unitsOf(draft))}:`,
    need,
    ...remarks,
  ]
  const answer = {
    proposal: true,
    ballastLb,
    gustMph,
    heightFt,
    governingCheck: governing?.name,
    notes: remarks,
  }
  console.log(
    json
      ? JSON.stringify(answer, null, 2)
      : [
          ...comments.map((line) => `# ${line}`),
          `${isWhole ? 'weight' : 'ballast'}: ${metric ? `${ballastKg} kg` : `${ballastLb} lb`}`,
        ].join('\n'),
  )
}

function printPlan(draft: Draft<Structure>, { heights, step, json }: Options): void {
  const proposal = proposePlan(draft, { heightsFt: heights, ...step })
  const remarks = [
    ...scopeOf(draft),
    ...(draft.plan ? ['The file has a plan already, and nothing here is looser than it.'] : []),
  ]
  console.log(
    json
      ? JSON.stringify({ proposal: true, ...proposal, notes: remarks }, null, 2)
      : proposalYaml(proposal, remarks),
  )
}

export function define(command: Command): void {
  command
    .argument('[file]', 'a structure file, with or without a plan (default: the reference goal post)')
    .option(
      '--heights <list>',
      "the trim heights, such as 30ft,25ft,20ft (default: the plan's)",
      heightsOption,
    )
    .option(
      '--step <speed>',
      'round ratings down to a multiple of this, in its unit (default: 5mph, 1m/s, 5km/h or 2kt, as the file is written)',
      stepOption,
    )
    .addOption(
      new Option('--gust <speed>', 'work out the ballast for this gust, and no plan')
        .argParser(gustOption)
        .conflicts(['heights', 'step']),
    )
    .option(
      '--height <height>',
      'with --gust: the height to keep, or none (default: the tallest)',
      positionOption,
    )
    .option('--json', 'print JSON, not YAML to paste into the file')
    .action((path: string = REFERENCE_STRUCTURE_PATH, options: Options) => {
      if (options.gust === undefined && options.height !== undefined) {
        throw new InputError(
          '--height needs a gust too, such as --gust 40mph. For trim heights, use --heights.',
        )
      }
      const draft = readYamlFile(path, draftSchema)
      if (options.gust === undefined) printPlan(draft, options)
      else printBallast(draft, options.gust, options)
    })
}
