import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { loadOf } from '../../bench/messages.ts'
import { lacks, recorded } from '../support/needs.ts'

test.skipIf(lacks('recordings'))(
  'on six real months the first recipient gets at most 10 messages a windy day, and 6 in any 10 minutes',
  { timeout: 300_000 },
  async () => {
    const load = await loadOf(readdirSync(recorded('asos')).map((name) => recorded('asos', name)))
    expect(load.windyDays).toBeGreaterThan(30)
    expect(load.perWindyDay).toBeLessThanOrEqual(10)
    expect(load.mostInTenMinutes).toBeLessThanOrEqual(6)
  },
)
