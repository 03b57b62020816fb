import { expect, onTestFinished, vi } from 'vitest'
import { combine } from '../../weather/combine.ts'
import { Forecaster } from '../../weather/forecaster.ts'
import { forecastSettingsSchema } from '../../weather/settings.ts'
import { fakeClock } from '../support/clock.ts'
import { startWeather } from '../support/weather.ts'

export const MINUTE = 60_000
export const HOUR = 60 * MINUTE

/** A forecaster and its stand-in services. The computer's wall clock can be wrong; the services' is right. */
export async function setUp(choices = {}, { start = '2026-06-13T19:00:00Z', env = {} } = {}) {
  const clock = fakeClock(start)
  const weather = await startWeather(() => ({ wallMs: Date.parse(start) + clock().monoMs }))
  const disk = new Map()
  const shelf = {
    put: (key, value) => void disk.set(key, JSON.stringify(value)),
    get: (key) => (disk.has(key) ? JSON.parse(disk.get(key)) : undefined),
  }
  let forecaster, settings
  const restart = (changes = {}) => {
    forecaster?.stop()
    settings = forecastSettingsSchema.parse({ ...weather.settings, ...choices, ...changes })
    forecaster = new Forecaster({ settings, clock, shelf, env, changed() {} })
  }
  restart()
  onTestFinished(() => forecaster.stop())
  const view = () => ({
    ...combine(forecaster.answers(), forecaster.time.nowMs(), settings),
    services: forecaster.services(),
  })
  return {
    ...weather,
    clock,
    disk,
    restart,
    view,
    tick: () => forecaster.tick(),
    stop: () => forecaster.stop(),
    service: (name) => view().services.find((service) => service.name === name),
    gusts: (count) =>
      view()
        .hours.slice(0, count)
        .map((hour) => hour.gustMph),
    asked: (route) => weather.requests.filter((request) => request.route === route),
    /** Moves the clock, starts what is due and waits until it has all come back. */
    async after(ms = 0) {
      clock.advance(ms)
      forecaster.tick()
      await vi.waitFor(() => expect(forecaster.pollers.some((poller) => poller.flight)).toBe(false), {
        interval: 2,
        timeout: 15_000,
      })
      return view()
    },
  }
}
