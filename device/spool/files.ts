// The spool on disk: short files of JSON lines, only ever appended to or deleted, so a crash can spoil one line at most.
import { appendFile, mkdir, open, readdir, readFile, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import { parseMessage, windMessageSchema } from '../../core/messages.ts'

const entrySchema = z.object({
  /** The boot that `monoMs` counts from. */
  boot: z.string().nullable(),
  monoMs: z.number(),
  wallMs: z.number().min(0).max(8e15),
  seq: z.int().min(0),
  wind: windMessageSchema.pick({
    gustMph: true,
    speedMph: true,
    directionDeg: true,
    intervalMs: true,
    basis: true,
  }),
})
export type Entry = z.infer<typeof entrySchema>

export interface SpoolFile {
  /** Rises from file to file and from run to run, as no clock can be trusted to. */
  order: number
  stream: string
}

/** The format's version leads each name. Files of any other version are left alone. */
const NAME = /^v1-(\d+)-(\w+)\.jsonl$/

function pathOf(dir: string, { order, stream }: SpoolFile): string {
  return join(dir, `v1-${String(order).padStart(8, '0')}-${stream}.jsonl`)
}

/** Oldest first. */
export async function listFiles(dir: string): Promise<SpoolFile[]> {
  await mkdir(dir, { recursive: true })
  return (await readdir(dir))
    .flatMap((name) => {
      const [, order, stream] = NAME.exec(name) ?? []
      return stream ? { order: Number(order), stream } : []
    })
    .sort((a, b) => a.order - b.order)
}

/** Skips any line that a crash or a full disk left torn. */
export async function readEntries(dir: string, file: SpoolFile): Promise<Entry[]> {
  return (await readFile(pathOf(dir, file), 'utf8'))
    .split('\n')
    .flatMap((line) => parseMessage(entrySchema, Buffer.from(line)) ?? [])
}

/** `afresh` follows a failed write, which may have left half a line, or found the folder gone. */
export async function appendEntries(
  dir: string,
  file: SpoolFile,
  entries: Entry[],
  afresh: boolean,
): Promise<void> {
  if (afresh) await mkdir(dir, { recursive: true })
  const lines = entries.map((entry) => `${JSON.stringify(entry)}\n`).join('')
  await appendFile(pathOf(dir, file), afresh ? `\n${lines}` : lines)
}

/** Makes what has been appended, and the file's name, outlast a power cut. It never throws, and no reading waits for it. */
export async function syncFile(dir: string, file: SpoolFile): Promise<void> {
  for (const [path, flags] of [
    [pathOf(dir, file), 'r+'],
    [dir, 'r'],
  ] as const) {
    // The file may have been stored and removed meanwhile, and Windows cannot sync a folder.
    const handle = await open(path, flags).catch(() => undefined)
    await handle?.sync().catch(() => {})
    await handle?.close().catch(() => {})
  }
}

/** On a read-only disk the next run sends the file again, and the server drops what it already has. */
export async function removeFile(dir: string, file: SpoolFile): Promise<void> {
  await rm(pathOf(dir, file), { force: true }).catch(() => {})
}
