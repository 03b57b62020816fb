// One number a line, as a home-built counter prints it.
import type { Decoded, LineProtocol, SensorSettings } from './types.ts'
import { mphIn, numberIn, sampleOf, unitNeeded } from './values.ts'

const NO_VALUE = /^(-?nan|-?inf|ovf|none|null|unknown|unavailable)$/i

/** Undefined for anything but a number or a word for the lack of one. */
export function readNumber(text: string, source: string, { unit }: SensorSettings): Decoded | undefined {
  if (NO_VALUE.test(text.trim())) return sampleOf(source, {})
  if (numberIn(text) === undefined) return undefined
  return unit ? sampleOf(source, { speedMph: mphIn(text, unit) }) : unitNeeded(source)
}

export const number: LineProtocol = {
  name: 'number',
  recognisable: true,
  unframed: true,
  bauds: [9600, 115200],
  lineReader(settings) {
    // Noise at a wrong baud rate, or the tail of a broken frame, can hold a digit between two line ends.
    const fitToFollow =
      settings.protocol === 'number' ? /^[\t -~]*$/ : /^\s*([\d.+-]*\s*|[A-Za-z#][ -#%-)+-<>-~]*)$/
    let established = false
    return (line, { previous, ended }) => {
      // A cut number is still a number: 21.40 becomes 1.40, or 2.
      if (previous === undefined || !ended || !(established || fitToFollow.test(previous))) return undefined
      const decoded = readNumber(line, '', settings)
      established ||= decoded !== undefined
      return decoded && [decoded]
    }
  },
}
