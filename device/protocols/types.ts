import type { SpeedUnit } from '../../core/units.ts'

interface Origin {
  /** Tells apart sensors that share a wire or topic, in levels: `WI`, `SUS/A`, `Fineoffset-WH65B/41`. May be empty. */
  source: string
  /** Whatever a logger wrote on the line ahead of the frame, such as a time and a tag. */
  prefix?: string
  /** Unix time, where the frame itself carries one. */
  timeMs?: number
  /** A time that names no zone, read as if it were UTC. */
  zonelessMs?: number
  /** Where one wind is sent several ways: this way's place in the order of preference, 0 first. */
  rank?: number
}

export interface Sample extends Origin {
  speedMph: number
  /** The sensor's own maximum since its last report. The larger of this and `speedMph` counts. */
  gustMph?: number
  directionDeg?: number
  /** `speedMph` is a mean over the sensor's interval. */
  averaged?: boolean
  /** Even its highest figure may be a mean over more than 3 s, however often it comes. */
  missesGusts?: boolean
  /** Something is amiss, though the speed holds. */
  warning?: string
  /** It counts as wind that blew, and says nothing of the wind now. `warning` may give the reason. */
  late?: boolean
  /** The sensor's battery and signal, in a few words. */
  status?: string
}

/** A station may tell of the same strike again and again. */
export interface Strike {
  timeMs: number
  /** The time names no zone, and was read as if it were UTC. */
  zoneless?: boolean
  distanceKm: number
}

export interface Fault extends Origin {
  /** A plain sentence. */
  fault: string
  /** The bytes failed their check, so nothing in them can be believed. */
  damaged?: boolean
  /** The flag that would settle it. */
  needs?: 'unit' | 'field'
}

export type Decoded = Sample | Fault

/** What a person tells us of a sensor. */
export interface SensorSettings {
  /** A name from `PROTOCOL_NAMES`; `auto` by default. */
  protocol?: string
  /** For formats that carry none. A unit in the frame always wins. */
  unit?: SpeedUnit
  /** Keeps only the source that has these levels. */
  pick?: string
  /** Paths into a JSON payload, such as `object.wind.0.speed`. */
  field?: string
  gustField?: string
  directionField?: string
  /** Of a polled sensor. */
  address?: string
  /** Modbus: the register that holds the speed, and the units per count. */
  register?: number
  scale?: number
  /** Modbus: 3 for holding registers, 4 for input registers. */
  function?: number
  /** Modbus: the speed is a float across two registers, and this one comes first. */
  float?: 'high-first' | 'low-first'
  /** Milliseconds between Modbus or HTTP requests. */
  poll?: number
  /** T24: the milliseconds over which the sensor is set to average its gust. */
  gustWindow?: number
  /** Hears of lightning, which comes in among the wind. */
  onStrike?: (strike: Strike) => void
}

/** Called a few times a second; gives the bytes to send now, if any. `silentMs` is Infinity until a first answer. */
export type Poll = (nowMs: number, silentMs: number) => Uint8Array | undefined

interface Common {
  name: string
  /** Whether `auto` listens for it. */
  recognisable: boolean
  /** The rates it is usually found at, likeliest first. */
  bauds: number[]
  /** For a sensor that speaks only when asked. */
  poller?: (settings: SensorSettings) => Poll
  /** Over HTTP or a WebSocket: the path where the URL has none, what to say first, and the least time between requests. */
  web?: { path: string; greeting?: string; leastPollMs?: number }
}

interface LineContext {
  /** The line before this one; undefined for the first, whose start may be cut off. */
  previous: string | undefined
  /** False for a last line with no line end, which only a checksum can show to be whole. */
  ended: boolean
}

/** Undefined for a line of another protocol; empty for one of its own that holds no wind. */
export type LineReader = (line: string, context: LineContext) => Decoded[] | undefined

export interface LineProtocol extends Common {
  /** Has no framing, so a scrap of any other protocol could pass for it. */
  unframed?: boolean
  lineReader: (settings: SensorSettings) => LineReader
}

/** The packet that ends just before `end`, if a whole and correct one does; empty if it holds no wind. */
export type PacketReader = (bytes: Buffer, end: number) => Decoded | [] | undefined

export interface PacketProtocol extends Common {
  longestBytes: number
  packetReader: (settings: SensorSettings) => PacketReader
}

export type Protocol = LineProtocol | PacketProtocol
