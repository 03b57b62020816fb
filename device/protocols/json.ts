// A JSON object a line: MQTT payloads saved to a file, or a home-built sensor's output.
import { payloadReader } from './payloads/index.ts'
import type { LineProtocol } from './types.ts'

export const json: LineProtocol = {
  name: 'json',
  recognisable: true,
  bauds: [115200, 9600],
  lineReader(settings) {
    const read = payloadReader(settings)
    return (line) => {
      const start = line.indexOf('{')
      const prefix = line.slice(0, start)
      // A quote ahead of the brace means that this is the inside of a cut object.
      if (start < 0 || prefix.includes('"')) return undefined
      const decoded = read(Buffer.from(line.slice(start), 'latin1').toString())
      return prefix.trim() === '' ? decoded : decoded?.map((one) => ({ ...one, prefix }))
    }
  },
}

const station = (name: string, web: LineProtocol['web']): LineProtocol => ({
  ...json,
  name,
  recognisable: false,
  web,
})

/** Their payloads are recognised anyway. The name says how to ask for them. */
export const STATIONS = [
  station('tempest', undefined),
  station('weatherlink', { path: '/v1/current_conditions', leastPollMs: 10_000 }),
  station('ecowitt', { path: '/get_livedata_info', leastPollMs: 2000 }),
  station('signalk', {
    // Left to itself, the server begins with cached values, and repeats the last one when nothing changes.
    path: '/signalk/v1/stream?subscribe=none&sendCachedValues=false',
    greeting: JSON.stringify({
      context: 'vessels.self',
      subscribe: [{ path: 'environment.wind.*', policy: 'instant' }],
    }),
  }),
]
