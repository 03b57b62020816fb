import { isLoopback } from '../server/access/throttle.ts'
import { signInLink } from '../server/http/routes/people.ts'
import type { Server } from '../server/server.ts'

/** Tells the person at the terminal where the dashboard is and how to sign in. */
export async function welcome({ url, mqttPort, credentials }: Server, host: string): Promise<void> {
  const crew = signInLink(url, credentials.keys.crew)
  console.log(`Dashboard:  ${url}`)
  if (mqttPort !== undefined)
    console.log(`Broker:     mqtt://${isLoopback(host) ? host : new URL(url).hostname}:${mqttPort}`)
  console.log(`\nAnyone may watch. To act, open a link and give your name.`)
  console.log(`  Responsible person (keep it private):  ${signInLink(url, credentials.keys.responsible)}`)
  console.log(`  Crew (also the QR code below):         ${crew}\n`)
  const { toString } = (await import('qrcode')).default
  console.log(await toString(crew, { type: process.stdout.isTTY ? 'terminal' : 'utf8', small: true }))
  if (isLoopback(host))
    console.log('Only this computer can open these. For tablets and phones, add --host 0.0.0.0')
}
