import { statSync } from 'node:fs'
import { SerialPort } from 'serialport'
import { messageOf } from '../core/errors.ts'

export type Parity = 'none' | 'even' | 'odd'

const DEADLINE_MS = 3000

/** The driver of a wedged adapter may never call back. */
function orGiveUp(act: (done: () => void) => void): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, DEADLINE_MS)
    act(() => resolve(clearTimeout(timer)))
  })
}

export function openPort(path: string, baudRate: number, parity: Parity = 'none'): Promise<SerialPort> {
  return new Promise((resolve, reject) => {
    let abandoned = false
    const timer = setTimeout(() => {
      abandoned = true
      reject(new Error('its adapter does not respond; re-plug it'))
    }, DEADLINE_MS)
    const port: SerialPort = new SerialPort({ path, baudRate, parity }, (error) => {
      clearTimeout(timer)
      if (error) return reject(error)
      if (abandoned) return void closePort(port)
      // What the system buffered before now is old wind.
      void orGiveUp((done) => port.flush(done)).then(() => resolve(port))
    })
    // A failure also closes the port or silences it, and is dealt with there.
    port.on('error', () => {})
  })
}

export function closePort(port: SerialPort): Promise<void> {
  return orGiveUp((done) => port.close(done))
}

export function setBaud(port: SerialPort, baudRate: number): Promise<void> {
  return orGiveUp((done) => port.update({ baudRate }, done))
}

/** Changes when the path goes, or comes to lead to another device. Constant on Windows, where a port is no file. */
export function portIdentity(path: string): string {
  try {
    if (process.platform === 'win32') return path
    const { rdev, ino } = statSync(path)
    return `${rdev}:${ino}`
  } catch {
    return 'gone'
  }
}

export function whyNotOpen(path: string, error: unknown): string {
  const message = messageOf(error)
  if (/no such|not found/i.test(message))
    return `The serial port ${path} is missing. Check the USB plug; "hwap ports" lists the ports.`
  if (/lock|busy|access denied/i.test(message))
    return `The serial port ${path} is locked by another program. Close that program.`
  if (/permission/i.test(message))
    return `No permission to open ${path}. On Linux, add this user to the "dialout" group and sign in again.`
  if (/ioctl|is a directory/i.test(message))
    return `${path} is not a serial port. "hwap ports" lists the ports.`
  return `The serial port ${path} cannot be opened (${message.replace(/^Error:? /, '')}).`
}
