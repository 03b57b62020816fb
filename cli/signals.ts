/** Stops what a command started on Ctrl-C, a closed terminal or a service manager's signal, then exits. */
export function stopOnSignal(stop: () => Promise<void> | void): void {
  // From here on the output is only a log, and a closed pipe or a full disk under it must not end the monitoring.
  for (const stream of [process.stdout, process.stderr])
    stream.removeAllListeners('error').on('error', () => {})
  let stopping = false
  const handler = async (): Promise<void> => {
    if (stopping) return
    stopping = true
    // A peer that never answers must not keep the process alive.
    setTimeout(() => process.exit(0), 8000)
    await stop()
    process.exit(0)
  }
  process.on('SIGINT', handler).on('SIGTERM', handler).on('SIGHUP', handler)
}
