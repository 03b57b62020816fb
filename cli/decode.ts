import { once } from 'node:events'
import { createReadStream, existsSync, statSync } from 'node:fs'
import type { Command } from 'commander'
import { InputError, messageOf } from '../core/errors.ts'
import { round } from '../core/units.ts'
import { bootClock } from '../device/clock.ts'
import { createDecoder, type Decoded, type Decoder, type DecoderSettings } from '../device/protocols/index.ts'
import { checkSettings, type SensorOptions } from '../device/settings.ts'
import { listed } from '../device/source.ts'
import { brokerLogin } from '../system/broker-login.ts'
import { addSensorOptions } from './sensor-options.ts'
import { stopOnSignal } from './signals.ts'

type Flags = SensorOptions & DecoderSettings & { all?: boolean }

const MAX_SENSORS = 20
const SHOWN_BYTES = 60

function lineFor(decoded: Decoded, named: boolean): string {
  const sensor = (named && decoded.source) || undefined
  if ('fault' in decoded) return `${JSON.stringify({ fault: decoded.fault, sensor })}\n`
  const [speedMph, gustMph] = [decoded.speedMph, decoded.gustMph].map((mph) => mph && round(mph, 3))
  const directionDeg = decoded.directionDeg && round(decoded.directionDeg, 1)
  return `${JSON.stringify({ speedMph, gustMph, directionDeg, warning: decoded.warning, sensor })}\n`
}

function linesFor(decoded: Decoded[], { all = false }: Flags): string {
  return decoded.map((one) => lineFor(one, all)).join('')
}

function isSerialPort(path: string): boolean {
  if (/^COM\d+$/i.test(path)) return true
  return (
    !/^\/dev\/(null|zero|stdin|u?random)$/.test(path) &&
    existsSync(path) &&
    statSync(path).isCharacterDevice()
  )
}

/** Listens as the daemon would, and says why whenever no wind comes. */
async function decodeLive(path: string, flags: Flags): Promise<void> {
  const { startListener } = await import('../device/listener.ts')
  const { checkSource, sourceAt } = await import('../device/sources.ts')
  const options = sourceAt(path, flags, brokerLogin('HWAP_SOURCE'))
  checkSource(options, flags)
  const listener = startListener(options, flags, {
    clock: bootClock(),
    log: console.error,
    onHeard: (_readings, decoded) => process.stdout.write(linesFor(decoded, flags)),
  })
  let said: string | null = null
  setInterval(() => {
    const problem = listener.problem()
    if (problem && problem !== said) console.error(problem)
    said = problem
  }, 250)
  stopOnSignal(listener.stop)
}

async function* chunksOf(path: string): AsyncGenerator<Buffer> {
  try {
    yield* path === '-' ? process.stdin : createReadStream(path)
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT'
    throw new InputError(
      missing ? `There is no file or port ${path}.` : `Cannot read ${path}: ${messageOf(error)}.`,
    )
  }
}

function whyNothing(decoder: Decoder, head: Buffer, flags: Flags): string {
  if (head.length === 0) return 'There are no bytes to decode.'
  if (decoder.choice.others.size > 0)
    return `No sensor matches --pick ${flags.pick}. Found: ${listed(decoder.choice.others)}.`
  if (decoder.frames > 0) return `Found ${decoder.protocol} messages, but none holds wind.`
  const text = head.toString('latin1')
  if (/^[\t\r\n -~]*$/.test(text))
    return 'The text is not recognised as wind. Check --protocol; a line needs its line end.'
  const hex = head
    .subarray(0, 16)
    .toString('hex')
    .replace(/..(?!$)/g, '$& ')
  return `The bytes are not recognised (they begin ${hex}). The baud rate may be wrong; Modbus and T24 need --protocol.`
}

async function decodeFile(path: string, flags: Flags): Promise<void> {
  checkSettings(flags, 'file')
  const decoder = createDecoder(flags)
  const sensors = new Map<string, { samples: number; peakMph: number }>()
  let needed: string | undefined
  let faults = 0
  let head = Buffer.alloc(0)

  const print = async (decoded: Decoded[]): Promise<void> => {
    for (const one of decoded) {
      if ('fault' in one) {
        faults++
        if (one.needs) needed ??= one.fault
      } else if (sensors.has(one.source) || sensors.size < MAX_SENSORS) {
        const { samples = 0, peakMph = 0 } = sensors.get(one.source) ?? {}
        sensors.set(one.source, {
          samples: samples + 1,
          peakMph: Math.max(peakMph, one.speedMph, one.gustMph ?? 0),
        })
      }
    }
    if (!process.stdout.write(linesFor(decoded, flags))) await once(process.stdout, 'drain')
  }
  for await (const chunk of chunksOf(path)) {
    if (head.length < SHOWN_BYTES) head = Buffer.concat([head, chunk.subarray(0, SHOWN_BYTES)])
    await print(decoder.push(chunk))
  }
  await print(decoder.end())

  const notes = [...sensors].map(
    ([source, { samples, peakMph }]) =>
      `${decoder.protocol}${source && ` sensor ${source}`}: ${samples} sample(s), the highest ${peakMph.toFixed(1)} mph.`,
  )
  const { repeats } = decoder.choice
  if (sensors.size > 1)
    notes.push('There are several sensors: --pick NAME keeps one, and --all labels each line.')
  if (faults > 0) notes.push(`${faults} fault(s).`)
  if (repeats > 0) notes.push(`${repeats} frame(s) sent the same wind another way; --all shows them.`)
  if (decoder.unknownLines > 0 && decoder.frames > 0 && !/davis|modbus|t24/.test(decoder.protocol ?? ''))
    notes.push(`${decoder.unknownLines} line(s) were cut, or of no known protocol.`)
  if (
    !flags.fromStart &&
    /^[\d.]+[\r\n]/.test(head.toString('latin1')) &&
    (decoder.protocol ?? 'number') === 'number'
  )
    notes.push('A bare number on the first line may be cut, so it was left out; --from-start keeps it.')
  if (sensors.size === 0 && faults === 0) {
    notes.unshift(whyNothing(decoder, head, flags))
    process.exitCode = 1
  }
  if (needed && sensors.size === 0) throw new InputError(needed)
  console.error(notes.join('\n'))
}

export function define(command: Command): void {
  command
    .argument(
      '<file>',
      'a capture, JSON lines of MQTT payloads, a serial port, a URL, or - for standard input',
    )
    .option('--topic <topic>', "the sensor's topic, on an MQTT source")
    .option('--all', "show every frame, with its sensor's name, even where one wind is sent several ways")
    .option('--from-start', 'the bytes begin at the start of a line, so keep a first bare number')
  addSensorOptions(command).action((path: string, flags: Flags) => {
    const settings = { ...flags, everyFrame: flags.all }
    return isSerialPort(path) || path.includes('://')
      ? decodeLive(path, settings)
      : decodeFile(path, settings)
  })
}
