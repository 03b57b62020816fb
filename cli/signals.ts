/** Stops what a command started on Ctrl-C or a service manager's signal, then exits. */
export function stopOnSignal(stop: () => Promise<void> | void): void {
  let stopping = false
  const handler = async (): Promise<void> => {
    if (stopping) return
    stopping = true
    // A peer that never answers must not keep the process alive.
    setTimeout(() => process.exit(0), 5000)
    await stop()
    process.exit(0)
  }
  process.on('SIGINT', handler).on('SIGTERM', handler)
}
