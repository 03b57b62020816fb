import { isLoopback } from '../server/access/throttle.ts'
import { reachableUrl } from '../server/http/address.ts'
import { signInLink } from '../server/http/routes/people.ts'
import type { Server } from '../server/server.ts'

export async function printQrCode(link: string, host: string): Promise<void> {
  const { toString } = (await import('qrcode')).default
  console.log(await toString(link, { type: process.stdout.isTTY ? 'terminal' : 'utf8', small: true }))
  if (isLoopback(host))
    console.log('Only this computer can open that. For tablets and phones, add --host 0.0.0.0')
}

/** Tells the person at the terminal where the dashboard is and how to sign in. */
export async function welcome({ url, mqttPort, credentials }: Server, host: string): Promise<void> {
  const crew = signInLink(url, credentials.keys.crew)
  console.log(`Dashboard:  ${url}`)
  if (mqttPort !== undefined)
    console.log(`Broker:     mqtt://${new URL(reachableUrl(host, mqttPort, false)).hostname}:${mqttPort}`)
  console.log(`\nAnyone may watch. To act, open a link and give your name.`)
  console.log(`  Responsible person (keep it private):  ${signInLink(url, credentials.keys.responsible)}`)
  console.log(`  Crew (also the QR code below):         ${crew}\n`)
  await printQrCode(crew, host)
}
