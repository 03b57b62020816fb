// What the sheet says of overturning and sliding, for every kind that its own weight holds in place.
import { frictionText, roundDown, roundUp } from '../../display.ts'
import { cautionsAt } from '../cautions.ts'
import type { Structure } from '../index.ts'
import type { Rating } from '../ratings.ts'
import {
  frictionFor,
  requiredFactorOf,
  stabilityChecks,
  type BaseLoads,
  type FreeStanding,
} from '../stability.ts'
import type { Situation } from '../types.ts'
import { ENGINEER, n, type Workings } from './workings.ts'

function factorSource({ requiredFactor, wind }: FreeStanding): string {
  if (requiredFactor !== undefined) return ENGINEER
  return wind.code === 'en-1991'
    ? 'EN 13814; one secondary source'
    : 'Usual practice; not confirmed in ANSI E1.21'
}

/** One that falls short never reads as its limit. */
function printed(factor: number, required: number): number {
  return factor < required ? roundDown(factor, 3) : factor
}

export function writeBase(
  sheet: Workings,
  id: string,
  structure: FreeStanding,
  loads: BaseLoads,
  workings: { overturning: string; lever: [name: string, ft: number] },
): void {
  const { overturningLbFt, resistingLbFt, shearLb, weightLb } = loads
  const { friction } = structure
  const [weight, shear] = [sheet.shown(weightLb, 'lb'), sheet.shown(shearLb, 'lb')]
  const [lever, leverFt] = workings.lever
  const required = requiredFactorOf(structure)
  const source = `Needs ${required}. ${factorSource(structure)}`
  const writeFactor = (key: string, name: string, working: string, factor: number): void =>
    sheet.strictFigure(id + key, `Factor, ${name}`, working, factor, printed(factor, required), source)
  const needed = frictionFor(structure, loads)
  sheet.figure(`${id}OverturningLbFt`, 'Overturning moment', workings.overturning, overturningLbFt, 'lb·ft')
  sheet.figure(
    `${id}ResistingLbFt`,
    'Resisting moment',
    n`weight × ${lever} = ${weight} × ${sheet.shown(leverFt, 'ft')}`,
    resistingLbFt,
    'lb·ft',
  )
  const moments = n`${sheet.shown(resistingLbFt, 'lb·ft')}/${sheet.shown(overturningLbFt, 'lb·ft')}`
  writeFactor('Factor', 'overturning', moments, resistingLbFt / overturningLbFt)
  sheet.figure(`${id}ShearLb`, 'Base shear', 'the wind on all of these', shearLb, 'lb')
  sheet.strictFigure(
    `${id}FrictionNeeded`,
    'Friction needed',
    n`${required} × shear/weight = ${required} × ${shear}/${weight}`,
    needed,
    roundUp(needed, 3),
  )
  if (friction === null) return
  const working = n`friction × weight/shear = ${friction} × ${weight}/${shear}`
  writeFactor('SlidingFactor', 'sliding', working, (friction * weightLb) / shearLb)
}

function atEach(ratings: Rating[], text: (rating: Rating) => string): string {
  const where = ({ position, ratedMph }: Rating): string =>
    position === 'none' ? n`in ${ratedMph} mph` : n`at ${position} ft`
  return ratings.map((rating) => `${text(rating)} ${where(rating)}`).join(', ')
}

function factorsAt(structure: FreeStanding, ratings: Rating[], factorAt: (rating: Rating) => number): string {
  const required = requiredFactorOf(structure)
  return atEach(ratings, (rating) => {
    const factor = factorAt(rating)
    return factor < required
      ? n`${Math.min(factor, roundDown(required - 0.001, 3))} (under ${required})`
      : n`${factor}`
  })
}

/** Asks a question, with the least factor at each rating if that one assumption is changed. */
export function ask(
  sheet: Workings,
  structure: FreeStanding,
  ratings: Rating[],
  question: string,
  loadsAt: (situation: Situation) => BaseLoads,
): void {
  if (ratings.length === 0) return
  const least = (rating: Rating): number =>
    Math.min(...stabilityChecks(structure, loadsAt(rating.atTop)).map(({ factor }) => factor))
  sheet.questions.push(`${question} the factor is ${factorsAt(structure, ratings, least)}.`)
}

export function directionQuestion({ wind }: FreeStanding): string {
  return n`Should a measured gust be eased by Kd of ${wind.kd}? Kd is the chance that a storm misses the worst direction, and the gust now blowing may not. Without it,`
}

/** The last of the questions: the friction, and the cautious factor. */
export function writeCautions(
  sheet: Workings,
  structure: Structure & FreeStanding,
  ratings: Rating[],
  assumed: string | null,
): void {
  const neededAt = (rating: Rating): number => cautionsAt(structure, rating)?.frictionNeeded ?? 0
  const needed = atEach(ratings, (rating) => frictionText(neededAt(rating)))
  const { friction } = structure
  const required = requiredFactorOf(structure)
  const shares = atEach(ratings, (rating) => (neededAt(rating) / required).toFixed(2))
  if (friction === null)
    sheet.notChecked.push(
      `Sliding: not checked, as the file gives no friction. At the ratings, base shear over weight is ${shares}; the friction must be ${required} times that.`,
    )
  sheet.questions.push(
    `What is the friction on this ground, when wet? ${friction === null ? 'The file gives none' : n`The file has ${friction}`}. Sliding needs ${needed}. Steel on concrete has about 0.2.`,
  )
  if (assumed === null) return
  const cautious = factorsAt(
    structure,
    ratings,
    (rating) => cautionsAt(structure, rating)?.cautiousFactor ?? 0,
  )
  sheet.questions.push(
    `Is the cautious factor enough? With ${assumed}, it is ${cautious}. It gives no orders.`,
  )
}
