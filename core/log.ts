// A recorded wind log, as its readers give it and a replay takes it.
import type { Basis } from './messages.ts'

/** One line of a log, with a gust, a speed or both. */
export interface Row {
  /** Unix time; in a log with no clock, the time since its start. */
  atMs: number
  sensorId: string
  gustMph: number | undefined
  speedMph: number | undefined
  directionDeg: number | undefined
}

export interface LogReading extends Row {
  gustMph: number
}

/** Why a line gave no reading. Each completes "3 rows skipped: ...". */
export type Skip =
  | 'no wind value'
  | 'unreadable wind value'
  | 'impossible wind value'
  | 'unreadable time'
  | 'wrong number of cells'
  | 'garbled line'
  | 'not a report'
  | 'sensor fault'

export interface LogClock {
  /** False where the log has no dates. */
  hasClock: boolean
  /** How the times were understood, in words. */
  zone: string
  /** The IANA zone in which to show them. */
  timeZone: string
}

/** How a file is written. */
export interface LogForm extends LogClock {
  format: string
  columns: { time: string; gust?: string; speed?: string; direction?: string }
  /** Those that look like a wind speed too. */
  unusedColumns?: string[]
  unit: string
  /** The time that each speed is the mean of, where its heading says. */
  speedOverMs?: number
}

export interface LogDescription extends LogForm {
  /** The usual time between readings, of the slowest sensor. Null where there is only one reading. */
  intervalMs: number | null
  basis: Basis
  sensors: { id: string; intervalMs: number | null }[]
  firstMs: number
  lastMs: number
}

export interface SkippedRows {
  reason: Skip
  rows: number
  firstLine: number
}

/** A table's first rows, with what each column was taken for. */
export interface LogPreview {
  /** `named` says that its heading tells a gust from a mean, and `likeWind` that its name or unit could be a speed's. */
  columns: { name: string; use: 'time' | 'gust' | 'mean' | null; named: boolean; likeWind: boolean }[]
  rows: string[][]
  unit: string | null
}

/** Where each line of the file went. The rest add up to the total. */
export interface LineCounts {
  total: number
  read: number
  skipped: number
  /** Rows of a sensor or a quantity other than the chosen one. */
  other: number
  /** With blanks, remarks and all else that is not meant to hold a reading. */
  headings: number
}

export interface Log {
  lines: LineCounts
  description: LogDescription
  readings: number
  skipped: SkippedRows[]
  notes: string[]
  warnings: string[]
  /** The readings, oldest first. Each call reads the file again, which holds nothing open between calls. */
  batches: () => AsyncGenerator<LogReading[]>
}
