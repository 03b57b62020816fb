import { US_UNITS, type DisplayUnits } from '../../display.ts'
import { mphOf } from '../../limit.ts'
import { writtenAs } from '../../plan.ts'
import { FILE_KINDS, type FileKind } from '../file-kinds.ts'
import { referenceHeightFt, topScale } from '../height-scale.ts'
import { assess, limitGustMph, type Structure } from '../index.ts'
import { ratingsOf, type Rating } from '../ratings.ts'
import { passes, USUAL_GUST_FACTOR, type Check, type Position } from '../types.ts'
import { inUnits, quantityText } from './convert.ts'
import { factorFigure, n, Workings } from './workings.ts'

interface SheetRating {
  name: string
  position: Position
  ratedGustMph: number
  governing: Check | null
  /** The gust at which a check first comes down to the factor that it requires. */
  limitGustMph: number | null
  /** The gust at which a check first comes down to 1. */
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
    .map(
      (position) =>
        assess(structure, { gustMph: mphOf(writtenAs(structure.plan, gustMph)), position }).governing,
    )
    .find((check) => check && !passes(check))
  if (!short) return []
  return [
    `At ${gustMph} mph, before the order to keep clear, the factor against ${short.name} is down to ${factorFigure(short)}.`,
  ]
}

/** Where the gust that is worked with is not the plan's own figure. */
function gustNotes(structure: Structure, ratings: Rating[]): string[] {
  const scale = topScale(structure)
  return [
    scale > 1 &&
      ratings.some(({ governing }) => governing) &&
      n`The plan's limits are for the wind at ${referenceHeightFt(structure) ?? 0} ft. Every factor takes ${scale} times that wind, as an estimate for the top at ${structure.topFt ?? 0} ft.`,
    ratings.some(({ byMean }) => byMean) &&
      `No limit on gusts clears the area, so the last rating is ${USUAL_GUST_FACTOR} times the limit on the mean. A squall can pass that while the mean is low: give the level a gust too.`,
  ].filter((note) => note !== false)
}

/** The short form's orders speak of a screen. With any other plan it may be a banner or a loudspeaker. */
function inOwnTerms(words: string, { kind, plan }: Structure): string {
  if (!plan.levels && (kind !== 'ballasted' || plan.heights.length > 0)) return words
  // Before a >, it is the file's key.
  return words.replace(/\b([Ss])creen\b(?! >)/g, (_, s) => (s === 'S' ? 'Panel' : 'panel'))
}

/** The same sheet with its sentences and figures in these units. A code's own formula keeps its own, and gives its result in both. */
export function sheetIn(sheet: Sheet, structure: Structure, units: DisplayUnits): Sheet {
  const { plan } = structure
  const own = (words: string): string => inOwnTerms(words, structure)
  const text = (words: string): string => own(inUnits(words, units, plan))
  const sections = sheet.sections.map(({ title, lines, converted }) => ({
    title: text(title),
    lines: lines.map((written) => {
      // A part's name is the user's own.
      const name = written.id?.startsWith('part') ? written.name : own(written.name)
      const line = { ...written, name, working: own(written.working) }
      const { value, unit, working } = line
      if (typeof value !== 'number') return { ...line, working: text(working) }
      const [us, shown] = [US_UNITS, units].map((each) =>
        quantityText(line.rounded ?? value, unit, each, plan),
      )
      const both = us !== shown && !converted && /\d/.test(working)
      return { ...line, value: shown ?? '', unit: '', working: both ? `${working} = ${us}` : working }
    }),
  }))
  return {
    ...sheet,
    title: own(sheet.title),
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
  for (const { name, ratedMph, checks } of ratings) {
    for (const check of checks) sheet.factor(`${name} in ${ratedMph} mph: ${check.name}`, check)
  }
  kind.write(sheet, structure)
  sheet.notes.push(...gustNotes(structure, ratings), ...keepClearNote(structure))
  const lines = sheet.sections.flatMap((section) => section.lines)
  return {
    name: structure.name,
    kind: structure.kind,
    title: kind.title,
    passed: sheet.results.length > 0 ? sheet.results.every((result) => result.passed) : null,
    ratings: ratings.map(({ name, position, ratedMph, governing }) => ({
      name,
      position,
      ratedGustMph: ratedMph,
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
