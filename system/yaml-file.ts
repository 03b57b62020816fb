import { readFileSync, statSync } from 'node:fs'
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type Document } from 'yaml'
import type { z } from 'zod'
import { sniffEncoding } from '../core/encoding.ts'
import { InputError, messageOf } from '../core/errors.ts'
import { firstSlip, plainLayout, refuseDeepNesting } from './yaml-syntax.ts'

const MAX_FILE_BYTES = 1024 * 1024
const TYPE_NAMES: Record<string, string> = {
  string: 'text',
  object: 'keys and values',
  record: 'keys and values',
  array: 'a list, such as [a, b]',
  boolean: 'true or false',
  number: 'a number',
  int: 'a whole number',
}

function unreadable(name: string, error: unknown): InputError {
  const missing = (error as NodeJS.ErrnoException).code === 'ENOENT'
  return new InputError(`Cannot read ${name}: ${missing ? 'there is no such file' : messageOf(error)}.`)
}

function checkSize(bytes: number): void {
  if (bytes > MAX_FILE_BYTES) throw new Error('it is larger than 1 MB')
}

function decode(bytes: Uint8Array, name: string): string {
  try {
    checkSize(bytes.length)
    const encoding = sniffEncoding(bytes)
    const text = new TextDecoder(encoding).decode(bytes).replace(/\r(?!\n)/g, '\n')
    if (text.includes('\0')) throw new Error('it is not text, but a picture, a workbook or the like')
    // No western word has four accented letters running, but Cyrillic or Greek read as Windows-1252 does.
    const foreign = text.split('\n').findIndex((line) => /^[^#]*[\u00c0-\u00ff]{4}/.test(line))
    if (encoding === 'windows-1252' && foreign >= 0)
      throw new Error(`line ${foreign + 1} is in an encoding such as Windows-1251; save the file as UTF-8`)
    const damaged = text.split('\n').findIndex((line) => line.includes('\ufffd'))
    if (damaged >= 0)
      throw new Error(`line ${damaged + 1} has a damaged character; retype it and save as UTF-8`)
    return text
  } catch (error) {
    throw unreadable(name, error)
  }
}

/** A small text in whatever encoding it was saved, less any lines of backticks that were pasted with it. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const text = decode(bytes, name).replace(/^```\w* *$/gm, '')
  refuseDeepNesting(text, name)
  return text
}

export function readTextFile(path: string): string {
  let bytes: Buffer
  try {
    checkSize(statSync(path).size)
    bytes = readFileSync(path)
  } catch (error) {
    throw unreadable(path, error)
  }
  return decodeText(bytes, path)
}

/** Where the deepest part of a key path that exists begins. */
function offsetOf(document: Document, path: PropertyKey[]): number {
  let node: unknown = document.contents
  let offset = isNode(node) ? (node.range?.[0] ?? 0) : 0
  for (const key of path) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && `${item.key.value}` === key)
      : null
    node = isSeq(node) ? node.items[Number(key)] : pair?.value
    const marker = pair?.key ?? node
    if (!isNode(marker)) break
    offset = marker.range?.[0] ?? offset
  }
  return offset
}

function plainMessage(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'invalid_type' && issue.expected === 'string' && typeof issue.input === 'number')
    return 'expected text, so put the number in quotes'
  if (issue.code === 'invalid_type') return `expected ${TYPE_NAMES[issue.expected] ?? issue.expected}`
  if (issue.code === 'invalid_value') return `expected ${issue.values.map(String).join(' or ')}`
  return undefined
}

function problemsOf(issue: z.core.$ZodIssue, document: Document): { path: PropertyKey[]; text: string }[] {
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => ({
      path: [...issue.path, key],
      text: 'unknown key; check its spelling and indent',
    }))
  }
  const written = document.getIn(issue.path)
  const isWanted = (text: string): boolean =>
    issue.code === 'invalid_value'
      ? issue.values.map(String).includes(text)
      : /^-?[\d.]+$/.test(text) && /^expected a (whole )?number/.test(issue.message)
  if (typeof written === 'string' && isWanted(written))
    return [{ path: issue.path, text: `write ${written} without quotes` }]
  const text = issue.code === 'invalid_key' ? (issue.issues[0]?.message ?? issue.message) : issue.message
  const missing = issue.code !== 'custom' && issue.path.length > 0 && !document.hasIn(issue.path)
  return [{ path: issue.path, text: missing ? `missing; ${text}` : text }]
}

/** Checks YAML against a schema. Each line of an error gives the file, line, key and what was expected. */
export function parseYaml<T>(text: string, fileName: string, schema: z.ZodType<T>): T {
  const lineCounter = new LineCounter()
  const document = parseDocument(plainLayout(text), { lineCounter, prettyErrors: false })
  const at = (offset: number): string => `${fileName}:${Math.max(1, lineCounter.linePos(offset).line)}`
  const slip = firstSlip(document)
  if (slip) throw new InputError(`${at(slip.offset)}: ${slip.advice}`)

  let data: unknown
  try {
    data = document.toJS()
  } catch (error) {
    throw new InputError(`${fileName}: ${messageOf(error)}`)
  }
  // A file is checked once, which does not repay compiling its schema.
  const result = schema.safeParse(data, { error: plainMessage, jitless: true })
  if (result.success) return result.data
  if (data === null) throw new InputError(`${at(0)}: the file is empty, or holds only comments`)
  const lines = result.error.issues
    .flatMap((issue) => problemsOf(issue, document))
    .map(({ path, text }) => {
      const key = path
        .map((part) => (typeof part === 'number' ? `row ${part + 1}` : String(part)))
        .join(' > ')
      return `${at(offsetOf(document, path))}: ${key && `${key}: `}${text}`
    })
  throw new InputError(lines.join('\n'))
}

export function readYamlFile<T>(path: string, schema: z.ZodType<T>): T {
  return parseYaml(readTextFile(path), path, schema)
}
