import { execFileSync } from 'node:child_process'
import { appendFileSync, existsSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { open, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { expect, onTestFinished, test, vi } from 'vitest'
import { windMessageSchema } from '../../core/messages.ts'
import { Outbox } from '../../device/spool/outbox.ts'
import { Spool } from '../../device/spool/spool.ts'
import { fakeClock } from '../support/clock.ts'
import { scratchDir } from '../support/scratch.ts'
import { receiptFor } from './receipts.ts'

function device({ dir = scratchDir(), clock = fakeClock(), stream = 'one', boot = 'boot1', max = 1e6 } = {}) {
  const sent = []
  const spool = new Spool(dir, stream, max)
  const run = { stream, boot, startedMs: clock().monoMs }
  const outbox = new Outbox(run, spool, clock, (message) => sent.push(windMessageSchema.parse(message)))
  const measure = async (count: number) => {
    for (let i = 0; i < count; i++) {
      clock.advance(250)
      outbox.add({ monoMs: clock().monoMs, gustMph: 30, speedMph: 28 })
      outbox.sendBacklog()
    }
    await spool.work()
  }
  /** Lets time pass with a server that stores all it is sent from now on. */
  const serve = async (ms: number) => {
    const from = sent.length
    for (let passed = 0; passed < ms; passed += 250) {
      clock.advance(250)
      const before = sent.length
      outbox.sendBacklog()
      for (const name of new Set(sent.slice(before).map((message) => message.stream)))
        outbox.stored(receiptFor(name, sent.slice(from)))
      await spool.work()
    }
    return sent.slice(from)
  }
  return { dir, clock, spool, outbox, sent, measure, serve }
}
const seqs = (messages) => messages.map(({ seq }) => seq).sort((a, b) => a - b)
const range = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i)

test('after an outage a live reading goes first, then the backlog once each, late and with its true age', async () => {
  const { outbox, sent, measure, serve, dir, spool } = device()
  await measure(600)
  expect(sent).toEqual([])
  outbox.connected()
  outbox.sendBacklog()
  await measure(1)
  expect(sent[0]).toMatchObject({ seq: 600, ageMs: 0, time: '2026-06-13T19:02:30.250Z' })
  expect(sent[0].late).toBeUndefined()
  const backlog = await serve(20_000)
  expect(seqs(backlog)).toEqual(range(0, 601))
  expect(
    backlog.filter(({ late, ageMs, sentMs, seq }) => !late || sentMs - ageMs !== 250 * (seq + 1)),
  ).toEqual([])
  spool.close()
  await spool.work()
  expect(readdirSync(dir)).toEqual([])
})

test('a reading with a prompt receipt is never sent again', async () => {
  const { outbox, sent, measure } = device()
  outbox.connected()
  for (let i = 0; i < 125; i++) {
    await measure(4)
    outbox.stored(receiptFor('one', sent))
  }
  expect(seqs(sent)).toEqual(range(0, 500))
})

test('with the broker up and no server, only a trickle is sent again', async () => {
  const { outbox, sent, measure } = device()
  outbox.connected()
  await measure(2400)
  expect(sent.filter(({ late }) => !late)).toHaveLength(2400)
  expect(sent.filter(({ late }) => late).length).toBeLessThanOrEqual(600 / 4)
})

test('a server that falls behind is sent no more until it catches up', async () => {
  const { outbox, sent, measure } = device()
  await measure(1000)
  outbox.connected()
  for (let i = 0; i < 12; i++) {
    await measure(1)
    outbox.stored({ stream: 'one', ranges: [[1000, 1000 + i]] })
  }
  expect(sent.filter(({ late }) => late).length).toBeLessThanOrEqual(51)
})

test("another stream's receipt frees nothing", async () => {
  const { outbox, measure, serve } = device()
  await measure(5)
  outbox.stored({ stream: 'other', ranges: [[0, 99]] })
  outbox.connected()
  expect(seqs(await serve(5000))).toEqual(range(0, 5))
})

test('a crash loses only a torn last line, and leaves a newer format alone', async () => {
  const { dir, clock, measure } = device()
  await measure(300)
  appendFileSync(join(dir, readdirSync(dir).at(-1)), '{"boot":"boot1","monoMs":75')
  writeFileSync(join(dir, 'v2-00000000-x.jsonl'), 'later')
  const next = device({ dir, clock, stream: 'two' })
  next.outbox.connected()
  expect(seqs(await next.serve(10_000))).toEqual(range(0, 300))
  expect(readdirSync(dir)).toEqual(['v2-00000000-x.jsonl'])
})

test.each([
  ['the same boot, with the wall clock stepped back', 'boot1', '2026-06-13T18:00:00Z', 90_000, 89_000],
  ['a new boot, ten minutes on', 'boot2', '2026-06-13T19:10:01Z', 0, 600_000],
  ['a new boot with the wall clock behind', 'boot2', '1970-01-01T00:00:00Z', 0, 0],
])('ages hold across %s', async (_name, boot, wall, monoMs, lastAgeMs) => {
  const { dir, measure } = device()
  await measure(4)
  const clock = fakeClock(wall)
  clock.advance(monoMs)
  const { outbox, serve } = device({ dir, clock, boot, stream: 'two' })
  outbox.connected()
  const sent = await serve(3000)
  const agesAtStart = sent.map(({ ageMs, sentMs }) => ageMs - (sentMs - monoMs))
  expect(agesAtStart).toEqual([750, 500, 250, 0].map((ms) => lastAgeMs + ms))
})

test('a full spool gives up its oldest readings', async () => {
  const { outbox, measure, serve } = device({ max: 480 })
  await measure(1200)
  outbox.connected()
  expect(seqs(await serve(20_000))).toEqual(range(480, 1200))
})

test.runIf(existsSync('/dev/full'))(
  'a full disk stops nothing, and what waited in memory is written once there is room',
  async () => {
    const { dir, clock, outbox, spool, sent, measure } = device()
    const file = join(dir, 'v1-00000000-one.jsonl')
    await spool.hadFiles
    symlinkSync('/dev/full', file)
    outbox.connected()
    await measure(10)
    expect([spool.diskError, seqs(sent)]).toEqual(['ENOSPC', range(0, 10)])
    rmSync(file)
    await measure(1)
    expect(spool.diskError).toBeNull()
    const next = device({ dir, clock, stream: 'two' })
    next.outbox.connected()
    expect(seqs(await next.serve(5000))).toEqual(range(0, 11))
  },
)

test('with no folder to write in, an outage is bridged from memory', async () => {
  const blocked = join(scratchDir(), 'file')
  writeFileSync(blocked, '')
  const { outbox, measure, serve } = device({ dir: join(blocked, 'spool') })
  await measure(500)
  outbox.connected()
  expect(seqs(await serve(20_000))).toEqual(range(0, 500))
})

test('a sync puts what was added, and its name in the folder, on the disk', async () => {
  const dir = scratchDir()
  const handle = await open(dir)
  const sync = vi.spyOn(Object.getPrototypeOf(handle), 'sync')
  onTestFinished(() => (sync.mockRestore(), handle.close()))
  const spool = new Spool(dir, 'one', 1000)
  spool.add({ boot: null, monoMs: 0, wallMs: 0, seq: 0, wind: { gustMph: 30 } })
  await spool.sync()
  await spool.sync()
  expect(sync).toHaveBeenCalledTimes(2)
})

test('a disk that hangs delays no reading, holds an hour in memory at most, and gets it all once it answers', async () => {
  const { dir, clock, outbox, spool, sent } = device()
  await spool.hadFiles
  // Opening a pipe for writing waits until it has a reader.
  const pipe = join(dir, 'v1-00000000-one.jsonl')
  execFileSync('mkfifo', [pipe])
  outbox.connected()
  const count = 70 * 240
  for (let i = 0; i < count; i++) {
    clock.advance(250)
    outbox.add({ monoMs: clock().monoMs, gustMph: 30 })
    if (i % 240 === 0) await setImmediate()
  }
  expect([sent.length, spool.droppedFiles, readdirSync(dir).length]).toEqual([count, 9, 1])
  await readFile(pipe)
  await spool.work()
  const next = device({ dir, clock, stream: 'two' })
  next.outbox.connected()
  expect(seqs(await next.serve(120_000))).toEqual(range(9 * 240, count))
})
