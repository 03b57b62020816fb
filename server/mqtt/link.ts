export interface Incoming {
  topic: string
  payload: Uint8Array
  retained: boolean
}

/** The server's way to a broker, its own or another. */
export interface Link {
  readonly connected: boolean
  /** Rejects, and queues nothing, while the broker is away. */
  publish(topic: string, payload: string, options?: { retain?: boolean; qos?: 0 | 1 }): Promise<void>
  /** Goes up by one with each connection, so that retained messages can be sent afresh. */
  readonly connections: number
  /** Whether any client subscribes to the topic. Only the built-in broker can tell. */
  isHeard?(topic: string): boolean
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
