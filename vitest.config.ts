import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { defineConfig } from 'vitest/config'
import { BaseSequencer, type TestSpecification } from 'vitest/node'

/** By `--mode`. The unit tests need no build, browser, broker or process. */
const FILES: Record<string, string[]> = {
  test: ['test/**/*.test.ts'],
  unit: [
    'test/{core,logs,system,sim}/**/*.test.ts',
    'test/device/{protocols,payloads,stations,t24,feed}.test.ts',
  ],
  pictures: ['test/pictures.ts'],
}

const LONGEST = [
  '/ship/install',
  '/e2e/faults',
  '/bench/',
  // These mostly wait, so they go beside the busiest.
  '/server/watch/absences',
  '/server/site/warnings',
  '/server/mqtt/brokers',
  '/server/fleet/bridged',
  '/device/network-source',
  '/device/serial-source',
  '/device/daemon',
  '/cli/site-sensors',
  '/cli/device',
  '/dashboard/layout',
  '/e2e/',
  '/dashboard/',
  '/cli/',
  '/server/',
]

/** A long file that started last would run on alone. */
class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number =>
      [...LONGEST, '/'].findIndex((part) => moduleId.includes(`/test${part}`))
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b))
  }
}

export default defineConfig(({ mode }) => ({
  test: {
    include: FILES[mode],
    setupFiles: ['test/support/seed.ts'],
    // Files share a worker's modules, since loading the product for each took a third of the run. So no test mocks a module.
    isolate: false,
    // Most tests but the unit ones spend much of their time waiting for a process or a real timer.
    maxWorkers: availableParallelism() * (mode === 'test' ? 2 : 1),
    // A worker runs most code too briefly to earn back the compiler's time for this.
    execArgv: ['--no-turbo-inlining'],
    // From Node 22, each process that a test starts then reuses the last one's compiled code.
    env: { NODE_COMPILE_CACHE: join(import.meta.dirname, 'node_modules/.cache/node') },
    sequence: { sequencer: LongestFirst },
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { requireAssertions: true, poll: { timeout: 20_000, interval: 100 } },
  },
}))
