// An Excel workbook, as the lines of one of its sheets. Loaded only for a zip file.
import { readFile, stat } from 'node:fs/promises'
import { unzipSync, zipSync } from 'fflate'
import readSheets from 'read-excel-file/universal'
import { InputError, messageOf } from '../../core/errors.ts'
import { roleOf } from './table/names.ts'

const MOST_MB = 20
const MOST_CELLS = 5_000_000
const HEADING_ROWS = 50

function refusePast(bytes: number): void {
  if (bytes > MOST_MB * 2 ** 20)
    throw new InputError(`This workbook unpacks to over ${MOST_MB} MB. Save the sheet as CSV.`)
}

/** A sheet is filled out to its furthest row and column, so one stray cell could take all the memory. */
function cellsSpanned(part: Uint8Array): number {
  let [rows, columns] = [0, 1]
  const places = Buffer.from(part)
    .toString('latin1')
    .matchAll(/\sr\s*=\s*["']([A-Z]*)(\d+)/g)
  for (const [, letters = '', row] of places) {
    rows = Math.max(rows, Number(row))
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => sum * 26 + parseInt(letter, 36) - 9, 0),
    )
  }
  return rows * columns
}

/** Each part is cut to the size that it declares, so the limit holds for a file that understates it. */
function repacked(zip: Uint8Array): ArrayBuffer {
  let bytes = 0
  const names: string[] = []
  const isXml = ({ name }: { name: string }): boolean => /\.(xml|rels)$/.test(name)
  unzipSync(zip, {
    filter: (part) => {
      names.push(part.name)
      bytes += isXml(part) ? part.originalSize : 0
      return false
    },
  })
  if (!names.includes('xl/workbook.xml'))
    throw new InputError('This is a zip archive, not an Excel workbook. Unzip it, or save the sheet as CSV.')
  refusePast(bytes)
  const parts = unzipSync(zip, { filter: isXml })
  if (Object.values(parts).reduce((sum, part) => sum + cellsSpanned(part), 0) > MOST_CELLS)
    throw new InputError(
      `This workbook spans over ${MOST_CELLS.toLocaleString('en')} cells. Save the sheet as CSV.`,
    )
  return zipSync(parts, { level: 0 }).buffer as ArrayBuffer
}

function cellText(cell: unknown): string {
  if (!(cell instanceof Date)) return String(cell ?? '').replace(/\s+/g, ' ')
  // A fraction of a day falls a hair short of its second, and a time alone is dated 1899.
  const stamp = new Date(Math.round(cell.getTime() / 10) * 10).toJSON() ?? ''
  return stamp.replace(/^1899.*T|(\.000)?Z$/g, '').replace('T', ' ')
}

const namesWind = (cell: unknown): boolean => typeof cell === 'string' && roleOf(cell) !== undefined

/** The longest sheet that names the wind. */
export async function readWorkbook(path: string): Promise<{ lines: string[]; warnings: string[] }> {
  refusePast((await stat(path)).size)
  try {
    const sheets = (await readSheets(repacked(await readFile(path)))).filter(({ data }) => data.length > 0)
    const windy = sheets.filter(({ data }) => data.slice(0, HEADING_ROWS).flat().some(namesWind))
    const [chosen] = (windy.length > 0 ? windy : sheets).toSorted((a, b) => b.data.length - a.data.length)
    const others = sheets.filter((each) => each !== chosen).map(({ sheet }) => `"${sheet}"`)
    return {
      lines: chosen?.data.map((row) => row.map(cellText).join('\t')) ?? [],
      warnings:
        others.length > 0
          ? [
              `Only the sheet "${chosen?.sheet}" was read, not ${others.join(', ')}. Save another as CSV to replay it.`,
            ]
          : [],
    }
  } catch (error) {
    if (error instanceof InputError) throw error
    throw new InputError(
      `This is a zip archive or an Excel workbook that is damaged or cut short: ${messageOf(error)}.`,
    )
  }
}
