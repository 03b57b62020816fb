// What an anemometer sent down its wire, read by the same decoders as the device uses.
import { createDecoder, PROTOCOL_NAMES, type Decoded, type Sample } from '../../device/protocols/index.ts'
import { ONLY_SENSOR, OptionError } from '../types.ts'
import type { Layout, LineParser, LogOptions, LogText } from '../types.ts'
import { chooseCaptureClock } from './capture-clock.ts'

const BINARY = ['davis', 'modbus']
/** No packet is shorter, so at most one ends in each piece. */
const PIECE_BYTES = 7
const HEAD_PIECES = 1000

async function* piecesOf(text: LogText): AsyncGenerator<string[]> {
  for await (const chunk of text.bytes())
    yield chunk.toString('latin1').match(new RegExp(`.{1,${PIECE_BYTES}}`, 'gs')) ?? []
}

const isSample = (decoded: Decoded): decoded is Sample => !('fault' in decoded)
const highestMph = ({ speedMph, gustMph = 0 }: Sample): number => Math.max(speedMph, gustMph)

function newDecoder(
  { protocol, unit }: LogOptions,
  lineEnd: string,
): { decode: (line: string) => Decoded[]; decoder: ReturnType<typeof createDecoder> } {
  const decoder = createDecoder({ protocol, unit })
  return { decoder, decode: (line) => decoder.push(Buffer.from(line + lineEnd, 'latin1')) }
}

interface Trial {
  protocol: string
  /** Empty for a protocol of binary packets. */
  lineEnd: string
  found: { line: string; decoded: Decoded }[]
}

/** What the decoders make of a file's start, if enough of it is frames. */
function tryOut(head: string[], options: LogOptions, lineEnd: string): Trial | undefined {
  const { decoder, decode } = newDecoder(options, lineEnd)
  const found = head.flatMap((line) => decode(line).map((decoded) => ({ line, decoded })))
  const isCapture = lineEnd === '' ? decoder.frames > 0 : decoder.frames > decoder.unknownLines / 10
  return isCapture && decoder.protocol ? { protocol: decoder.protocol, lineEnd, found } : undefined
}

async function recognise(text: LogText, options: LogOptions): Promise<Trial | undefined> {
  const asText = tryOut(text.head, options, '\n')
  // A list of bare numbers is a table, and may have a heading that gives its unit.
  if (asText?.protocol === 'number' && options.protocol !== 'number') return undefined
  if (asText && !BINARY.includes(asText.protocol)) return asText
  for await (const pieces of piecesOf(text)) {
    const asPackets = tryOut(pieces.slice(0, HEAD_PIECES), options, '')
    return asPackets && BINARY.includes(asPackets.protocol) ? asPackets : undefined
  }
}

export async function capture(text: LogText, options: LogOptions): Promise<Layout | undefined> {
  const { protocol = 'auto' } = options
  if (!PROTOCOL_NAMES.includes(protocol))
    throw new OptionError('protocol', `--protocol: expected one of ${PROTOCOL_NAMES.join(', ')}.`)
  const trial = await recognise(text, options)
  if (!trial && protocol !== 'auto')
    throw new OptionError(
      'protocol',
      `The file does not start with ${protocol} frames. Try without --protocol.`,
    )
  if (!trial) return undefined

  const samples = trial.found.flatMap(({ line, decoded }) =>
    isSample(decoded) ? { line, sample: decoded } : [],
  )
  for (const { decoded } of trial.found)
    if (!isSample(decoded) && decoded.needs === 'unit') throw new OptionError('unit', decoded.fault)
  // The very first line may have lost its start, and its stamp with it.
  const time = await chooseCaptureClock(text, samples[1] ?? samples[0], options)

  const newParser = (): LineParser => {
    const { decode } = newDecoder(options, trial.lineEnd)
    const timeOf = time.newReader()
    return (line) => {
      const decoded = decode(line)
      const [sample] = decoded.filter(isSample).sort((a, b) => highestMph(b) - highestMph(a))
      const atMs = timeOf(line, sample)
      if (!sample)
        return decoded.some((one) => 'damaged' in one) ? 'garbled line' : decoded[0] && 'sensor fault'
      if (!(Math.abs(atMs) < 1e13)) return 'unreadable time'
      const { source, gustMph, speedMph, directionDeg } = sample
      return { atMs, sensorId: source || ONLY_SENSOR, gustMph, speedMph, directionDeg }
    }
  }
  return {
    format: `serial capture (${trial.protocol})`,
    columns: { time: time.name, speed: 'the wind in each frame' },
    unit: options.unit ? `${options.unit}, unless a frame says otherwise` : 'as each frame says',
    ...time.clock,
    slowSpeed: samples.some(({ sample }) => sample.averaged) ? 'mean' : 'spot',
    notes: [],
    warnings: [],
    ...(trial.lineEnd === '' && { pieces: () => piecesOf(text) }),
    newParser,
  }
}
