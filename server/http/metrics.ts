import { Counter, Gauge, Registry } from 'prom-client'
import { STAGES } from '../../core/plan.ts'
import type { StructureView } from '../../core/view.ts'
import type { LiveSite } from '../live-site.ts'
import type { Source } from './hub.ts'

const BY_STRUCTURE: [name: string, help: string, value: (view: StructureView) => number | null][] = [
  ['live', '1 while the structure has current wind data', (view) => Number(view.live)],
  ['gust_mph', 'The 3-second gust now', (view) => view.gustMph],
  ['peak_gust_mph', 'The held peak', (view) => view.peakGustMph],
  ['expected_gust_mph', 'The outlook', (view) => view.expectedGustMph],
  ['stage', `From 0 to 4: ${STAGES.join(', ')}`, (view) => view.stage && STAGES.indexOf(view.stage)],
  ['required_height_ft', 'The height that the plan requires', (view) => view.requiredHeightFt],
  ['factor_of_safety', 'At the governing gust and the confirmed height', (view) => view.factorOfSafety],
]

/** Made afresh for each scrape, so that an unknown figure is absent and never an old one or zero. */
export function metrics({ watch, hub }: Source, live: LiveSite | null): Promise<string> {
  const registry = new Registry()
  const registers = [registry]
  const gauge = (name: string, help: string, labelNames: string[] = []): Gauge =>
    new Gauge({ name: `hwap_${name}`, help, labelNames, registers })
  const { structures, alerts, recordingProblem } = watch.view()

  for (const [name, help, valueOf] of BY_STRUCTURE) {
    const metric = gauge(name, help, ['structure'])
    for (const view of structures) {
      const value = valueOf(view)
      if (value !== null) metric.set({ structure: view.id }, value)
    }
  }
  gauge('alerts_unacknowledged', 'Alerts that nobody has answered').set(
    alerts.filter(({ acknowledgedBy, quiet }) => acknowledgedBy === null && !quiet).length,
  )
  gauge('recording', '1 while the record is being written').set(Number(recordingProblem === null))
  gauge('dashboards', 'Connected WebSocket clients').set(hub.clients)
  gauge('memory_bytes', 'Resident memory').set(process.memoryUsage.rss())
  const help = 'Wind messages, by what became of them'
  const messages = new Counter({ name: 'hwap_messages_total', help, labelNames: ['outcome'], registers })
  for (const [outcome, count] of Object.entries(live?.intake.counts ?? {})) messages.inc({ outcome }, count)
  return registry.metrics()
}
