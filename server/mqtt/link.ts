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
  close(): Promise<void>
}
