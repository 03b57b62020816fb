import { execFile } from 'node:child_process'

/** Tells systemd that the tick still runs, where the unit asks for that. Node has no datagram sockets for it itself. */
export function systemdWatchdog(log: (line: string) => void): (monoMs: number) => void {
  const everyMs = Number(process.env.WATCHDOG_USEC) / 1000 / 4
  let dueMs = process.env.NOTIFY_SOCKET && everyMs > 0 ? -Infinity : Infinity
  return (monoMs) => {
    if (monoMs < dueMs) return
    dueMs = monoMs + everyMs
    execFile('systemd-notify', ['WATCHDOG=1'], { timeout: Math.ceil(everyMs) }, (error) => {
      if (error?.code === 'ENOENT') log('systemd-notify is missing, so systemd will take hwap to have hung.')
    })
  }
}
