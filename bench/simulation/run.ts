// One schedule, from its seed to its verdict.
import { setImmediate as turn } from 'node:timers/promises'
import { sensorTopic } from '../../core/messages.ts'
import { DeliveryError, type Message } from '../../notify/channel.ts'
import { Anemometer, EPOCH_MS } from './anemometer.ts'
import { Checks, Violation } from './checks.ts'
import { Crew } from './crew.ts'
import { shifted } from './plans.ts'
import { Random } from './random.ts'
import { drawSchedule, during, windAt, type Restart, type Schedule } from './schedule.ts'
import { startServer, structureId, type Running } from './server.ts'
import { Disk } from './store.ts'
import { Truth } from './truth.ts'

const HISTORY_LINES = 25

export interface Outcome {
  steps: number
  /** How many times each thing happened, to show that the schedules are not tame. */
  counts: Record<string, number>
  /** With its seed and a short history. */
  violation: string | null
}

class Run {
  readonly outcome: Outcome = { steps: 0, counts: {}, violation: null }
  private readonly random: Random
  private readonly schedule: Schedule
  private readonly truths: Truth[]
  private readonly checks: Checks[] = []
  private readonly crew: Crew
  private readonly disk = new Disk()
  private readonly history: string[] = []
  private server: Running | undefined
  private restart: Restart | undefined
  private nowMs = 0
  private upMs = 0
  private told: string[] = []

  constructor(private readonly seed: number) {
    this.random = new Random(seed)
    this.schedule = drawSchedule(this.random)
    this.truths = this.schedule.sensors.map((plan, i) => new Truth(new Anemometer(`w${i}`, plan)))
    this.crew = new Crew(this.random)
  }

  async play(): Promise<void> {
    try {
      await this.start()
      this.server?.live.watch.operate({ type: 'start', name: 'Show', responsible: 'Manager', by: 'Manager' })
      for (; this.nowMs < this.schedule.lengthMs; this.nowMs += this.schedule.stepMs) await this.step()
    } catch (error) {
      const what = error instanceof Violation ? error.message : (error as Error).stack
      const { holdMs, marginMph } = this.schedule
      const heading = `Seed ${this.seed} (hold ${holdMs / 1000} s, margin ${marginMph} mph), at ${this.nowMs / 1000} s: ${what}`
      this.outcome.violation = [heading, ...this.history.slice(-HISTORY_LINES)].join('\n')
    }
  }

  private note(what: string, detail = ''): void {
    this.outcome.counts[what] = (this.outcome.counts[what] ?? 0) + 1
    this.history.push(`  ${String(this.nowMs / 1000).padStart(5)} s  ${what} ${detail}`)
  }

  private async start(): Promise<void> {
    const { schedule, disk } = this
    const clock = (): { monoMs: number; wallMs: number } => {
      const steppedMs = schedule.clockSteps.reduce(
        (sum, step) => sum + (step.atMs <= this.nowMs ? step.byMs : 0),
        0,
      )
      return { monoMs: this.nowMs, wallMs: EPOCH_MS + this.nowMs + steppedMs }
    }
    const phone = (person: number, { urgent, alert, text }: Message): void => {
      if (
        during(
          schedule.outages.filter(({ kind }) => kind === person),
          this.nowMs,
        )
      )
        throw new DeliveryError('no signal')
      // One message may tell of several structures.
      const named = (this.server?.live.watch.book.alerts ?? []).filter(
        ({ raisedAtMs, headline, subject }) =>
          raisedAtMs === alert.raisedAtMs && text.includes(headline) && text.includes(subject),
      )
      if (urgent) this.told.push(alert.id, ...named.map(({ id }) => id))
    }
    const sensors = this.truths.map(({ sensor }) => sensor)
    this.server = await startServer(schedule, sensors, { disk, clock, phone })
    this.server.live.watch.on('event', (event) => {
      if (event.type === 'step')
        this.note(
          `order to ${event.stage}`,
          `${event.structureId} ${event.requiredHeightFt} ft, ${event.gustMph} mph`,
        )
      if (event.type === 'alert' && event.change === 'raised') this.note(`alert: ${event.kind}`, event.text)
    })
    while (this.checks.length < schedule.structures.length)
      this.checks.push(new Checks(structureId(this.checks.length)))
  }

  private async followRestarts(): Promise<void> {
    const { schedule, server, restart: last, random } = this
    this.restart = during(schedule.restarts, this.nowMs)
    if (this.restart && server) {
      this.note(this.restart.kind)
      this.server = undefined
      if (this.restart.kind === 'stop') await server.live.close().then(() => server.store.close())
    }
    if (this.restart || !last) return
    const { change } = last
    const { holdMs, structures } = schedule
    if (change === 'hold') schedule.holdMs = random.pick([150_000, 400_000])
    if (change === 'limits')
      for (const each of structures) each.plan = shifted(each.plan, random.pick([-2, 4]))
    if (change === 'structure added' && structures[0]) structures.push({ ...structures[0], sensors: [0] })
    for (const [i, truth] of this.truths.entries()) {
      const renamed = change === 'sensor renamed' && i === 0
      if (renamed) truth.sensor.id += 'x'
      truth.restarted(renamed, schedule.holdMs, holdMs)
    }
    this.note(`start with ${change} changed`)
    await this.start()
  }

  private async step(): Promise<void> {
    await this.followRestarts()
    const { schedule, server, nowMs } = this
    const windMph = windAt(schedule, nowMs, this.random)
    const freshMph = this.truths.map((truth) => {
      const { sensor } = truth
      const { fault } = sensor
      const delivered = sensor.send(nowMs, windMph, server !== undefined)
      if (sensor.fault !== fault) this.note(`sensor ${sensor.fault?.kind ?? 'mended'}`, sensor.id)
      const topic = sensorTopic('site', 'wind', sensor.id)
      for (const { message } of delivered)
        server?.listener.onMessage({ topic, payload: Buffer.from(JSON.stringify(message)), retained: false })
      if (server) truth.hear(delivered, nowMs, schedule.stepMs, schedule.holdMs)
      return Math.max(
        0,
        ...delivered.map((sent) => (sent.honest && sent.measuredMs === nowMs ? sent.message.gustMph : 0)),
      )
    })
    if (!server) return
    this.outcome.steps++
    this.upMs += schedule.stepMs
    server.live.tick()
    await turn()
    this.judge(server, freshMph)
  }

  private judge({ live: { watch } }: Running, freshMph: number[]): void {
    const { schedule, nowMs, upMs, crew } = this
    const view = watch.view()
    const told = this.told.splice(0)
    for (const [i, { plan, sensors }] of schedule.structures.entries()) {
      const [checks, state] = [this.checks[i], view.structures[i]]
      if (!checks || !state) throw new Violation('a structure is missing from the state')
      checks.judge(view, state, {
        nowMs,
        upMs,
        plan,
        loweringMs: schedule.loweringMs,
        trueHeightFt: crew.heightOf(state.id),
        done: crew.doneAt(state.id),
        sensors: sensors.flatMap((index) => this.truths[index] ?? []),
        freshMph: Math.max(...sensors.map((index) => freshMph[index] ?? 0)),
      })
      for (const alertId of told) checks.heard(alertId)
    }
    const deeds = crew.work(watch, view, nowMs, schedule.stepMs)
    for (const deed of deeds) {
      this.note(`crew: ${deed.type}`, Object.values(deed).slice(1).join(' '))
      for (const checks of this.checks) checks.done(deed)
      if (deed.type === 'set-aside') this.truths.find(({ sensor }) => sensor.id === deed.sensorId)?.setAside()
    }
    // As the server does before it tells a person that their tap was taken.
    if (deeds.length > 0) watch.settle()
  }
}

export async function simulate(seed: number): Promise<Outcome> {
  const run = new Run(seed)
  await run.play()
  return run.outcome
}
