import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { Connection } from '../../dashboard/connection.ts'
import { at, viewOf } from './gallery.ts'

let sockets, view, connected, connection

/** The server's monotonic clock starts from its own boot. */
const receive = (message, lagMs = 0) =>
  sockets
    .at(-1)
    .onmessage?.({ data: JSON.stringify({ sentMs: 987_000 + performance.now() - lagMs, ...message }) })

beforeEach(() => {
  vi.useFakeTimers()
  sockets = []
  vi.stubGlobal('WebSocket', function () {
    sockets.push(Object.assign(this, { close() {} }))
  })
  connection = new Connection('ws://127.0.0.1/ws', {
    view: (latest) => ([view, connected] = [latest, true]),
    lost: () => (connected = false),
  })
  connection.start()
  receive({ type: 'state', ...viewOf([at(10), at(11, 30, { id: 'other' })]) })
})

afterEach(() => {
  connection.stop()
  vi.useRealTimers()
  vi.unstubAllGlobals()
})

test('a change alters only the fields that it names, to null too', () => {
  const other = view.structures[1]
  receive({ type: 'change', timeMs: 5, structures: [{ id: 'screen', gustMph: null, live: false }] })
  expect(view.timeMs).toBe(5)
  expect(view.structures[0]).toMatchObject({ gustMph: null, live: false, peakGustMph: 10 })
  expect(view.structures[1]).toBe(other)
})

test('a socket that goes silent is given up within 5 s, and another is tried for ever', () => {
  vi.advanceTimersByTime(3000)
  expect(connected).toBe(true)
  vi.advanceTimersByTime(1500)
  expect(connected).toBe(false)
  vi.advanceTimersByTime(60_000)
  expect(sockets.length).toBeGreaterThan(10)
  receive({ type: 'state', ...viewOf(at(40)) })
  expect([connected, view.structures[0].peakGustMph]).toEqual([true, 40])
})

test('a socket that keeps talking but falls behind is given up before it is 5 s late', () => {
  let lagMs = 0
  while (connected && lagMs < 60_000) {
    vi.advanceTimersByTime(1100)
    receive({ type: 'heartbeat', timeMs: 0 }, (lagMs += 100))
  }
  expect(lagMs).toBeGreaterThan(2000)
  expect(lagMs + 1100).toBeLessThan(5000)
})

test('clocks that drift apart by 200 parts in a million stay connected for 12 hours', () => {
  for (let second = 0; second < 43_200; second++) {
    vi.advanceTimersByTime(1000)
    receive({ type: 'heartbeat', timeMs: 0 }, second * 0.2)
  }
  expect([connected, sockets.length]).toEqual([true, 1])
})
