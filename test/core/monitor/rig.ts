import { US_UNITS } from '../../../core/display.ts'
import { advance, newMonitor, structureConditions, structureView } from '../../../core/index.ts'
import { loadStructure } from '../../../system/structure-file.ts'
import { fakeClock } from '../../support/clock.ts'

export const MIN = 60_000
const reference = loadStructure()

/** Wind that moves, as real wind does, and never passes this gust. */
export const gusty = (mph) => (second) => mph - ((second + 1) % 2)

export const sensor = (id = 'tower', more = {}) => ({
  id,
  gustFactor: 1,
  heightFt: null,
  distanceFt: null,
  intervalMs: null,
  ...more,
})

/** One monitor of the reference goal post, on a fake clock. */
export function rig(settings = {}) {
  const clock = fakeClock()
  const config = {
    id: 'screen',
    structure: { ...reference, name: 'Main screen' },
    sensors: [sensor('tower')],
    holdMs: 30 * MIN,
    loweringMs: 5 * MIN,
    bindingOutlook: false,
    ...settings,
  }
  const it = {
    clock,
    config,
    state: newMonitor(config, 0),
    events: [],
    input(input) {
      const { state, events } = advance(it.config, Object.freeze(it.state), input, clock())
      it.state = state
      it.events.push(...events)
      return it
    },
    read: (gustMph, more = {}) => it.input({ type: 'reading', sensorId: 'tower', gustMph, ...more }),
    /** A reading each second from each sensor named; a function gives the gust at each second. */
    blow(gusts, ms) {
      const bySensor = typeof gusts === 'object' ? gusts : { tower: gusts }
      for (let second = 0; second < ms / 1000; second++) {
        clock.advance(1000)
        for (const [sensorId, gust] of Object.entries(bySensor)) {
          it.read(typeof gust === 'function' ? gust(second) : gust, { sensorId })
        }
      }
      return it
    },
    wait: (ms) => (clock.advance(ms), it.input({ type: 'tick' })),
    act: (type, more = {}) => it.input({ type, by: 'Stage manager', ...more }),
    /** As the store gives it back. */
    restart(changes = {}) {
      it.config = { ...it.config, ...changes }
      it.state = JSON.parse(JSON.stringify(it.state))
      return it.input({ type: 'restart' })
    },
    view: () => structureView(it.config, it.state, { units: US_UNITS, problems: new Map(), time: clock() }),
    conditions: (units = US_UNITS) =>
      structureConditions(it.config, it.state, { units, timeZone: 'UTC' }, clock()),
    condition: (kind) => it.conditions().find((condition) => condition.kind === kind),
  }
  return it
}
