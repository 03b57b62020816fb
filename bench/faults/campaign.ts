import { rmSync, writeFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { messageOf } from '../../core/errors.ts'
import { draw, nowMs, until } from './basics.ts'
import { KINDS } from './kinds.ts'
import { judgeFrames, judgeOrders, type Verdict } from './oracle.ts'
import { Rig, type Broker } from './rig.ts'

export interface Planned {
  number: number
  kind: string
  forMs: number
}

export interface Outcome extends Planned, Verdict {
  readings: number
  /** Readings that went into a record that was already damaged. */
  lost: number
  posted: number
  overtaken: number
  /** From mending the fault to live wind. */
  recoveryMs: number
  /** The longest that the machine kept a process waiting. */
  stallMs: number
}

/** Every kind once, in a shuffled order, and then again. Lengths lie on both sides of the product's time limits. */
export function plan(count: number, seed: number, kinds: string[]): Planned[] {
  return Array.from({ length: count }, (_, i) => {
    const round = Math.floor(i / kinds.length)
    const shuffled = kinds.toSorted((a, b) => draw(seed, round, a) - draw(seed, round, b))
    return {
      number: i + 1,
      kind: shuffled[i % kinds.length] ?? '',
      forMs: 3000 + 7000 * draw(seed, 'length', i),
    }
  })
}

/** Waits for wind measured from now on to be shown as live, and for the site to be online at its broker. */
async function recovery(rig: Rig): Promise<void> {
  const { samples, statuses } = rig.trace
  const sinceMs = nowMs()
  await until(() => {
    const { live, directionDeg } = rig.view?.structures[0] ?? {}
    const fresh = live && samples.some((each) => each.atMs > sinceMs && each.directionDeg === directionDeg)
    if (!fresh) return 'live wind did not come back'
    return statuses.at(-1)?.status !== 'online' && 'the site did not come back online at its broker'
  })
}

/** Runs faults on one site, and judges every moment from its start once. */
class Site {
  private judged = { toMs: 0, readings: 0, lost: 0 }

  constructor(readonly rig: Rig) {}

  async suffer(fault: Planned): Promise<Outcome> {
    const { rig, judged } = this
    const { trace, ledger } = rig
    const violations: string[] = []
    const check = (step: Promise<unknown> | undefined): Promise<unknown> =>
      Promise.resolve(step).catch((error) => violations.push(messageOf(error)))

    await check(KINDS[fault.kind]?.(rig, fault.forMs))
    const mendedMs = nowMs()
    await check(recovery(rig))
    const recoveryMs = nowMs() - mendedMs
    const due = ledger.accepted()
    let lost = judged.lost
    const unstored = (): string | false => {
      const { missing, extra, ...count } = ledger.count(due)
      lost = count.lost.length
      if (extra.length > 0)
        throw new Error(`${extra.length} rows are repeats or were never read: ${extra[0]}`)
      return missing.length > 0 && `${missing.length} readings were never stored: ${missing[0]}`
    }
    await check(until(unstored, 500))

    const span = { fromMs: judged.toMs, toMs: nowMs() }
    await check(until(() => judgeOrders(trace, span).unheard[0], 250))
    // The processes' reports on the end of the span may still be on their way.
    await sleep(500)
    const { posted, overtaken } = judgeOrders(trace, span)
    const verdict = judgeFrames(trace, span)
    const stalls = trace.stalls.filter(({ toMs }) => toMs > span.fromMs)
    this.judged = { toMs: span.toMs, readings: due.length, lost }
    return {
      ...fault,
      ...verdict,
      violations: [...rig.children.flatMap(({ crash }) => crash ?? []), ...violations, ...verdict.violations],
      readings: due.length - judged.readings,
      // A device that sends a minute again can make good an earlier loss.
      lost: Math.max(0, lost - judged.lost),
      posted,
      overtaken,
      recoveryMs,
      stallMs: Math.max(0, ...stalls.map(({ fromMs, toMs }) => toMs - fromMs)),
    }
  }
}

/** Takes faults off the list until it is empty or one ends in a violation, whose site is left on disk to look into. */
async function runSite(
  faults: Planned[],
  seed: string,
  broker: Broker,
  onOutcome: (outcome: Outcome) => void,
): Promise<void> {
  const rig = new Rig(seed, broker === 'built-in')
  const site = new Site(rig)
  try {
    await rig.start()
    await recovery(rig)
    for (let fault = faults.shift(); fault; fault = faults.shift()) {
      const outcome = await site.suffer(fault)
      const { violations } = outcome
      if (faults.length === 0 && violations.length === 0) {
        await rig.endServer('SIGTERM')
        await rig.verify().catch((error) => violations.push(messageOf(error)))
      }
      if (violations.length > 0) {
        writeFileSync(rig.path('trace.json'), JSON.stringify(rig.trace))
        for (const { name, output } of rig.children) writeFileSync(rig.path(`${name}.log`), output)
        violations.push(`(its files are in ${rig.dir})`)
      }
      onOutcome(outcome)
      if (violations.length > 0) return
    }
  } finally {
    await rig.stop()
  }
  rmSync(rig.dir, { recursive: true })
}

/** Most of a fault is waiting, so several sites run side by side, each with its own share of the list. */
export async function runCampaign(
  faults: Planned[],
  { seed, sites, broker }: { seed: number; sites: number; broker: Broker },
  onOutcome: (outcome: Outcome) => void,
): Promise<void> {
  await Promise.all(
    Array.from({ length: sites }, async (_, site) => {
      const share = faults.filter((_, i) => i % sites === site)
      while (share.length > 0) await runSite(share, `${seed}.${site}`, broker, onOutcome)
    }),
  )
}
