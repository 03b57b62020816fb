import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { marked } from 'marked'
import { defineConfig, type Plugin } from 'vite'

/** The crew card that is served is the manual's own page. */
const crewCard: Plugin = {
  name: 'crew-card',
  transformIndexHtml: {
    order: 'pre',
    handler(page) {
      const card = readFileSync(join(import.meta.dirname, '../docs/crew.md'), 'utf8')
      const html = marked(card.replaceAll('](images/', '](../docs/images/'), { async: false })
      return page.replace('<!-- docs/crew.md -->', () => html)
    },
  },
}

export default defineConfig({
  plugins: [crewCard],
  build: {
    outDir: '../dist/public',
    emptyOutDir: true,
    // The oldest iPads still in use on stages stop at Safari 15.
    target: ['safari15.4', 'chrome100', 'firefox104'],
    modulePreload: false,
    license: { fileName: 'library-licences.txt' },
    rolldownOptions: { input: ['index.html', 'crew.html'].map((name) => join(import.meta.dirname, name)) },
  },
})
