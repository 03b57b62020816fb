import { createReadStream } from 'node:fs'
import { open, stat } from 'node:fs/promises'
import { pipeline } from 'node:stream'
import { setImmediate } from 'node:timers/promises'
import { createGunzip } from 'node:zlib'
import { InputError, messageOf } from '../core/errors.ts'
import { encodingOf } from './encoding.ts'
import type { LogText } from './types.ts'

const CHUNK_BYTES = 64 * 1024
const HEAD_LINES = 500
const MAX_LINE_CHARS = 64 * 1024
/** Stands for a line too long to keep, of which no part may pass for a row. */
const OVERLONG = '(overlong line)'

const OTHER_FILES: [magic: string, advice: string][] = [
  [
    '\xd0\xcf\x11\xe0',
    'This is an Excel workbook of the old kind, or one with a password. Save it as xlsx or CSV.',
  ],
  ...['\x89PNG', '\xff\xd8\xff', 'GIF8', 'RIFF'].map((magic): [string, string] => [
    magic,
    'This is a picture or a recording, not a log. Export the readings as CSV or text.',
  ]),
  ['%PDF', 'This is a PDF. Export the log as CSV or text.'],
  ['SQLite', 'This is a database. Export its readings as CSV.'],
]

async function packingOf(path: string): Promise<'gzip' | 'zip' | undefined> {
  if (!(await stat(path)).isFile()) throw new InputError('This is a folder or a pipe, not a file.')
  const file = await open(path)
  const { buffer } = await file.read(Buffer.alloc(8), 0, 8, 0).finally(() => file.close())
  const magic = buffer.toString('latin1')
  const other = OTHER_FILES.find(([start]) => magic.startsWith(start))
  if (other) throw new InputError(other[1])
  if (magic.startsWith('PK\x03\x04')) return 'zip'
  return magic.startsWith('\x1f\x8b') ? 'gzip' : undefined
}

async function* readChunks(path: string): AsyncGenerator<Buffer> {
  try {
    const gzip = (await packingOf(path)) === 'gzip'
    const file = createReadStream(path, { highWaterMark: CHUNK_BYTES })
    // The pipeline hands any error to its last stream, where the loop meets it.
    yield* gzip ? pipeline(file, createGunzip({ chunkSize: CHUNK_BYTES }), () => {}) : file
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    if (!code) throw error
    if (code === 'ENOENT') throw new InputError('There is no such file.')
    const what = code.startsWith('Z_') ? 'The gzip file is damaged or cut short' : 'The file cannot be read'
    throw new InputError(`${what}: ${messageOf(error)}`)
  }
}

async function* readLines(path: string): AsyncGenerator<string[]> {
  let decoder: TextDecoder | undefined
  let rest = ''
  let overlong = false
  let endedInCr = false
  for await (const chunk of readChunks(path)) {
    decoder ??= new TextDecoder(encodingOf(chunk))
    let text: string = rest + decoder.decode(chunk, { stream: true })
    if (endedInCr && text.startsWith('\n')) text = text.slice(1)
    endedInCr = text.endsWith('\r')
    const lines = text.split(text.includes('\r') ? /\r\n?|\n/ : '\n')
    rest = lines.pop() ?? ''
    if (overlong && lines.length > 0) [lines[0], overlong] = [OVERLONG, false]
    if (rest.length > MAX_LINE_CHARS) [rest, overlong] = ['', true]
    yield lines
  }
  if (overlong || rest) yield [overlong ? OVERLONG : rest]
}

async function sourceOf(path: string): Promise<Pick<LogText, 'lines' | 'warnings'>> {
  // Whatever is wrong with the file is put into words when it is read.
  const packing = await packingOf(path).catch(() => undefined)
  if (packing !== 'zip') return { lines: () => readLines(path), warnings: [] }
  const { lines, warnings } = await (await import('./workbook.ts')).readWorkbook(path)
  return {
    warnings,
    async *lines() {
      for (let at = 0; at < lines.length; at += HEAD_LINES)
        yield await setImmediate(lines.slice(at, at + HEAD_LINES))
    },
  }
}

/** A file as lines of text, whatever its packing, encoding and line ends. */
export async function openText(path: string): Promise<LogText> {
  const source = await sourceOf(path)
  const head: string[] = []
  for await (const lines of source.lines()) {
    head.push(...lines.slice(0, HEAD_LINES - head.length))
    if (head.length === HEAD_LINES) break
  }
  if (head.every((line) => line.trim() === '')) throw new InputError('The file is empty.')
  return { head, ...source, bytes: () => readChunks(path) }
}
