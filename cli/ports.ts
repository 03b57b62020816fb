import { readdirSync, realpathSync } from 'node:fs'
import { join } from 'node:path'
import type { Command } from 'commander'
import { SerialPort } from 'serialport'

interface Port {
  path: string
  /** A name that survives re-plugging and reboots, where the system gives one. */
  steadyPath: string | null
  description: string
}

type Found = Partial<Awaited<ReturnType<typeof SerialPort.list>>[number]> & { path: string }

const BY_ID = '/dev/serial/by-id'

function pathsIn(dir: string): string[] {
  try {
    return readdirSync(dir).map((name) => join(dir, name))
  } catch {
    return []
  }
}

export async function listPorts(): Promise<Port[]> {
  const steady = new Map(pathsIn(BY_ID).map((path) => [realpathSync(path), path]))
  // On Linux the library asks udevadm, which a container or a small system may lack.
  const found: Found[] = await SerialPort.list().catch(() =>
    pathsIn('/dev')
      .filter((path) => /\/(tty(USB|ACM|AMA)|serial)\d+$/.test(path))
      .map((path) => ({ path })),
  )
  return found
    .map(({ path, manufacturer, vendorId, productId, serialNumber }) => ({
      path,
      steadyPath: steady.get(path) ?? null,
      description: [manufacturer, vendorId && `USB ${vendorId}:${productId}`, serialNumber]
        .filter(Boolean)
        .join(', '),
    }))
    .sort(
      (a, b) =>
        Number(!a.description) - Number(!b.description) ||
        a.path.localeCompare(b.path, 'en', { numeric: true }),
    )
}

export function define(command: Command): void {
  command.option('--json', 'print JSON').action(async ({ json }: { json?: boolean }) => {
    const ports = await listPorts()
    if (json) return console.log(JSON.stringify(ports))
    for (const { path, steadyPath, description } of ports) {
      console.log(`${path.padEnd(16)} ${description}`.trimEnd())
      if (steadyPath) console.log(`  keeps its name as ${steadyPath}`)
    }
    console.error(
      ports.length > 0
        ? 'To see what a port is sending: hwap decode PORT'
        : 'No serial port was found. Plug in the USB adapter; on Windows or macOS it may need its driver.',
    )
  })
}
