import type { AddressInfo, Server } from 'node:net'
import { InputError, messageOf } from '../core/errors.ts'

/** Starts listening and gives the port. `flag` is what a person would change to choose another. */
export async function listen(server: Server, host: string, port: number, flag: string): Promise<number> {
  try {
    await new Promise<void>((resolve, reject) => server.once('error', reject).listen(port, host, resolve))
  } catch (error) {
    const reasons: Record<string, string> = {
      EADDRINUSE: `Port ${port} is in use. Stop the other program, or choose another port with ${flag}.`,
      EACCES: `Port ${port} needs more rights than this user has. Choose one over 1024 with ${flag}.`,
    }
    const code = (error as NodeJS.ErrnoException).code ?? ''
    throw new InputError(reasons[code] ?? `Cannot listen on ${host} (${messageOf(error)}). Check --host.`)
  }
  // A failure to accept one connection must not end the process.
  server.on('error', () => {})
  return (server.address() as AddressInfo).port
}
