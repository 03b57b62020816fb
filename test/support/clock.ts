/** A clock that moves only when told. `stepWall` moves the wall clock alone, as NTP does. */
export function fakeClock(start = '2026-06-13T19:00:00Z') {
  let time = { monoMs: 0, wallMs: Date.parse(start) }
  return Object.assign(() => time, {
    advance: (ms: number) => void (time = { monoMs: time.monoMs + ms, wallMs: time.wallMs + ms }),
    stepWall: (ms: number) => void (time = { ...time, wallMs: time.wallMs + ms }),
  })
}
