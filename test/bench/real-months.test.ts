import { readdirSync } from 'node:fs'
import { beforeAll, describe, expect, test } from 'vitest'
import { easingOf } from '../../bench/easing.ts'
import { loadOf } from '../../bench/messages.ts'
import { replaysOf } from '../../bench/replays.ts'
import { lacks, recorded } from '../support/needs.ts'

describe.skipIf(lacks('recordings'))('on six real months', { timeout: 300_000 }, () => {
  let months, replays
  beforeAll(async () => {
    months = readdirSync(recorded('asos')).map((name) => recorded('asos', name))
    replays = await replaysOf(months)
  }, 300_000)

  test('the margin leaves at most 5% of raisings undone, for at most 30% more minutes lowered', async () => {
    const [none, usual] = [easingOf(await replaysOf(months, { easeMarginMph: 0 })), easingOf(replays)]
    expect(none.undone / none.raisings).toBeGreaterThan(0.15)
    expect(usual.undone / usual.raisings).toBeLessThanOrEqual(0.05)
    expect(usual.minutesLowered / none.minutesLowered).toBeLessThanOrEqual(1.3)
  })

  test('the first recipient gets at most 10 messages a windy day, and 6 in any 10 minutes', () => {
    const load = loadOf(replays)
    expect(load.windyDays).toBeGreaterThan(30)
    expect(load.perWindyDay).toBeLessThanOrEqual(10)
    expect(load.mostInTenMinutes).toBeLessThanOrEqual(6)
  })
})
