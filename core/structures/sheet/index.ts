import { US_UNITS, type DisplayUnits } from '../../display.ts'
import { FILE_KINDS, type FileKind } from '../file-kinds.ts'
import { assess, limitGustMph, type Structure } from '../index.ts'
import { ratingsOf } from '../ratings.ts'
import { passes, type Check, type Position } from '../types.ts'
import { inUnits, quantityText } from './convert.ts'
import { factorFigure, Workings } from './workings.ts'

export interface SheetRating {
  name: string
  position: Position
  ratedGustMph: number
  governing: Check | null
  /** Where the first check comes down to the factor that it requires. */
  limitGustMph: number | null
  /** Where the first check comes down to 1. */
  factorOneGustMph: number | null
}

export interface Sheet extends Pick<
  Workings,
  'sections' | 'results' | 'notChecked' | 'notes' | 'questions' | 'requirements'
> {
  name: string
  kind: string
  title: string
  /** Null where nothing could be checked. */
  passed: boolean | null
  ratings: SheetRating[]
  /** Every worked line's value, by its id, at full precision. */
  figures: Record<string, number | string>
}

/** Crew may still be near the structure until keep-clear, which is past the last rating in most plans. */
function keepClearNote(structure: Structure): string[] {
  const { heights, keepClearOverMph: gustMph } = structure.plan
  if (gustMph === null) return []
  const last = heights.at(-1)
  const positions: Position[] = last ? [last.heightFt, ...(last.grounded ? ['none' as const] : [])] : ['none']
  const short = positions
    .map((position) => assess(structure, { gustMph, position }).governing)
    .find((check) => check && !passes(check))
  if (!short) return []
  return [
    `At ${gustMph} mph, before the order to keep clear, the factor against ${short.name} is down to ${factorFigure(short)}.`,
  ]
}

/** The same sheet with its sentences and figures in these units. A code's own formula keeps its own, and gives its result in both. */
export function sheetIn(sheet: Sheet, { plan }: Structure, units: DisplayUnits): Sheet {
  const text = (words: string): string => inUnits(words, units, plan)
  const sections = sheet.sections.map(({ title, lines, converted }) => ({
    title: text(title),
    lines: lines.map((line) => {
      const { value, unit, working } = line
      if (typeof value !== 'number') return { ...line, working: text(working) }
      const [own, shown] = [US_UNITS, units].map((each) => quantityText(value, unit, each, plan))
      const both = own !== shown && !converted && /\d/.test(working)
      return { ...line, value: shown ?? '', unit: '', working: both ? `${working} = ${own}` : working }
    }),
  }))
  return {
    ...sheet,
    sections,
    ratings: sheet.ratings.map((rating) => ({ ...rating, name: text(rating.name) })),
    results: sheet.results.map((result) => ({
      ...result,
      name: text(result.name),
      figure: text(result.figure),
      limit: text(result.limit),
    })),
    notChecked: sheet.notChecked.map(text),
    notes: sheet.notes.map(text),
    questions: sheet.questions.map(text),
    requirements: sheet.requirements.map(text),
  }
}

/** The whole calculation, for an engineer to review. */
export function sheetFor(structure: Structure, units = US_UNITS): Sheet {
  const kind: FileKind<Structure> = FILE_KINDS[structure.kind]
  const ratings = ratingsOf(structure)
  const sheet = new Workings(units)
  for (const { name, gustMph, checks } of ratings) {
    for (const check of checks) sheet.factor(`${name} in ${gustMph} mph: ${check.name}`, check)
  }
  kind.write(sheet, structure)
  sheet.notes.push(...keepClearNote(structure))
  const lines = sheet.sections.flatMap((section) => section.lines)
  return {
    name: structure.name,
    kind: structure.kind,
    title: kind.title,
    passed: sheet.results.length > 0 ? sheet.results.every((result) => result.passed) : null,
    ratings: ratings.map(({ name, position, gustMph, governing }) => ({
      name,
      position,
      ratedGustMph: gustMph,
      governing,
      limitGustMph: limitGustMph(structure, { position }),
      factorOneGustMph: limitGustMph(structure, { position }, (check) => check.factor >= 1),
    })),
    ...sheet,
    figures: Object.fromEntries(
      lines.flatMap(({ id, value }) => (id && value !== null ? [[id, value]] : [])),
    ),
  }
}
