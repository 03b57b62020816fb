import { ReadlineParser } from '@serialport/parser-readline'

const CR = 0x0d
const LF = 0x0a
/** Room for a weather station's JSON; a sensor's frame is under 200. */
const MAX_LINE_BYTES = 16_384

/** Splits on CR, LF or both. The library's parser knows one delimiter and no limit, so both are settled ahead of it. */
export class LineSplitter {
  private readonly parser = new ReadlineParser({
    encoding: 'latin1',
    includeDelimiter: true,
    readableObjectMode: true,
  })
  private lineBytes = 0

  /** The lines that these bytes complete. Only the first can be empty. */
  push(bytes: Uint8Array): string[] {
    const kept = Buffer.allocUnsafe(bytes.length)
    let length = 0
    for (const byte of bytes) {
      const isEnd = byte === CR || byte === LF
      this.lineBytes = isEnd ? 0 : this.lineBytes + 1
      if (isEnd && kept[length - 1] === LF) continue
      if (this.lineBytes < MAX_LINE_BYTES) kept[length++] = isEnd ? LF : byte
      // Spoils what is kept of an overlong line, so that it cannot pass for a whole one.
      else if (this.lineBytes === MAX_LINE_BYTES) kept[length++] = 0
    }
    if (length > 0) this.parser.write(kept.subarray(0, length))
    const lines: string[] = []
    for (let line; (line = this.parser.read() as string | null) !== null;) lines.push(line.slice(0, -1))
    return lines
  }

  /** What is left with no line end. */
  rest(): string {
    return this.push(Uint8Array.of(LF))[0] ?? ''
  }
}
