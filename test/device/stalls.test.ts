import { expect, it } from 'vitest'
import { Stalls } from '../../device/stalls.ts'

it('doubts what is read on waking from a pause, whether or not a tick comes first, and nothing after', () => {
  const stalls = new Stalls(0)
  expect(stalls.mayHaveWaited(250, 250)).toBe(false)
  expect(stalls.mayHaveWaited(7000, 7000)).toBe(true)
  expect(stalls.mayHaveWaited(7750, 7750)).toBe(false)
  stalls.note(20_000)
  expect(stalls.mayHaveWaited(20_010, 20_260)).toBe(true)
})

it('does not take a slow sensor for a pause', () => {
  const stalls = new Stalls(0)
  for (let nowMs = 0; nowMs < 60_000; nowMs += 100) stalls.note(nowMs)
  expect(stalls.mayHaveWaited(60_000, 60_000)).toBe(false)
})
