import { join } from 'node:path'
import { Readable } from 'node:stream'
import { expect, test } from 'vitest'
import { replayFile } from '../../cli/logs.ts'
import { readUpload } from '../../cli/upload.ts'
import { bodyOf, statusOf } from '../../server/http/errors.ts'
import { loadSite } from '../../server/site/load.ts'
import { scratchFile } from '../support/scratch.ts'
import { siteFolder } from '../support/server.ts'

const LOG = 'time,gust\n2026-06-13T10:00Z,12\n2026-06-13T10:01Z,47.5\n'

test('a log that is read on a thread of its own comes back whole', async () => {
  const site = loadSite(join(siteFolder(), 'site.yaml')).description
  const apart = await readUpload(Readable.from([LOG]), { unit: 'mph' }, site)
  expect(apart.summary).toMatchObject({ peakGustMph: 47.5, highestStage: 'evacuate' })
  expect(apart.summary).toEqual(await replayFile(scratchFile('log', LOG), { unit: 'mph' }, site))
  expect(apart.recording.readingAt(1)).toMatchObject({ gustMph: 47.5, atMs: Date.UTC(2026, 5, 13, 10, 1) })
})

test('a question from that thread keeps its option', async () => {
  const error = await readUpload(Readable.from([LOG]), { unit: 'bft' }).catch((thrown) => thrown)
  expect(statusOf(error)).toBe(400)
  expect(bodyOf(error)).toEqual({ error: expect.stringContaining('not "bft"'), option: 'unit' })
})
