import { AxeBuilder } from '@axe-core/playwright'

/** What axe-core finds serious on the page as it is. Only its colours differ by night. Null is for a page with no themes. */
export async function seriousFindings(page, themes = ['day', 'night']) {
  const found: string[] = []
  for (const theme of themes) {
    await page.emulateMedia({ colorScheme: theme === 'night' ? 'dark' : 'light' })
    if (theme) await page.locator(`html[data-theme=${theme}]`).waitFor()
    const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ['violations'] })
    const { violations } = await (theme === 'night' ? axe.withRules('color-contrast') : axe).analyze()
    for (const { id, impact, nodes } of violations)
      if (impact === 'serious' || impact === 'critical')
        found.push(...nodes.map(({ target }) => `${theme}: ${id} at ${target.flat().slice(-2).join(' ')}`))
  }
  return found
}
