import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { extname, join } from 'node:path'
import { gzipSync } from 'node:zlib'
import type { FastifyInstance } from 'fastify'
import { packagePath } from '../../system/package-root.ts'

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
}

/** Serves the built dashboard from memory: a route for each file, so that no request names a path on disk. */
export function serveAssets(app: FastifyInstance): void {
  const folder = packagePath('dist', 'public')
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : []
  for (const name of names.filter((each) => statSync(join(folder, each)).isFile())) {
    const paths = name === 'index.html' ? ['/', '/setup'] : [`/${name.replaceAll('\\', '/')}`]
    const bytes = readFileSync(join(folder, name))
    let gzipped: Buffer | undefined
    for (const path of paths)
      app.get(path, (request, reply) => {
        reply.type(TYPES[extname(name)] ?? 'application/octet-stream').header('vary', 'accept-encoding')
        // These names hold a hash of their content.
        if (path.startsWith('/assets/')) reply.header('cache-control', 'max-age=31536000, immutable')
        if (!request.headers['accept-encoding']?.includes('gzip')) return bytes
        reply.header('content-encoding', 'gzip')
        return (gzipped ??= gzipSync(bytes))
      })
  }
}
