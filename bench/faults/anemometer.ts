// The simulator, as a process that says when it measured each sample. A sample's direction is its serial number,
// so whatever is later shown or stored can be traced to the moment that the wind really blew.
import { stopOnSignal } from '../../cli/signals.ts'
import { startSerialAnemometer } from '../../sim/anemometer.ts'
import { draw, nowMs } from './basics.ts'
import type { Report } from './trace.ts'

const SQUALL_MS = 23_000
const LULL_MPH = 12

const [link, seed = '', startedMs, first] = process.argv.slice(2)
let count = Number(first)

/** One squall after another, each rising for 7 s to its own peak of 24 to 58 mph and then dropping to a lull. */
function stormMph(elapsedMs: number): number {
  const peakMph = 24 + 34 * draw(seed, 'squall', Math.floor(elapsedMs / SQUALL_MS))
  const intoS = (elapsedMs % SQUALL_MS) / 1000
  const share = Math.max(0, Math.min(intoS / 7, 1, 10 - intoS))
  return LULL_MPH + share * (peakMph - LULL_MPH) + 3 * (draw(seed, 'eddy', count) - 0.5)
}

const anemometer = startSerialAnemometer({
  link,
  wind() {
    const atMs = nowMs()
    const sample = { atMs, speedMph: stormMph(atMs - Number(startedMs)), directionDeg: 1 + (count++ % 359) }
    console.log(JSON.stringify({ sample } satisfies Report))
    return sample
  },
})
stopOnSignal(() => anemometer.stop())
