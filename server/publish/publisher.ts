import { setTimeout as sleep } from 'node:timers/promises'
import { orderHeadline } from '../../core/orders.ts'
import { planSteps } from '../../core/plan.ts'
import { stateTopic, statusTopic, SUMMARY_EVERY_MS } from '../../core/messages.ts'
import type { SiteSummary } from '../../core/site-summary.ts'
import { SECOND_MS } from '../../core/time.ts'
import type { Link } from '../mqtt/link.ts'
import type { Watch } from '../watch/watch.ts'
import { discoveryMessages, structureTopic } from './home-assistant.ts'

const MOST_ALERTS = 50

function summaryOf(watch: Watch): SiteSummary {
  const { name, timeZone, units, structures } = watch.site
  const view = watch.view()
  return {
    version: 1,
    name,
    timeMs: view.timeMs,
    timeZone,
    units,
    responsible: view.operations.responsible,
    recording: view.recordingProblem === null,
    structures: view.structures.map((structure, index) => {
      const { id, name, live, gustMph, peakGustMph, expectedGustMph, stage, stepRank } = structure
      const { requiredHeightFt, confirmedHeightFt, factorOfSafety } = structure
      const plan = structures[index]?.structure.plan
      const step = plan && planSteps(plan)[stepRank ?? -1]
      const order = plan && step ? orderHeadline(plan, step, units) : null
      const wind = { gustMph, peakGustMph, expectedGustMph }
      const heights = { requiredHeightFt, confirmedHeightFt }
      const example = structures[index]?.example
      const todo = structure.actions.flatMap(({ who, what, dueAtMs, doneBy }) =>
        dueAtMs !== null && doneBy === null ? (who ? `${who}: ${what}` : what) : [],
      )
      const extras = { example, ...(todo.length > 0 && { todo }) }
      return { id, name, live, ...wind, stage, order, ...heights, factorOfSafety, ...extras }
    }),
    alerts: view.alerts
      .slice(0, MOST_ALERTS)
      .map(({ id, kind, stage, text, active, acknowledgedBy, quiet }) => ({
        id,
        kind,
        stage,
        text,
        active,
        acknowledgedBy,
        quiet,
      })),
  }
}

/** Publishes the site's state for other machines: a company's fleet page, and Home Assistant. */
export class Publisher {
  private readonly greeted = new Map<Link, number>()
  private sentMs = -Infinity
  private changed = false

  constructor(
    private readonly watch: Watch,
    private readonly links: Link[],
    private readonly homeAssistant: boolean,
  ) {
    watch.on('event', ({ type }) => {
      this.changed = true
      // Home Assistant must hear of a structure that has been added.
      if (type === 'site') this.greeted.clear()
    })
  }

  tick(): void {
    const { site, clock } = this.watch
    const links = this.links.filter((link) => link.connected)
    if (links.length === 0) return
    const fresh = links.filter((link) => this.greeted.get(link) !== link.connections)
    for (const link of fresh) {
      this.greeted.set(link, link.connections)
      if (!this.homeAssistant) continue
      for (const [topic, config] of discoveryMessages(site))
        this.send(link, topic, JSON.stringify(config), true)
    }
    const sinceMs = clock().monoMs - this.sentMs
    if (fresh.length === 0 && sinceMs < (this.changed ? SECOND_MS : SUMMARY_EVERY_MS)) return
    this.sentMs = clock().monoMs
    this.changed = false

    const summary = summaryOf(this.watch)
    const text = JSON.stringify(summary)
    for (const link of links) {
      // Each time, since the will of an earlier connection can fire after this one began.
      this.send(link, statusTopic(site.id), 'online', true)
      this.send(link, stateTopic(site.id), text, true)
      for (const structure of this.homeAssistant ? summary.structures : []) {
        // Not retained: Home Assistant would take an old copy for a new one.
        this.send(link, structureTopic(site.id, structure.id), JSON.stringify(structure), false)
      }
    }
  }

  async stop(): Promise<void> {
    const topic = statusTopic(this.watch.site.id)
    const goodbyes = this.links.map((link) => link.publish(topic, 'offline', { retain: true, qos: 1 }))
    await Promise.race([Promise.allSettled(goodbyes), sleep(SECOND_MS, undefined, { ref: false })])
  }

  private send(link: Link, topic: string, payload: string, retain: boolean): void {
    // The next one follows within seconds.
    link.publish(topic, payload, { retain }).catch(() => {})
  }
}
