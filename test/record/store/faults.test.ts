import { readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { execFileSync } from 'node:child_process'
import { describe, expect, it, onTestFinished } from 'vitest'
import { openRecord } from '../../../record/reports/index.ts'
import { Database } from '../../../record/store/connection.ts'
import { storePath } from '../../../record/store/database.ts'
import { MAX_WAITING_READINGS } from '../../../record/store/queue.ts'
import { lacks } from '../../support/needs.ts'
import { HWAP, start } from '../../support/process.ts'
import { scratchDir } from '../../support/scratch.ts'
import { recording } from '../reports/support.ts'
import { opened, query, reading } from './support.ts'

/** A process that records numbered readings without end, and prints how it is getting on. */
function recorder(dir: string, launcher = []) {
  const code = `
    import { openStore } from '${pathToFileURL(join(dirname(HWAP), '../record/store/index.js'))}'
    const store = await openStore(process.argv[1], () => ({ wallMs: Date.now(), monoMs: performance.now() }))
    console.log('resumed', store.get('stage'), (await store.readingsAfter(0)).length)
    let seq = 0
    setInterval(async () => {
      store.addReading({ sensorId: 'tower', atMs: Date.now(), gustMph: 20, speedMph: seq / 100, directionDeg: null, late: false }, { stream: 's', seq: seq++ })
      store.put('stage', 'evacuate')
      await store.flush()
      console.log('stored', store.takeReceipts()[0]?.ranges[0][1], store.problem)
    }, 10)`
  const [command, ...args] = [...launcher, process.execPath, '--input-type=module', '-e', code, dir]
  return start(command, args)
}

const lastReceipt = ({ stdout }) => Number([...stdout.matchAll(/stored (\d+) /g)].at(-1)[1])
const damagedIn = (dir: string) => readdirSync(dir).filter((name) => /^hwap-damaged-.*\.db$/.test(name))

describe('after kill -9', () => {
  it('leaves no lock, and has every reading that was given a receipt, once', async () => {
    const dir = scratchDir()
    const child = recorder(dir)
    await child.printed(/stored 20 /)
    expect(() => opened(dir)).toThrow('Another hwap server')
    await child.kill()
    const { store } = opened(dir)
    const seqs = [...store.readingsAfter(0)].map(({ speedMph }) => Math.round(speedMph * 100))
    expect(seqs).toEqual([...seqs.keys()])
    expect(seqs.length).toBeGreaterThan(lastReceipt(child.output))
    const fresh = [seqs.length - 1, seqs.length].map((seq) =>
      store.addReading(reading(0, 1), { stream: 's', seq }),
    )
    expect(fresh).toEqual([false, true])
    expect((await openRecord(dir).verify()).fault).toBeNull()
  })

  it('does not seal over an edit made while the server was down', async () => {
    const dir = scratchDir()
    const child = recorder(dir)
    await child.printed(/stored 5 /)
    await child.kill()
    query(dir, 'UPDATE readings SET gust = 100 WHERE id = (SELECT max(id) FROM readings)')
    opened(dir).store.close()
    expect((await openRecord(dir).verify()).fault).toMatch(/^Reading \d+ .* has been altered/)
  })
})

describe.skipIf(lacks('prlimit'))('when no file can grow', () => {
  const limit = ({ child }, bytes) =>
    execFileSync('prlimit', ['--pid', String(child.pid), `--fsize=${bytes}:`])

  it('says so, then writes all that waited once there is room', async () => {
    const dir = scratchDir()
    const child = recorder(dir)
    await child.printed(/stored 3 null/)
    limit(child, 0)
    await child.printed(/(Recording has failed: the disk is full[^]*){5}/)
    const stuckAt = lastReceipt(child.output)
    limit(child, 'unlimited')
    await expect.poll(() => lastReceipt(child.output)).toBeGreaterThan(stuckAt + 10)
    await child.kill()
    expect(query(dir, 'SELECT count(*) = max(speed) + 1 AS whole FROM readings')).toEqual([{ whole: 1 }])
    expect(query(dir, "SELECT id FROM journal WHERE type = 'recording-resumed'")).toHaveLength(1)
    expect((await openRecord(dir).verify()).fault).toBeNull()
    expect(damagedIn(dir)).toEqual([])
  })

  it('still resumes the stage at start-up', async () => {
    const { store, dir } = opened()
    store.put('stage', 'keep-clear')
    store.addReading(reading(0, 55))
    store.close()
    const child = recorder(dir, ['prlimit', '--fsize=0:'])
    await child.printed(/Recording has failed/)
    expect(child.output.stdout).toContain('resumed keep-clear 1')
  })
})

describe('while another program holds the record', () => {
  it('keeps a bounded backlog, gives no receipt for the rest, and journals what was lost', () => {
    const { store, dir, clock } = opened()
    const other = new Database(storePath(dir))
    onTestFinished(() => other.close())
    other.run('BEGIN IMMEDIATE')
    store.put('stage', 'lower')
    store.flush()
    const add = (seq) => store.addReading(reading(seq, 5), { stream: 's', seq })
    for (let seq = 0; seq < MAX_WAITING_READINGS + 5; seq++) add(seq)
    expect(store.addReading(reading(0, 60))).toBe(true)
    store.flush()
    expect(store.problem).toContain('another program has locked the record')
    expect([store.get('stage'), store.takeReceipts()]).toEqual(['lower', []])

    other.run('ROLLBACK')
    clock.advance(5000)
    store.flush()
    expect(store.problem).toBeNull()
    expect(store.takeReceipts()[0].ranges).toEqual([[0, MAX_WAITING_READINGS - 1]])
    expect(add(MAX_WAITING_READINGS)).toBe(true)
    expect(query(dir, "SELECT body ->> 'lostReadings' AS n FROM journal WHERE type <> 'seal'")).toEqual([
      { n: 1 },
    ])
  })
})

describe('a damaged store', () => {
  function used() {
    const made = recording()
    made.store.put('stage', 'evacuate')
    made.log(0, { type: 'event-started', name: 'Fair', responsible: 'A', by: 'A' })
    made.blow(0, 600, 20)
    made.store.addReading(reading(600_000, 47), { stream: 's', seq: 0 })
    made.store.flush()
    return { ...made, path: storePath(made.dir) }
  }

  it('is kept as it was, and a new one begun, when nothing in it can be read', () => {
    const { store, dir, path } = used()
    store.close()
    const junk = Buffer.alloc(20_000, 'junk')
    for (const file of [path, join(dir, 'hwap.lock')]) writeFileSync(file, junk)
    const again = opened(dir).store
    again.addReading(reading(0, 9))
    again.flush()
    expect(again.problem).toContain(`kept as ${damagedIn(dir)[0]}`)
    expect(readFileSync(join(dir, damagedIn(dir)[0])).equals(junk)).toBe(true)
    expect(query(dir, 'SELECT gust FROM readings')).toEqual([{ gust: 900 }])
  })

  it('gives up its working state when only its end is lost', () => {
    const { store, dir, path } = used()
    store.close()
    truncateSync(path, statSync(path).size - 8192)
    const again = opened(dir).store
    expect([again.get('stage'), again.lastReadingId]).toEqual(['evacuate', 2401])
    expect(again.addReading(reading(0, 1), { stream: 's', seq: 0 })).toBe(false)
    expect(again.problem).toContain('damaged')
    expect(query(dir, 'SELECT key FROM shelf')).toEqual([{ key: 'stage' }])
  })

  it('gives up its latest readings too, when they can be read', () => {
    const { store, dir } = used()
    store.close()
    query(dir, 'DROP TABLE minutes')
    expect([...opened(dir).store.readingsAfter(2400)]).toEqual([{ id: 2401, ...reading(600_000, 47) }])
  })

  it('has the server record its site file again, when that cannot be carried over', () => {
    const { store, dir } = used()
    store.put('site', 'a digest')
    store.close()
    query(dir, 'DROP TABLE journal')
    rmSync(join(dir, 'hwap.spare'))
    expect([...opened(dir).store.list('').keys()]).toEqual(['stage'])
  })

  it.each([
    ['overwritten', (path) => writeFileSync(path, Buffer.alloc(statSync(path).size, 'junk')), /damaged/],
    ['removed', (path) => rmSync(path), /removed/],
    ['removed with its folder', (path) => rmSync(dirname(path), { recursive: true }), /removed/],
  ])(
    'is replaced while running when it is %s, and the site and event carry over',
    async (_, harm, problem) => {
      const { store, dir, path, blow, record } = used()
      query(dir, 'PRAGMA wal_checkpoint(TRUNCATE)')
      harm(path)
      blow(610, 620, 33)
      expect(store.problem).toMatch(problem)
      expect(query(dir, 'SELECT value FROM shelf')).toEqual([{ value: '"evacuate"' }])
      expect(await record.verify()).toMatchObject({ fault: null, readings: 40 })
      expect(await record.report()).toMatch(/<h1>Fair<.*What it held is not in this report.*33\.0 mph/s)
    },
  )
})
