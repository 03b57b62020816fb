import { execFileSync } from 'node:child_process'
import { closeSync, lstatSync, readlinkSync, rmSync, symlinkSync, writeSync } from 'node:fs'
import { createRequire } from 'node:module'
import { ReadStream } from 'node:tty'
import { InputError, messageOf } from '../core/errors.ts'

/** The sensor's end of a pseudo-terminal. */
export interface PseudoTerminal {
  /** What a program opens as its serial port: the link, if one was asked for. */
  path: string
  /** Like a wire, it drops what nobody is reading. */
  write(bytes: string | Buffer): void
  onData(listener: (bytes: Buffer) => void): void
  close(): void
}

interface Native {
  open(columns: number, rows: number): { master: number; slave: number; pty: string }
}

/** The library's own `open` reads from the far end too, and would take the device's bytes. Hence its pinned version. */
function loadNative(): Native | undefined {
  try {
    if (process.platform === 'win32') return undefined
    const { requireBinary } = createRequire(import.meta.url)('@lydell/node-pty/requireBinary.js') as {
      requireBinary: (file: string) => Native
    }
    return requireBinary('pty.node')
  } catch {
    return undefined
  }
}

export function hasPseudoTerminals(): boolean {
  return loadNative() !== undefined
}

function linkTo(target: string, link: string): void {
  try {
    if (lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink()) rmSync(link)
    symlinkSync(target, link)
  } catch (error) {
    const exists = (error as NodeJS.ErrnoException).code === 'EEXIST'
    throw new InputError(
      `Cannot make the link ${link}: ${exists ? 'a file of that name is in the way' : messageOf(error)}.`,
    )
  }
}

export function openPseudoTerminal(link?: string): PseudoTerminal {
  const native = loadNative()
  if (!native) {
    throw new InputError(
      'No pseudo-terminal is available here: it needs Linux or macOS, and the optional package @lydell/node-pty. ' +
        'The simulator can use MQTT instead: see --broker.',
    )
  }
  const { master, slave, pty } = native.open(80, 24)
  const input = new ReadStream(master).on('error', () => {})
  const close = (): void => {
    if (input.destroyed) return
    input.destroy()
    closeSync(slave)
    // A newer simulator may have taken the link over.
    if (link && lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink() && readlinkSync(link) === pty)
      rmSync(link)
  }
  try {
    // A new terminal echoes and rewrites line ends, which a serial line does not.
    execFileSync('stty', ['raw', '-echo'], { stdio: [slave, 'ignore', 'ignore'] })
    if (link) linkTo(pty, link)
  } catch (error) {
    close()
    throw error
  }
  return {
    path: link ?? pty,
    write(bytes) {
      try {
        if (!input.destroyed) writeSync(master, Buffer.from(bytes))
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error
      }
    },
    onData: (listener) => void input.on('data', listener),
    close,
  }
}
