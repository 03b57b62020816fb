import { join } from 'node:path'
import { Readable } from 'node:stream'
import { expect, test } from 'vitest'
import { readUpload } from '../../cli/logs.ts'
import { uploadReader } from '../../cli/upload.ts'
import { bodyOf, statusOf } from '../../server/http/errors.ts'
import { loadSite } from '../../server/site/load.ts'
import { siteFolder } from '../support/server.ts'

const LOG = 'time,gust\n2026-06-13T10:00Z,12\n2026-06-13T10:01Z,47.5\n'
const inThread = uploadReader()

test('a log that is read on a thread of its own comes back whole', async () => {
  const site = loadSite(join(siteFolder(), 'site.yaml')).description
  const [apart, here] = await Promise.all(
    [inThread, readUpload].map((read) => read(Readable.from([LOG]), { unit: 'mph' }, site)),
  )
  expect(apart.summary).toMatchObject({ peakGustMph: 47.5, highestStage: 'evacuate' })
  expect(apart.summary).toEqual(here.summary)
  expect(apart.recording.readingAt(1)).toMatchObject({ gustMph: 47.5, atMs: Date.UTC(2026, 5, 13, 10, 1) })
})

test('a question from that thread keeps its option', async () => {
  const error = await inThread(Readable.from([LOG]), { unit: 'bft' }).catch((thrown) => thrown)
  expect(statusOf(error)).toBe(400)
  expect(bodyOf(error)).toEqual({ error: expect.stringContaining('not "bft"'), option: 'unit' })
})
