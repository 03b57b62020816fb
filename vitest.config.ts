import { defineConfig } from 'vitest/config'

/** By `--mode`. The unit tests need no build, browser, broker or process. */
const FILES: Record<string, string[]> = {
  test: ['test/**/*.test.ts'],
  unit: ['test/core/**/*.test.ts'],
  pictures: ['test/pictures.ts'],
}

export default defineConfig(({ mode }) => ({
  test: {
    include: FILES[mode],
    setupFiles: ['test/support/seed.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { requireAssertions: true, poll: { timeout: 20_000 } },
  },
}))
