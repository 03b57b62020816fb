import { writeFileSync } from 'node:fs'
import { basename, resolve } from 'node:path'
import { Option, type Command } from 'commander'
import { factorText, frictionText, gustText } from '../core/display.ts'
import { InputError, messageOf } from '../core/errors.ts'
import { levelName, orderDetail, orderHeadline, ratingText } from '../core/orders.ts'
import { actionsAt, isBeyondRating, lastRatingMph, meanPeriodOf, stepFor } from '../core/plan.ts'
import { cautionsAt, isSlidingUnchecked } from '../core/structures/cautions.ts'
import { assess, ballastFor, type Structure } from '../core/structures/index.ts'
import { plannedSchema, structureSchema } from '../core/structures/schema.ts'
import { sheetHtml } from '../core/structures/sheet/html.ts'
import { sheetFor, sheetIn } from '../core/structures/sheet/index.ts'
import { verdict } from '../core/structures/sheet/tables.ts'
import { sheetText } from '../core/structures/sheet/text.ts'
import { converted } from '../core/structures/sheet/convert.ts'
import { numberText } from '../core/structures/sheet/numbers.ts'
import { passes, type Position } from '../core/structures/types.ts'
import { unitsOf } from '../core/structures/units-of.ts'
import { packageVersion } from '../system/package-root.ts'
import { loadStructure, REFERENCE_STRUCTURE_PATH } from '../system/structure-file.ts'
import { parseYaml, readTextFile } from '../system/yaml-file.ts'
import { findSiteFile } from '../server/site/load.ts'
import { structureWarnings } from '../server/site/warnings.ts'
import { isSiteFile, printSite } from './check-site.ts'
import { quantityOption } from './options.ts'
import { gustOption, positionFor, positionOption, positionText } from './structure-options.ts'

interface Options {
  gust?: number
  mean?: number
  height?: Position
  ballast?: number
  json?: boolean
  html?: string
}

/** Returns whether every check passes. */
function printPoint(
  structure: Structure,
  gustMph: number,
  { height, mean: meanMph, ballast: ballastLb, json }: Options,
): boolean {
  const { plan } = structure
  const units = unitsOf(structure)
  const amount = (value: number, unit: string): string => {
    const [figure, shown] = converted(value, unit, units)
    return `${numberText(shown === unit ? Math.round(figure) : figure)} ${shown}`
  }
  const position = positionFor(structure, height)
  if (ballastLb !== undefined && ballastFor(structure, { gustMph, position }) === null) {
    throw new InputError('This structure takes no ballast: leave out --ballast.')
  }
  const { checks, governing } = assess(structure, { gustMph, position, ballastLb })
  const moment = checks.find((check) => check.name === 'overturning') ?? governing
  const step = stepFor(plan, gustMph, { meanMph })
  const beyondRating = isBeyondRating(plan, gustMph)
  const cautions = cautionsAt(structure, { gustMph, position, ballastLb })
  const point = {
    factorOfSafety: governing?.factor ?? null,
    cautiousFactorOfSafety: cautions?.cautiousFactor ?? null,
    frictionNeeded: cautions?.frictionNeeded ?? null,
    overturningLbFt: moment?.demand ?? null,
    resistingLbFt: moment?.capacity ?? null,
    stage: step.stage,
    level: levelName(plan, step, units),
    requiredHeightFt: step.requiredHeightFt,
    gustMph,
    meanMph,
    heightFt: position === 'none' ? null : position,
    requiredFactor: governing?.requiredFactor ?? null,
    governingCheck: governing?.name ?? null,
    beyondRating,
    checks,
  }
  const lines = [
    `${structure.name}${positionText(structure, position)}, in a gust of ${gustText(gustMph, units)}${meanMph === undefined ? '' : ` and a mean of ${gustText(meanMph, units)}`}`,
    ...checks.map(
      (check) =>
        `  ${check.name}: factor ${factorText(check.factor)}, needs ${check.requiredFactor}: ${passes(check) ? 'pass' : 'FAIL'}` +
        ` (capacity ${amount(check.capacity, check.unit)}, demand ${amount(check.demand, check.unit)})`,
    ),
    checks.length === 0 && '  The factor is unavailable: the file has too little to work it out from.',
    isSlidingUnchecked(structure) && '  sliding: not checked, as the file gives no friction',
    cautions &&
      `  For information: sliding needs a friction of ${frictionText(cautions.frictionNeeded)}, and the cautious factor is ${factorText(cautions.cautiousFactor)}.`,
    `The plan says: ${orderHeadline(plan, step, units)}. ${orderDetail(plan, step, units, { actions: actionsAt(plan, step) })}`,
    step.unlessDone !== null && `That is while “${step.unlessDone}” is not done.`,
    meanMph === undefined &&
      meanPeriodOf(plan) !== null &&
      'The plan also limits the mean: give one with --mean.',
    beyondRating &&
      `Past ${ratingText(plan, lastRatingMph(plan) ?? 0)} ${plan.frameRatedGustMph === null ? 'the' : 'even the bare'} structure is beyond its rating.`,
  ]
  console.log(json ? JSON.stringify(point, null, 2) : lines.filter(Boolean).join('\n'))
  return checks.every(passes)
}

function writeHtml(path: string, page: string, source: string): void {
  if (resolve(path) === resolve(source) || /\.ya?ml$/i.test(path)) {
    throw new InputError(`--html names the page to write, such as sheet.html. ${path} is left as it is.`)
  }
  try {
    writeFileSync(path, page)
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${messageOf(error)}`)
  }
}

/** A plan that asks too much gets its sheet too, as that is where the reason shows. */
function printSheet(text: string, path: string, { json, html }: Options): boolean {
  const structure = parseYaml(text, path, plannedSchema)
  const units = unitsOf(structure)
  const sheet = sheetIn(sheetFor(structure, units), structure, units)
  if (html !== undefined) {
    writeHtml(
      html,
      sheetHtml(structure, sheet, `From ${basename(path)}, by hwap ${packageVersion()}.`).text,
      path,
    )
    console.error(`Wrote ${html}. ${verdict(sheet)}`)
  }
  if (json) console.log(JSON.stringify({ ...sheetFor(structure), plan: structure.plan }, null, 2))
  else if (html === undefined) console.log(sheetText(structure, sheet))
  try {
    parseYaml(text, path, structureSchema)
  } catch (error) {
    console.error(
      `${messageOf(error)}\nThe monitor refuses this plan.${structure.plan.levels ? '' : ' `hwap propose` can work out one that holds.'}`,
    )
  }
  for (const warning of structureWarnings(structure, units)) console.error(`Warning: ${warning}`)
  return sheet.passed !== false
}

export function define(command: Command): void {
  command
    .argument(
      '[file]',
      'a structure file, or a site file to check for mistakes (default: the reference goal post)',
    )
    .option('--gust <speed>', 'check one gust only, such as 35mph', gustOption)
    .option('--mean <speed>', 'with --gust: the mean wind, for a plan that limits it', gustOption)
    .option(
      '--height <height>',
      "with --gust: the screen's top, such as 25ft, or none (default: the tallest)",
      positionOption,
    )
    .option(
      '--ballast <weight>',
      "with --gust: in place of the file's ballast (a ballasted panel's whole weight), such as 2000lb",
      quantityOption('weight'),
    )
    .option('--json', 'print JSON, at full precision')
    .addOption(new Option('--html <page>', 'write the sheet as a page to print').conflicts(['gust', 'mean']))
    .addHelpText('after', '\nExits 1 when a check fails, and 2 when the file or an option is wrong.')
    .action(async (file: string | undefined, options: Options) => {
      const path = file ?? REFERENCE_STRUCTURE_PATH
      if (file === undefined && findSiteFile())
        console.error('No file is named, so this is the example goal post, not yours.')
      const text = readTextFile(path)
      if (isSiteFile(text)) {
        if (Object.keys(options).some((key) => key !== 'json'))
          throw new InputError(`${path} is a site file. Those options need a structure's file.`)
        return printSite(text, path, options.json)
      }
      const { mean, height, ballast } = options
      // No gust is lower than its mean.
      const gust = mean === undefined ? options.gust : Math.max(options.gust ?? 0, mean)
      if (gust === undefined && (height ?? ballast) !== undefined) {
        throw new InputError('--height and --ballast need a gust too, such as --gust 35mph.')
      }
      const passed =
        gust === undefined ? printSheet(text, path, options) : printPoint(loadStructure(path), gust, options)
      if (!passed) process.exitCode = 1
    })
}
