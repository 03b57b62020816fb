import { defineConfig } from 'vite'

export default defineConfig({
  build: {
    outDir: '../dist/public',
    emptyOutDir: true,
    // The oldest iPads still in use on stages stop at Safari 15.
    target: ['safari15.4', 'chrome100', 'firefox104'],
    modulePreload: false,
    license: { fileName: 'library-licences.txt' },
  },
})
