import { roundDown, roundUp, US_UNITS, type DisplayUnits } from '../../display.ts'
import { passes, type Check } from '../types.ts'
import { converted } from './convert.ts'
import { numberText } from './numbers.ts'

export const ENGINEER = "The engineer's figure"

/** One step of a calculation. An input has only a name and its text in `working`. */
export interface Line {
  id: string | null
  name: string
  working: string
  value: number | string | null
  /** What is printed, where the nearest figure would flatter. */
  rounded?: number
  unit: string
  source: string
}

interface Result {
  name: string
  figure: string
  limit: string
  passed: boolean
}

/** A template that writes its numbers with `numberText`. */
export function n(strings: TemplateStringsArray, ...parts: (number | string)[]): string {
  return String.raw(
    { raw: strings },
    ...parts.map((part) => (typeof part === 'number' ? numberText(part) : part)),
  )
}

/** A factor that falls short is rounded down, so that it never reads as its limit. */
export function factorFigure(check: Check): string {
  return numberText(passes(check) ? check.factor : roundDown(check.factor, 3))
}

/** A calculation as it is written down, step by step. */
export class Workings {
  /** A section's figures are in US units. So are its workings, unless it is `converted`. */
  readonly sections: { title: string; lines: Line[]; converted?: true }[] = []
  readonly results: Result[] = []
  readonly notChecked: string[] = []
  readonly notes: string[] = []
  /** Assumptions that only the engineer can settle, each with what hangs on it. */
  readonly questions: string[] = []
  /** Rules that the builder must meet and that no figure here can show. */
  readonly requirements: string[] = []

  readonly #units: DisplayUnits

  constructor(units = US_UNITS) {
    this.#units = units
  }

  get isMetric(): boolean {
    return this.#units.length === 'm'
  }

  /** A figure in the reader's units, for the workings of a `converted` section. */
  shown(value: number, unit: string): number {
    return converted(value, unit, this.#units)[0]
  }

  section(title: string, { converted = false } = {}): void {
    this.sections.push({ title, lines: [], ...(converted && this.isMetric && { converted: true as const }) })
  }

  given(name: string, text: string): void {
    this.sections.at(-1)?.lines.push({ id: null, name, working: text, value: null, unit: '', source: '' })
  }

  /** Returns the value, so that the next step is worked from the very figure that the sheet shows. */
  figure<T extends number | string>(
    id: string,
    name: string,
    working: string,
    value: T,
    unit = '',
    source = '',
  ): T {
    this.sections.at(-1)?.lines.push({ id, name, working, value, unit, source })
    return value
  }

  /** A pure number that is printed as `rounded`. */
  strictFigure(id: string, name: string, working: string, value: number, rounded: number, source = ''): void {
    this.sections.at(-1)?.lines.push({ id, name, working, value, rounded, unit: '', source })
  }

  /** A check of capacity over demand. */
  factor(name: string, check: Check): void {
    const limit = `at least ${check.requiredFactor}`
    this.results.push({ name, figure: `factor ${factorFigure(check)}`, limit, passed: passes(check) })
  }

  /** A check of demand over capacity. */
  ratio(id: string, name: string, demand: number, capacity: number): void {
    const ratio = this.figure(id, name, n`demand/capacity = ${demand}/${capacity}`, demand / capacity)
    const passed = ratio <= 1
    this.results.push({
      name,
      figure: n`ratio ${passed ? ratio : roundUp(ratio, 3)}`,
      limit: 'at most 1',
      passed,
    })
  }
}
