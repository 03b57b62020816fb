import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8')

/** What axe-core finds serious on the page as it is. Only its colours differ by night. Null is for a page with no themes. */
export async function seriousFindings(page, themes = ['day', 'night']) {
  // Loading it takes longer than a check does.
  if (await page.evaluate(() => !window.axe)) await page.evaluate(AXE)
  const found: string[] = []
  for (const theme of themes) {
    await page.emulateMedia({ colorScheme: theme === 'night' ? 'dark' : 'light' })
    if (theme) await page.locator(`html[data-theme=${theme}]`).waitFor()
    const violations = await page.evaluate(async (options) => (await window.axe.run(options)).violations, {
      resultTypes: ['violations'],
      ...(theme === 'night' && { runOnly: ['color-contrast'] }),
    })
    for (const { id, impact, nodes } of violations)
      if (impact === 'serious' || impact === 'critical')
        found.push(...nodes.map(({ target }) => `${theme}: ${id} at ${target.flat().slice(-2).join(' ')}`))
  }
  return found
}
