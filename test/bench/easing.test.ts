import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { easingOf } from '../../bench/easing.ts'
import { lacks, recorded } from '../support/needs.ts'

test.skipIf(lacks('recordings'))(
  'on six real months the margin leaves at most 5% of raisings undone, for at most 30% more minutes lowered',
  { timeout: 300_000 },
  async () => {
    const months = readdirSync(recorded('asos')).map((name) => recorded('asos', name))
    const [none, usual] = [await easingOf(months, 0), await easingOf(months, 3)]
    expect(none.undone / none.raisings).toBeGreaterThan(0.15)
    expect(usual.undone / usual.raisings).toBeLessThanOrEqual(0.05)
    expect(usual.minutesLowered / none.minutesLowered).toBeLessThanOrEqual(1.3)
  },
)
