import type { SiteEvent } from '../../core/events.ts'
import type { Restart } from '../../core/monitor/resume.ts'
import type { SiteState } from '../../core/monitor/state.ts'
import type { Shelf } from '../../core/shelf.ts'
import type { Settings } from '../../core/site-changes.ts'
import type { SiteDescription } from '../../core/site-description.ts'
import { sha256 } from '../access/credentials.ts'
import type { Watch } from '../watch/watch.ts'
import { inForce, waitingIn } from './in-force.ts'
import type { Site } from './load.ts'
import { privateSettings } from './recorded.ts'
import { looserParts, vigilanceOf, type Vigilance } from './vigilance.ts'

/** Who changed the settings, and why. */
export type Signature = Pick<SiteEvent & { type: 'site' }, 'by' | 'reason' | 'confirmedBy'>

const IN_FORCE = 'site-in-force'
const APPLIED = 'site-applied'

/** Carries a watch over from one set of settings to the next, at a start or live, and puts each change on the record. */
export class Handover {
  constructor(
    private readonly watch: Watch,
    private readonly shelf: Shelf,
    /** Keys the digests that stand for secrets. */
    private readonly secret: string,
  ) {}

  /** Settings as the record keeps them. */
  recorded({ settings, description }: Site): Settings {
    return { site: description, others: privateSettings(settings, this.secret) }
  }

  vigilance(site: Site): Vigilance {
    return vigilanceOf(site, this.secret)
  }

  /** Gives what is looser than the settings last applied, during an event. */
  start(site: Site, stored: SiteState, offMs: number): string[] {
    return this.carryOver(site, this.shelf.get<SiteDescription>(IN_FORCE), stored, { offMs })
  }

  /** A live change is a restart with no time off. */
  change(site: Site, signature: Signature): void {
    this.carryOver(site, this.watch.site, this.watch.structures.state, { live: true }, signature)
  }

  /** Whether more of these settings can now be in force, the order that they waited for having ended. */
  hasMoreOf({ description: wanted }: Site): boolean {
    const { site: current, structures } = this.watch
    if (current === wanted) return false
    const waiting = (site: SiteDescription): number => waitingIn(site, wanted).length
    return waiting(inForce(current, structures.state, wanted)) < waiting(current)
  }

  /** A start takes the files as they are, so that a script can rely on it, and nobody is there to be asked why. */
  tellOfLooser(looser: string[], log: (line: string) => void): void {
    const { watch } = this
    const detail = `they came in at a restart: ${looser.join('; ')}`
    log(`Warning: looser settings, with no reason given; ${detail}.`)
    watch.announce({
      key: `loosened/${watch.book.nextId}`,
      kind: 'loosened',
      structureId: null,
      stage: 'standby',
      severity: 0,
      headline: 'LOOSER SETTINGS, WITH NO REASON GIVEN',
      subject: watch.site.name,
      detail,
      instruction: 'Tell the responsible person, who can restore the earlier ones under Settings.',
    })
  }

  private carryOver(
    site: Site,
    before: SiteDescription | undefined,
    state: SiteState,
    how: Restart,
    signature: Signature = {},
  ): string[] {
    const { watch, shelf } = this
    const description = inForce(before, state, site.description)
    const entry = { sha256: site.sha256, ...this.recorded({ ...site, description }) }
    // A flag or a new release can change what is in force while the files stay the same.
    const digest = sha256(JSON.stringify(entry))
    const isNew = shelf.get('site') !== digest
    const [was, now] = [shelf.get<Vigilance>(APPLIED), this.vigilance(site)]
    const looser = isNew && was && watch.operations.event ? looserParts(was, now) : []
    const waiting = waitingIn(description, site.description).map(({ structure }) => structure.name)
    const remarks = { ...(looser.length > 0 && { looser }), ...(waiting.length > 0 && { waiting }) }
    if (isNew) watch.record({ type: 'site', ...entry, ...remarks, ...signature })
    if (isNew || !was) shelf.put(APPLIED, now)
    if (isNew || !before) shelf.put(IN_FORCE, description)
    shelf.put('site', digest)
    watch.resume(description, site.settings.daily_checks.due, state, {
      ...how,
      before: isNew ? before : undefined,
    })
    return looser
  }
}
