// `npm run bench [-- [--quick] [PART…]]`: every speed figure in docs/performance.md, as Markdown tables.
import { cpus, totalmem } from 'node:os'
import { parseArgs } from 'node:util'

const { values, positionals } = parseArgs({ options: { quick: { type: 'boolean' } }, allowPositionals: true })

const PARTS: Record<string, () => Promise<unknown>> = {
  live: async () => (await import('./live/side-by-side.ts')).sideBySide(values.quick ? 150 : 1000),
  scale: async () => (await import('./live/scale.ts')).scale(values.quick ? 15 : 60),
  disk: async () => (await import('./live/stalled-disk.ts')).stalledDisk(),
  isolation: async () => (await import('./isolation.ts')).run(values.quick ? 20 : undefined),
  replay: async () => (await import('./replay.ts')).run(),
  weeks: async () => (await import('./weeks.ts')).run(values.quick ? 2 : undefined),
  record: async () => (await import('./record.ts')).run(values.quick ? 500_000 : undefined),
}

const names = positionals.length > 0 ? positionals : Object.keys(PARTS)
if (!names.every((name) => Object.hasOwn(PARTS, name))) {
  console.error(`Expected any of: ${Object.keys(PARTS).join(', ')}.`)
  process.exit(2)
}
const machine = `${cpus().length} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GB`
console.log(`${machine}, Node ${process.version}\n`)
for (const name of names) await PARTS[name]?.()
process.exit(0)
