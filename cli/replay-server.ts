// Joins the log readers to the server's player, for `hwap replay --serve` and for logs dropped on the dashboard.
import { createWriteStream } from 'node:fs'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import type { Structure } from '../core/structures/index.ts'
import type { ReadUpload } from '../server/http/context.ts'
import { Player } from '../server/replay/player.ts'
import { Recording } from '../server/replay/recording.ts'
import { startReplayServer } from '../server/server.ts'
import { loadStructure } from '../server/files/structure-file.ts'
import { loadSite } from '../server/site/load.ts'
import { openLog, parseLogOptions, type Log, type LogOptions } from '../sim/logs/index.ts'
import { summarise } from '../sim/replay/index.ts'
import { logNotes } from '../sim/replay/text.ts'
import { surroundings, type AddressFlags } from './server-options.ts'
import { stopOnSignal } from './signals.ts'

async function record(log: Log, name: string): Promise<Recording> {
  const recording = new Recording({ ...log.description, name })
  for await (const readings of log.batches()) for (const reading of readings) recording.add(reading)
  return recording
}

export const readUpload: ReadUpload = async (body, query, site) => {
  const folder = await mkdtemp(join(tmpdir(), 'hwap-upload-'))
  try {
    const path = join(folder, 'log')
    await pipeline(body, createWriteStream(path))
    const log = await openLog(path, parseLogOptions(query))
    const summary = await summarise(log, site.structures[0]?.structure ?? loadStructure())
    return {
      recording: await record(log, query.name || 'Wind log'),
      summary: { ...summary, notes: logNotes(log) },
    }
  } finally {
    await rm(folder, { recursive: true, force: true })
  }
}

interface ReplayOptions extends Partial<AddressFlags> {
  path: string
  logOptions: LogOptions
  structure: Structure
  speed?: number
}

export async function serveReplay(options: ReplayOptions): Promise<void> {
  const { path, logOptions, structure, speed, host = '127.0.0.1', port = 8080 } = options
  const recording = await record(await openLog(path, logOptions), basename(path))
  const site = loadSite()
  const structures = site.description.structures.map((each) => ({ ...each, structure }))
  const player = new Player(recording, { ...site.description, structures }, speed)
  const server = await startReplayServer({ ...surroundings({ host, port }), site }, player)
  stopOnSignal(server.stop)
  console.log(`Replaying at ${server.url}\nNothing is recorded and nobody is alerted. Ctrl-C stops it.`)
}
