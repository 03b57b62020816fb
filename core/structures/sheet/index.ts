import { FILE_KINDS, type FileKind } from '../file-kinds.ts'
import { assess, limitGustMph, type Structure } from '../index.ts'
import { ratingsOf } from '../ratings.ts'
import { passes, type Check, type Position } from '../types.ts'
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
  'sections' | 'results' | 'notChecked' | 'notes' | 'requirements'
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

/** The whole calculation, for an engineer to review. */
export function sheetFor(structure: Structure): Sheet {
  const kind: FileKind<Structure> = FILE_KINDS[structure.kind]
  const ratings = ratingsOf(structure)
  const sheet = new Workings()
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
