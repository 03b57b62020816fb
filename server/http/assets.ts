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

const PAGES = ['', 'setup']

/** Serves the built dashboard from memory, so that no request names a path on disk. */
export function serveAssets(app: FastifyInstance): void {
  const folder = packagePath('dist', 'public')
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : []
  const files = new Map<string, { type: string; bytes: Buffer; gzipped?: Buffer }>()
  for (const name of names.filter((each) => statSync(join(folder, each)).isFile())) {
    const type = TYPES[extname(name)] ?? 'application/octet-stream'
    const file = { type, bytes: readFileSync(join(folder, name)) }
    for (const path of name === 'index.html' ? PAGES : [name.replaceAll('\\', '/')]) files.set(path, file)
  }
  app.get<{ Params: { '*': string } }>('/*', ({ params: { '*': path }, headers }, reply) => {
    const file = files.get(path)
    if (!file) return reply.callNotFound()
    reply.type(file.type).header('vary', 'accept-encoding')
    // These names hold a hash of their content.
    if (path.startsWith('assets/')) reply.header('cache-control', 'max-age=31536000, immutable')
    if (!headers['accept-encoding']?.includes('gzip')) return file.bytes
    reply.header('content-encoding', 'gzip')
    return (file.gzipped ??= gzipSync(file.bytes))
  })
}
