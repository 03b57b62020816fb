export interface Incoming {
  topic: string
  payload: Uint8Array
  retained: boolean
}

/** What the server wants of its site's broker. */
export interface Listener {
  topics: string[]
  /** Topics on which only the server may publish, where the broker is its own. */
  reserved: string[]
  /** Gives how long the sender should be kept waiting, where the broker can do that. */
  onMessage: (message: Incoming) => number | void
  onOversized: () => void
}

/** The server's way to a broker, its own or another. */
export interface Link {
  /** Set where the broker is the built-in one. */
  readonly port?: number
  readonly connected: boolean
  /** Rejects, and queues nothing, while the broker is away. */
  publish(topic: string, payload: string, options?: { retain?: boolean; qos?: 0 | 1 }): Promise<void>
  /** Goes up by one with each connection, so that retained messages can be sent afresh. */
  readonly connections: number
  /** Takes up topics that have been added to the listener's. The built-in broker hears everything anyway. */
  subscribe?(): void
  close(): Promise<void>
}

/** Whether a subscription's filter, with its `+` and `#`, takes in a topic. */
export function matchesTopic(filter: string, topic: string): boolean {
  const [wanted, levels] = [filter.split('/'), topic.split('/')]
  const rest = wanted.indexOf('#')
  const fixed = rest < 0 ? wanted : wanted.slice(0, rest)
  const long = rest < 0 ? levels.length === fixed.length : levels.length >= fixed.length
  return long && fixed.every((level, i) => level === '+' || level === levels[i])
}
