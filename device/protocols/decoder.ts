import { Choice } from './choice.ts'
import { LineSplitter } from './lines.ts'
import type {
  Decoded,
  LineProtocol,
  LineReader,
  PacketProtocol,
  PacketReader,
  Protocol,
  SensorSettings,
} from './types.ts'

export interface DecoderSettings extends SensorSettings {
  /** The bytes are known to begin at the start of a line, so a first bare number can be believed. */
  fromStart?: boolean
  /** Gives every frame, even where one wind is sent several ways or `pick` names another sensor. */
  everyFrame?: boolean
}

/** Turns bytes, split anyhow, into samples and faults. It holds no clock and a bounded buffer. */
export class Decoder {
  /** The name of the protocol last recognised, by a frame of any kind. */
  protocol: string | undefined
  /** Sound frames of a known protocol, with or without wind. */
  frames = 0
  /** Lines of no known protocol, and how many of those were readable text. */
  unknownLines = 0
  unknownTextLines = 0
  readonly choice: Choice

  private readonly splitter = new LineSplitter()
  private readonly packetReaders: { protocol: PacketProtocol; read: PacketReader }[]
  private readers: { protocol: LineProtocol; read: LineReader }[]
  private previous: string | undefined
  private tail = Buffer.alloc(0)

  constructor(
    protocols: Protocol[],
    private readonly settings: DecoderSettings,
  ) {
    this.choice = new Choice(settings.pick)
    this.previous = settings.fromStart ? '' : undefined
    this.packetReaders = protocols
      .filter((protocol) => 'packetReader' in protocol)
      .map((protocol) => ({ protocol, read: protocol.packetReader(settings) }))
    this.readers = protocols
      .filter((protocol) => 'lineReader' in protocol)
      .map((protocol) => ({ protocol, read: protocol.lineReader(settings) }))
  }

  push(bytes: Uint8Array): Decoded[] {
    const packets = this.readPackets(bytes)
    const lines = this.readers.length > 0 ? this.splitter.push(bytes) : []
    return this.chosen([...packets, ...lines.flatMap((line) => this.readLine(line, true))])
  }

  /** At the end of a file: a last frame with no line end, if it proves itself whole. */
  end(): Decoded[] {
    return this.chosen(this.readLine(this.splitter.rest(), false))
  }

  private chosen(all: Decoded[]): Decoded[] {
    return this.settings.everyFrame ? all : all.filter((decoded) => this.choice.keeps(decoded))
  }

  private recognised(protocol: Protocol): void {
    this.frames++
    if (this.protocol === protocol.name) return
    this.protocol = protocol.name
    // From here on, a line that is a bare number is a scrap of a frame.
    this.readers = this.readers.filter((reader) => reader.protocol === protocol || !reader.protocol.unframed)
  }

  private readLine(line: string, ended: boolean): Decoded[] {
    const { previous } = this
    if (line !== '' || previous === undefined) this.previous = line
    if (line === '') return []
    for (const { protocol, read } of this.readers) {
      const decoded = read(line, { previous, ended })
      if (!decoded) continue
      if (!decoded.some((one) => 'fault' in one && one.damaged)) this.recognised(protocol)
      return decoded
    }
    this.unknownLines++
    if (/^[\t -~]{3,}$/.test(line)) this.unknownTextLines++
    return []
  }

  private readPackets(chunk: Uint8Array): Decoded[] {
    if (this.packetReaders.length === 0) return []
    const bytes = Buffer.concat([this.tail, chunk])
    const found: Decoded[] = []
    for (const { protocol, read } of this.packetReaders) {
      for (let end = this.tail.length + 1; end <= bytes.length; end++) {
        const decoded = read(bytes, end)
        if (!decoded) continue
        this.recognised(protocol)
        found.push(...[decoded].flat())
      }
    }
    this.tail = bytes.subarray(-Math.max(...this.packetReaders.map(({ protocol }) => protocol.longestBytes)))
    return found
  }
}
