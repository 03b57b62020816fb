import { expect, test } from 'vitest'
import { serveHwap } from '../support/server.ts'
import { SECRETS, serviceSettings, startServices } from '../support/services.ts'

test('a message gets through a link on which a handshake takes 600 ms', async () => {
  const services = await startServices()
  const { ntfy } = serviceSettings({ ...services, url: services.url.replace('127.0.0.1', 'slow.test') })
  const recipients = [{ name: 'Manager', channels: { ntfy: { env: 'NTFY_TOPIC' } } }]
  const site = await serveHwap({
    yaml: JSON.stringify({ recipients, services: { ntfy } }),
    env: { ...SECRETS, NODE_OPTIONS: `--import=${new URL('../support/slow-link.js', import.meta.url)}` },
  })
  await site.post('/api/drill')
  await expect.poll(() => services.accepted[0]?.to).toBe(SECRETS.NTFY_TOPIC)
})
