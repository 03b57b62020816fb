import { LAN_HOST } from '../../support/browser.ts'
import { sharedBrowser, signIn, textOf } from '../browser.ts'

const NAMES = { responsible: 'Stage manager', crew: 'Head rigger' }

export const FESTIVAL = { name: 'Summer festival', responsible: NAMES.responsible }

export const goTo = (page, id: string) => page.evaluate((hash) => (location.hash = hash), `#/${id}`)

/** Opens one of a real server's pages as a tablet does, on plain HTTP, signed in by a link unless the role is null. */
export function visitor() {
  const open = sharedBrowser()
  return async (site, id: string, role = 'responsible', options = {}) => {
    const key = role ? `#key=${site.credentials.keys[role]}` : ''
    const page = await open(`http://${LAN_HOST}:${site.port}/${key}`, options)
    if (role) await signIn(page, NAMES[role])
    await goTo(page, id)
    return page
  }
}

export const cardText = (page, heading: string) => textOf(page, `section.card[aria-label="${heading}"]`)
export const row = (page, text: string) => page.locator('main li', { hasText: text })

/** Fills in the open sheet by its labels, confirms it, and waits for the server to accept. */
export async function answer(page, confirm: string, fields = {}) {
  const sheet = page.locator('hwap-sheet')
  for (const [label, text] of Object.entries(fields))
    await sheet.getByRole('textbox', { name: label }).fill(text)
  await sheet.getByRole('button', { name: confirm, exact: true }).click()
  await sheet.waitFor({ state: 'detached' })
}
