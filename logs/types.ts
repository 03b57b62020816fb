import { InputError } from '../core/errors.ts'
import type { LogForm, Row, Skip } from '../core/log.ts'
import type { SpeedUnit } from '../core/units.ts'

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const
export type DateOrder = (typeof DATE_ORDERS)[number]

/** What a person says where the file leaves it open. */
export interface LogOptions {
  unit?: SpeedUnit
  /** The wind column: its name, or its number counting from 1. */
  column?: string
  /** What that column holds, where its name does not say. */
  holds?: 'gust' | 'mean'
  /** What to multiply its figures by: 0.1 for tenths of the unit. */
  scale?: number
  /** The time's columns, parted by commas, from the year down. */
  time?: string
  /** `America/Chicago`, `UTC` or `UTC-6`. */
  zone?: string
  dateOrder?: DateOrder
  /** The time between rows, for a log with no times. */
  intervalMs?: number
  /** One of several sensors in the log. */
  sensor?: string
  /** For a raw serial capture. */
  protocol?: string
}

/** The file leaves something open that the flag `--<option>` settles. */
export class OptionError extends InputError {
  constructor(
    readonly option:
      | 'unit'
      | 'column'
      | 'holds'
      | 'scale'
      | 'time'
      | 'zone'
      | 'date-order'
      | 'interval'
      | 'sensor'
      | 'protocol',
    message: string,
  ) {
    super(message)
  }
}

/** The sensor of a log that names none. */
export const ONLY_SENSOR = 'log'

export const MOST_SENSORS = 100

/** Stands for a row that gives something other than the chosen wind. */
export const OTHER_QUANTITY = Symbol('other quantity')

/** Told of each figure in a wind column that is not used, and of the one used in its row. */
type OnUnused = (column: string, mph: number, usedMph: number | undefined, lineNumber: number) => void

/** Told of the winds that give no reading, in case one is higher than those that do. */
export interface Onlooker {
  onUnused: OnUnused
  /** The most that a skipped line may hold. */
  onSkipped: (mph: number, lineNumber: number) => void
}

/** Undefined for a line that is not meant to hold a reading. */
export type LineParser = (line: string, lineNumber: number) => Row | Skip | typeof OTHER_QUANTITY | undefined

/** How to read one file, as worked out by its format. */
export interface Layout extends LogForm {
  /** What a speed is when rows are too far apart for a gust. */
  slowSpeed: 'mean' | 'spot'
  /** The gust is already the figure that the monitor acted on, so the speed beside it must not raise it. */
  finalGust?: boolean
  /** The speed beside a gust is of a longer time, and must not raise it. */
  gustsStand?: boolean
  /** Its means have rows of their own, which are no readings but go with the gusts of their time. */
  meansApart?: boolean
  /** Its columns and unit were worked out, and so may be wrong. */
  isTable?: boolean
  /** Choices made for the user. */
  notes: string[]
  warnings: string[]
  /** What stands for lines where they are not the file's own. */
  pieces?: LogText['lines']
  /** A parser may carry state from line to line, so each pass over the file takes a new one. */
  newParser: (onlooker?: Onlooker) => LineParser
  /** Call it after each pass that had an onlooker. True where the rows must now be read differently, from the start. */
  learn?: () => boolean
}

export interface LogText {
  /** The first lines. */
  head: string[]
  /** Of parts of the file that are left out. */
  warnings: string[]
  /** Every line, in batches. Each call starts again. */
  lines: () => AsyncGenerator<string[]>
  /** The same, not yet decoded as text. */
  bytes: () => AsyncGenerator<Buffer>
}

/** Undefined for a file in some other format. */
export type LogFormat = (
  text: LogText,
  options: LogOptions,
) => Layout | undefined | Promise<Layout | undefined>
