import { describe, expect, test } from 'vitest'
import { tap, textOf } from '../dashboard/browser.ts'
import { FESTIVAL, visitor } from '../dashboard/pages/visit.ts'
import { fakeClock } from '../support/clock.ts'
import { lacks } from '../support/needs.ts'
import { startSite } from '../support/server.ts'

describe.skipIf(lacks('chromium'))('a tablet with its sound off', () => {
  const visit = visitor()

  test('says that nobody would hear an alarm, until the sound is turned on', async () => {
    const site = await startSite({ clock: fakeClock() })
    const page = await visit(site, '')
    await site.post('/api/event/start', FESTIVAL)
    await site.pass(68_000, 8)
    await expect.poll(textOf(page, 'hwap-alerts h2')).toBe('NOBODY WOULD HEAR AN ALARM')
    await tap(page, 'Turn on and test')
    await expect.poll(textOf(page, 'hwap-alerts h2')).toBe('Ended: NOBODY WOULD HEAR AN ALARM')
  })
})
