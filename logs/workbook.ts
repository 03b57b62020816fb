// An Excel workbook, as the lines of one of its sheets. Loaded only for a zip file.
import { readFile, stat } from 'node:fs/promises'
import { inflateRawSync } from 'node:zlib'
import { unzipSync, zipSync, type UnzipFileInfo } from 'fflate'
import readSheets from 'read-excel-file/universal'
import { InputError, messageOf } from '../core/errors.ts'
import { roleOf } from './table/names.ts'

const MOST_MB = 20
const MOST_CELLS = 5_000_000
const MOST_NESTING = 100
const HEADING_ROWS = 50
const MOST_BYTES = MOST_MB * 2 ** 20
const PART_MARK = 'PK\x03\x04'

const tooLarge = (): InputError =>
  new InputError(`This workbook unpacks to over ${MOST_MB} MB. Save the sheet as CSV.`)

/** A sheet is filled out to its furthest row and column, so one stray cell could take all the memory. */
function cellsSpanned(part: Buffer): number {
  let [rows, widest] = [0, 'A']
  for (const place of part.toString('latin1').matchAll(/\sr\s*=\s*["']([A-Z]*)(\d+)/g)) {
    const letters = place[1] ?? ''
    rows = Math.max(rows, Number(place[2]))
    if (letters.length > widest.length || (letters.length === widest.length && letters > widest))
      widest = letters
  }
  return rows * [...widest].reduce((sum, letter) => sum * 26 + parseInt(letter, 36) - 9, 0)
}

/** A sheet's tags go about six deep, and a chart's twenty. */
function isTooDeep(part: Buffer): boolean {
  let depth = 0
  for (const [mark] of part.toString('latin1').matchAll(/<\/|\/>|<(?![?!])/g))
    if ((depth += mark === '<' ? 1 : -1) > MOST_NESTING) return true
  return false
}

const isXml = ({ name }: UnzipFileInfo): boolean => /\.(xml|rels)$/.test(name)

/** By Node's own inflater, since fflate's runs on to the end of a part that understates its size. */
function unpack(zip: Buffer, listed: Map<string, UnzipFileInfo>): Record<string, Buffer> {
  const parts: Record<string, Buffer> = {}
  let room = MOST_BYTES
  for (let at = 0; at >= 0;) {
    const nameEnd = at + 30 + zip.readUInt16LE(at + 26)
    const start = nameEnd + zip.readUInt16LE(at + 28)
    const part = listed.get(zip.toString('utf8', at + 30, nameEnd))
    const packed = zip.subarray(start, start + (part?.size ?? 0))
    if (part && isXml(part)) {
      const bytes = part.compression === 0 ? packed : inflateRawSync(packed, { maxOutputLength: room + 1 })
      if ((room -= bytes.length) < 0) throw tooLarge()
      parts[part.name] = bytes
    }
    at = zip.indexOf(PART_MARK, start + packed.length)
  }
  return parts
}

/** The workbook's XML alone, once it is known to be within the limits. */
function repacked(zip: Buffer): ArrayBuffer {
  const listed = new Map<string, UnzipFileInfo>()
  unzipSync(zip, { filter: (part) => !listed.set(part.name, part) })
  if (!listed.has('xl/workbook.xml'))
    throw new InputError('This is a zip archive, not an Excel workbook. Unzip it, or save the sheet as CSV.')
  const declared = [...listed.values()].filter(isXml).reduce((sum, part) => sum + part.originalSize, 0)
  if (declared > MOST_BYTES) throw tooLarge()
  const parts = unpack(zip, listed)
  if (Object.values(parts).some(isTooDeep))
    throw new InputError(`This workbook's tags are nested over ${MOST_NESTING} deep. Save the sheet as CSV.`)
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
  if ((await stat(path)).size > MOST_BYTES) throw tooLarge()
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
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge()
    throw new InputError(
      `This is a zip archive or an Excel workbook that is damaged or cut short: ${messageOf(error)}.`,
    )
  }
}
