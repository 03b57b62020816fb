import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it, onTestFinished } from 'vitest'
import { openRecord } from '../../../record/reports/index.ts'
import { Database } from '../../../record/store/connection.ts'
import { fakeClock } from '../../support/clock.ts'
import { startSite } from '../../support/server.ts'
import { opened, query, reading } from '../../record/store/support.ts'

const storeAlert = async (site) => (await site.state()).alerts.find(({ kind }) => kind === 'store')

/** A site that was stopped in the lull after an evacuation. */
async function evacuated() {
  const clock = fakeClock()
  const site = await startSite({ clock })
  await site.pass(4000, 47)
  await site.pass(8000, 10)
  const { alerts } = await site.state()
  await site.stop()
  const data = join(site.dir, 'data')
  return { alerts, data, path: join(data, 'hwap.db'), restart: () => startSite({ dir: site.dir, clock }) }
}

describe('a record that is damaged while the server is stopped', () => {
  it.each([
    ['overwritten', (path) => writeFileSync(path, Buffer.alloc(20_000, 'junk'))],
    ['emptied', (path) => writeFileSync(path, '')],
    [
      'spoilt in one document',
      (_, data) => query(data, "UPDATE shelf SET value = '{' WHERE key LIKE 'monitor/%'"),
    ],
  ])('ends no evacuation and closes no alert when it is %s', async (_, harm) => {
    const { alerts, data, path, restart } = await evacuated()
    harm(path, data)
    const site = await restart()
    await site.pass(4000, 10)
    const state = await site.state()
    expect(state.structures[0]).toMatchObject({ live: true, stage: 'evacuate', peakGustMph: 47 })
    expect(state.alerts).toEqual(expect.arrayContaining(alerts))
    expect(state.recordingProblem).toContain('damaged')
    await site.stop()
    expect((await openRecord(data).verify()).fault).toBeNull()
    expect(query(data, "SELECT id FROM journal WHERE type = 'site'")).toHaveLength(1)
  })

  it('is followed by a working record wherever it is cut', () => {
    const { store, dir } = opened()
    store.put('stage', 'evacuate')
    store.addReading(reading(0, 47), { stream: 's', seq: 0 })
    store.close()
    const path = join(dir, 'hwap.db')
    const whole = readFileSync(path)
    for (let bytes = 2048; bytes < whole.length; bytes += 4096) {
      writeFileSync(path, whole.subarray(0, bytes))
      const again = opened(dir).store
      again.addReading(reading(1, 9), { stream: 's', seq: 1 })
      again.close()
      expect([again.get('stage'), again.problem], `${bytes}`).toEqual([
        'evacuate',
        expect.stringMatching(/^The record was damaged/),
      ])
      expect(query(dir, 'SELECT gust FROM readings')).toEqual([{ gust: 900 }])
    }
  })

  it('does not stop each later failure from raising an alert of its own', async () => {
    const { path, restart } = await evacuated()
    writeFileSync(path, Buffer.alloc(20_000, 'junk'))
    const site = await restart()
    const other = new Database(path)
    onTestFinished(() => other.close())
    for (let failure = 0; failure < 2; failure++) {
      await site.post(`/api/alerts/${(await storeAlert(site)).id}/ack`)
      other.run('BEGIN IMMEDIATE')
      await site.pass(8000, 10)
      expect(await storeAlert(site)).toMatchObject({
        acknowledgedBy: null,
        detail: expect.stringContaining('locked'),
      })
      other.run('ROLLBACK')
      await site.pass(8000, 10)
    }
  })
})

describe('the spare copy of the working state', () => {
  it('keeps an evacuation while the record cannot be read at all, and once it can', async () => {
    const { path, restart } = await evacuated()
    const other = new Database(path)
    other.run('PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE')
    const site = await restart()
    await site.pass(4000, 10)
    const locked = await site.state()
    other.close()
    expect(locked).toMatchObject({
      structures: [{ stage: 'evacuate' }],
      recordingProblem: expect.stringContaining('locked'),
    })
    await site.pass(8000, 10)
    await site.stop()
    expect(await (await restart()).state()).toMatchObject({
      structures: [{ stage: 'evacuate' }],
      recordingProblem: null,
    })
  })

  it('brings nothing back where the record was deleted to start afresh', async () => {
    const { path, restart } = await evacuated()
    rmSync(path)
    expect(await (await restart()).state()).toMatchObject({
      structures: [{ stage: null }],
      recordingProblem: null,
    })
  })

  it('is made anew when it is damaged itself, and holds no sign-in', () => {
    const { store, dir } = opened()
    store.put('stage', 'evacuate')
    store.put('sign-in/1', 'crew')
    store.close()
    writeFileSync(join(dir, 'hwap.spare'), Buffer.alloc(20_000, 'junk'))
    const second = opened(dir).store
    second.close()
    expect(second.problem).toBeNull()
    writeFileSync(join(dir, 'hwap.db'), Buffer.alloc(20_000, 'junk'))
    expect([...opened(dir).store.list('')]).toEqual([['stage', 'evacuate']])
  })
})
