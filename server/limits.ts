/** Each is well above real use. docs/api.md lists them for users. */
export const LIMITS = {
  requestBytes: 16 * 1024,
  settingsBytes: 4 * 1024 * 1024,
  uploadBytes: 256 * 1024 * 1024,
  socketMessageBytes: 1024,
  /** A dashboard this far behind is cut off; it reconnects to a whole, fresh state. */
  socketBacklogBytes: 4 * 1024 * 1024,
  mqttPacketBytes: 256 * 1024,
  connections: 4000,
  /** Loopback is exempt from the limits for one address, since a proxy speaks for many from there. */
  connectionsPerAddress: 250,
  requestsPerAddressPerSecond: 200,
  failedSignInsPerAddressPerMinute: 10,
  /** Past this the built-in broker slows the sender down. */
  messagesPerSensorPerSecond: 5000,
  /** An outside broker cannot be made to, so past this only a gust over the held peak is taken. */
  messagesPerSensorPerMinute: 600_000,
  signIns: 1000,
}
