import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { scratchDir } from './scratch.ts'

/** For 127.0.0.1. Needs `openssl`. */
export function selfSigned() {
  const dir = scratchDir()
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert'
  const subject = '-subj /CN=127.0.0.1 -addext subjectAltName=IP:127.0.0.1'
  execFileSync('openssl', `${request} ${subject}`.split(' '), { cwd: dir, stdio: 'ignore' })
  return { cert: readFileSync(join(dir, 'cert')), key: readFileSync(join(dir, 'key')) }
}
