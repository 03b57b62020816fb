// Changes a YAML file to hold other data, touching only what differs, so that comments and layout stay.
import { isDeepStrictEqual } from 'node:util'
import { isMap, isNode, isScalar, isSeq, parseDocument, visit, type Document, type Node } from 'yaml'
import { z } from 'zod'
import { parseYaml } from './yaml-file.ts'
import { plainLayout } from './yaml-syntax.ts'

export type Data = Record<string, unknown>

export function isData(value: unknown): value is Data {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** A file's keys and values as they are written, with no defaults and no conversions. */
export function dataOf(text: string, fileName: string): Data {
  return parseYaml(text, fileName, z.record(z.string(), z.unknown()))
}

/** Rows are matched by what names them, so that a comment follows its row when another is added or removed. */
function labelOf(row: unknown): unknown {
  return isData(row) ? (row.id ?? row.name ?? row.what ?? row.height) : row
}

function mergeRows(document: Document, nodes: unknown[], was: unknown[], rows: unknown[]): unknown[] {
  const free = new Set(was.keys())
  const take = (index: number): number => (free.delete(index) ? index : -1)
  const named = rows.map((row) =>
    take(was.findIndex((old, i) => free.has(i) && labelOf(old) === labelOf(row))),
  )
  return rows.map((row, i) => {
    const from = named[i] === -1 ? take(i) : (named[i] ?? -1)
    return merge(document, nodes[from], was[from], row)
  })
}

function merge(document: Document, node: unknown, was: unknown, value: unknown): Node {
  if (isNode(node) && isDeepStrictEqual(was, value)) return node
  if (isMap(node) && isData(was) && isData(value)) {
    if (node.items.length === 0) node.flow = false
    for (const key of Object.keys(was)) if (!Object.hasOwn(value, key)) node.delete(key)
    for (const [key, each] of Object.entries(value))
      node.set(key, merge(document, node.get(key, true), was[key], each))
    return node
  }
  if (isSeq(node) && Array.isArray(was) && Array.isArray(value)) {
    if (node.items.length === 0) node.flow = false
    node.items = mergeRows(document, node.items, was, value)
    return node
  }
  const fresh = document.createNode(value, { aliasDuplicateObjects: false })
  if (!isNode(node)) return fresh
  const { comment, commentBefore, spaceBefore, anchor } = node
  if (isScalar(fresh) && isScalar(node) && typeof value === 'string' && typeof node.value === 'string')
    fresh.type = node.type
  return Object.assign(fresh, { comment, commentBefore, spaceBefore, anchor })
}

/** The same text where the data is the same. */
export function withData(text: string, data: Data): string {
  const document: Document = parseDocument(plainLayout(text))
  const was: unknown = document.toJS()
  if (isDeepStrictEqual(was, data)) return text
  // An alias would follow a change to what it points at, so each is first written out in full.
  visit(document, {
    Alias: (_, alias) => document.createNode(alias.toJS(document), { aliasDuplicateObjects: false }),
  })
  document.contents = merge(document, document.contents, was, data)
  const written = document.toString({ lineWidth: 0, flowCollectionPadding: true })
  return text.includes('\r\n') ? written.replaceAll('\n', '\r\n') : written
}
