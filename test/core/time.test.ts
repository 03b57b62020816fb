import { expect, it } from 'vitest'
import { clockSinceBoot } from '../../core/time.ts'

it("counts a machine's sleep as time passed, and a step of its wall clock as none", () => {
  const at = { running: 500, uptime: 60_000, wall: 1e12 }
  const clock = clockSinceBoot({
    runningMs: () => at.running,
    uptimeMs: () => at.uptime,
    wallMs: () => at.wall,
  })
  at.wall += 6 * 3_600_000
  expect(clock().monoMs).toBe(60_000)
  at.wall += 90_000
  at.uptime += 90_000
  expect(clock().monoMs).toBe(150_000)
})
