// Loaded with `node --import` ahead of the product. It steps this process's wall clock, and reports on its timing.
import { readFileSync } from 'node:fs'
import { nowMs, watchStalls } from './basics.ts'
import type { Report } from './trace.ts'

const report = (body: Report): void => console.log(JSON.stringify(body))
const RealDate = Date
let stepMs = 0

function readStep(): void {
  const path = process.env.FAULTS_CLOCK_FILE
  if (path) stepMs = Number(readFileSync(path, 'utf8'))
  report({ stepMs })
}

const now = (): number => RealDate.now() + stepMs
globalThis.Date = new Proxy(RealDate, {
  construct: (target, values, kind) => Reflect.construct(target, values.length > 0 ? values : [now()], kind),
  get: (target, key) => (key === 'now' ? now : Reflect.get(target, key)),
})

process.on('SIGUSR2', readStep)
readStep()
// The least of several, in case the process is put aside between the two readings.
report({ originMs: Math.min(...[1, 2, 3].map(() => -performance.now() + nowMs())) })
watchStalls((stall) => report({ stall }))
