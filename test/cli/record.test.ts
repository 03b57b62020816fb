import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { storePath } from '../../record/store/database.ts'
import { storm, wordsOf } from '../record/reports/support.ts'
import { opened, query } from '../record/store/support.ts'
import { lacks } from '../support/needs.ts'
import { runHwap } from '../support/process.ts'
import { scratchDir, scratchFile } from '../support/scratch.ts'

describe('hwap report', () => {
  it('writes the report and the exports while the server runs', async () => {
    const { dir } = storm()
    const out = join(scratchDir(), 'report.html')
    expect((await runHwap(['report', '--data', dir, '--event', 'Summer Fair', '--out', out])).code).toBe(0)
    expect(wordsOf(readFileSync(out, 'utf8'))).toContain('Peak gust 45.0 mph')
    const { stdout } = await runHwap([
      'report',
      '--data',
      dir,
      '--csv',
      'readings',
      '--from',
      '2026-06-13T14:09:59.5-05:00',
    ])
    expect(stdout.split('\n').slice(1)).toEqual([
      '2026-06-13T19:09:59.500Z,tower,12,,,0,1',
      '2026-06-13T19:09:59.750Z,tower,12,,,0,1',
      '',
    ])
  })

  it('exports readings that replay to the same peak and steps', async () => {
    const out = join(scratchDir(), 'readings.csv')
    await runHwap(['report', '--data', storm().dir, '--csv', 'readings', '--out', out])
    const replayed = JSON.parse((await runHwap(['replay', out, '--json'])).stdout)
    expect(replayed).toMatchObject({
      readings: 2160,
      peakGustMph: 45,
      highestStage: 'lower',
      lowestHeightFt: 12,
    })
    expect(replayed.changes.map((change) => change.requiredHeightFt).slice(-2)).toEqual([25, 12])
  })

  it.skipIf(lacks('sqlite3'))('catches a row edited with the SQLite client', async () => {
    const { dir, store } = storm()
    store.close()
    const verify = () => runHwap(['report', '--data', dir, '--verify'])
    expect(await verify()).toMatchObject({ code: 0, stdout: expect.stringContaining('2,160 readings match') })
    execFileSync('sqlite3', [storePath(dir), 'UPDATE readings SET gust = 2900 WHERE gust = 3500'])
    expect(await verify()).toMatchObject({
      code: 1,
      stdout: expect.stringContaining(
        'Reading 401 (sensor tower, 2026-06-13T19:01:40.000Z) has been altered',
      ),
    })
  })

  it('tells a file that is damaged from a mistake, and spoils no earlier export', async () => {
    const out = scratchFile('readings.csv', 'earlier')
    const damaged = await runHwap([
      'report',
      '--data',
      scratchFile('hwap.db', 'junk'.repeat(999)),
      '--verify',
    ])
    expect(damaged).toMatchObject({ code: 1, stderr: 'The record cannot be read: file is not a database.\n' })
    const mistaken = await runHwap(['report', '--data', scratchDir(), '--csv', 'readings', '--out', out])
    expect(mistaken).toMatchObject({ code: 2, stderr: expect.stringContaining('There is no record') })
    expect(readFileSync(out, 'utf8')).toBe('earlier')
  })
})

describe('hwap backup and restore', () => {
  async function backedUp() {
    const made = storm()
    made.store.put('stage', 'lower')
    made.store.put('sign-in/1', { name: 'Rigger' })
    made.blow(600, 610, 9)
    writeFileSync(join(made.dir, 'credentials.json'), '{"key":"hunter2"}')
    const { code, stdout, stderr } = await runHwap(['backup', scratchDir(), '--data', made.dir])
    expect([code, stderr]).toEqual([0, expect.stringContaining('leaves out')])
    return { ...made, file: stdout.trim() }
  }

  it("copies a running server's record whole, without its secrets, and a server resumes from it", async () => {
    const { file, store } = await backedUp()
    expect(readFileSync(file).includes('hunter2')).toBe(false)
    expect(statSync(file).mode & 0o077).toBe(0)
    const dir = join(scratchDir(), 'new')
    expect((await runHwap(['restore', file, '--data', dir])).code).toBe(0)
    expect(readdirSync(dir).sort()).toEqual(['hwap.db', 'hwap.lock'])
    const restored = opened(dir).store
    expect([...restored.readingsAfter(0)]).toEqual([...store.readingsAfter(0)])
    expect([...restored.list('')]).toEqual([['stage', 'lower']])
    expect((await runHwap(['report', '--data', dir, '--verify'])).code).toBe(0)
  })

  it('brings back the order, but not a height that may have changed since', async () => {
    const { store, dir, blow } = storm()
    const order = { stage: 'lower', requiredHeightFt: 25 }
    store.put('monitor/screen', { order, confirmed: { position: 12, by: 'Rigger', atMs: 1 } })
    blow(600, 601, 9)
    const [file, other] = [join(scratchDir(), 'copy.db'), scratchDir()]
    await runHwap(['backup', file, '--data', dir])
    await runHwap(['restore', file, '--data', other])
    expect(opened(other).store.get('monitor/screen')).toEqual({ order, confirmed: null })
  })

  it('never overwrites a record or a backup', async () => {
    const { file, dir, store, blow } = await backedUp()
    const refusal = (text: string) => ({ code: 2, stderr: expect.stringContaining(text) })
    expect(await runHwap(['backup', file, '--data', dir])).toMatchObject(refusal('exists already'))
    expect(await runHwap(['backup', join(dir, 'usb/'), '--data', dir])).toMatchObject(refusal('no folder'))
    expect(await runHwap(['restore', file, '--data', dir, '--set-aside'])).toMatchObject(
      refusal('Another hwap server'),
    )
    blow(610, 620, 9)
    store.close()
    expect(await runHwap(['restore', file, '--data', dir])).toMatchObject(refusal('holds a record already'))
    const { stdout } = await runHwap(['restore', file, '--data', dir, '--set-aside'])
    const kept = /kept as (.*)\.$/m.exec(stdout)[1]
    expect((await runHwap(['report', '--data', kept, '--verify'])).stdout).toContain('2,240 readings')
    expect(query(dir, 'SELECT count(*) AS n FROM readings')).toEqual([{ n: 2200 }])
  })

  it('copies an altered record, but says so and will not restore it', async () => {
    const { dir } = storm()
    query(dir, 'DELETE FROM readings WHERE id = 7')
    const [file, other] = [join(scratchDir(), 'copy.db'), scratchDir()]
    const failure = { code: 1, stderr: expect.stringContaining('Reading 7 is missing') }
    expect(await runHwap(['backup', file, '--data', dir])).toMatchObject(failure)
    expect(await runHwap(['restore', file, '--data', other])).toMatchObject(failure)
    expect(existsSync(storePath(other))).toBe(false)
  })
})
