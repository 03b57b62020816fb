import { rm } from 'node:fs/promises'
import { isDeepStrictEqual } from 'node:util'
import type { Condition } from '../../../core/alerts.ts'
import { InputError, messageOf, Refusal } from '../../../core/errors.ts'
import type { ChangeView } from '../../../core/settings-view.ts'
import { describeChanges } from '../../../core/site-changes.ts'
import { SECOND_MS } from '../../../core/time.ts'
import { replaceFiles, type NewFile } from '../../../system/replace-files.ts'
import type { LiveSite } from '../../live-site.ts'
import type { Signature } from '../handover.ts'
import { inForce, waitingIn, whileRunning } from '../in-force.ts'
import type { Site } from '../load.ts'
import { looserParts } from '../vigilance.ts'
import { siteWarnings } from '../warnings.ts'
import { loadBundle } from './bundle.ts'
import { Draft } from './draft.ts'
import type { Edit } from './edit.ts'
import type { Hardware } from './hardware.ts'
import { History } from './history.ts'
import { OnDisk } from './on-disk.ts'
import { checkUnchanged, editRecipient, editSensor, editSite, editStructure } from './rows.ts'

const LOOK_EVERY_MS = 5 * SECOND_MS
/** Time for whoever edits a file to apply it, before the tablets are told. */
const UNAPPLIED_MS = 60 * SECOND_MS

export interface EditorOptions {
  dataDir: string
  /** The built-in broker began on loopback, by the site file, and only a restart moves it. */
  isBrokerLocal?: boolean
  hardware?: Hardware
  /** Adds what the command's flags ask for to a site as its files give it. */
  amend?: (site: Site) => Site
  /** Brings the server's own address and logins into line. */
  changed: (site: Site) => Promise<void>
  log: (line: string) => void
}

const BROKER_WAITS =
  'Tablets can connect now. A relay or an hwap device on another computer can connect once hwap is next started.'

function needsOpenBroker({
  settings: { open_to_network: isOpen, sensors, structures, recipients },
}: Site): boolean {
  return (
    isOpen &&
    (sensors.some(({ source }) => !source) ||
      structures.some((each) => each.height_sensor) ||
      recipients.some(({ channels }) => channels.siren))
  )
}

class NeedsReason extends Refusal {
  readonly option = 'reason'
}

/** Changes a running site's settings, from the pages or from its files. A change that fails leaves the old ones going. */
export class Editor {
  readonly history: History
  readonly disk: OnDisk
  /** As its files gave it when they were last applied. */
  site: Site
  private queue: Promise<unknown> = Promise.resolve()
  /** Some of the files are new and some old. */
  private isWriting = false
  private lookedMs = -Infinity
  private unappliedSinceMs: number | undefined

  constructor(
    private readonly live: LiveSite,
    site: Site,
    readonly options: EditorOptions,
  ) {
    this.site = site
    this.history = new History(options.dataDir)
    this.disk = new OnDisk(() => this.site)
    void this.inTurn(() => this.remember(null, []))
  }

  /** What a change would do, in words. */
  describe(next: Site): ChangeView {
    const { live } = this
    const { site, later } = whileRunning(live.site, this.amended(next))
    const looser = looserParts(live.handover.vigilance(live.site), live.handover.vigilance(site))
    const current = inForce(live.watch.site, live.watch.structures.state, site.description)
    return {
      changes: describeChanges(live.handover.recorded(live.site), live.handover.recorded(site)),
      looser,
      needsReason: looser.length > 0 && live.watch.operations.event !== null,
      notes: [
        ...waitingIn(current, site.description).map(
          ({ structure }) =>
            `An order stands at ${structure.name} that the new settings have no place for, so its old plan goes on until that order ends.`,
        ),
        ...later.map((key) => `The change to ${key} takes effect when hwap is next started.`),
        ...(this.options.isBrokerLocal && needsOpenBroker(site) ? [BROKER_WAITS] : []),
      ],
      warnings: siteWarnings(site.description, site.settings),
    }
  }

  /** The files, where they differ from what is running. A change of comments or layout alone is taken in silence. */
  unapplied(afresh = false): { site?: Site; problem?: string } | undefined {
    if (this.isWriting) return undefined
    const found = this.disk.read(afresh)
    const meaning = ({ settings, description }: Site): string => JSON.stringify([settings, description])
    if (found.site?.sha256 === this.site.sha256) return undefined
    if (!found.site || meaning(found.site) !== meaning(this.site)) return found
    this.site = found.site
    void this.inTurn(() => this.remember(null, []))
    return undefined
  }

  preview(edit: Edit): { change: ChangeView; next: Site; toConfirm: string[] } {
    const draft = this.draftOf(edit)
    const { next } = draft.finish()
    const change = this.describe(next)
    return {
      change: { ...change, notes: [...draft.notes, ...change.notes] },
      next,
      toConfirm: draft.toConfirm,
    }
  }

  save(edit: Edit, signature: Signature): Promise<ChangeView> {
    return this.inTurn(async () => {
      const draft = this.draftOf(edit)
      const { next, files } = draft.finish()
      if (draft.toConfirm.length > 0 && !signature.confirmedBy)
        throw new InputError("Check the plan against the engineer's original, and confirm it with your name.")
      await replaceFiles(draft.secrets)
      try {
        const change = await this.apply(next, signature, files)
        return { ...change, notes: [...draft.notes, ...change.notes] }
      } finally {
        const isUsed = isDeepStrictEqual(this.site.settings, next.settings)
        if (!isUsed) for (const { path } of draft.secrets) await rm(path, { force: true })
      }
    })
  }

  reload(signature: Signature): Promise<ChangeView> {
    return this.inTurn(() => {
      const { site, problem } = this.disk.read(true)
      if (!site) throw new InputError(problem)
      return this.apply(site, signature, [])
    })
  }

  tick(): void {
    const { monoMs } = this.live.watch.clock()
    if (monoMs - this.lookedMs < LOOK_EVERY_MS) return
    this.lookedMs = monoMs
    const sinceMs = this.unappliedSinceMs
    this.unappliedSinceMs = this.unapplied() && (sinceMs ?? monoMs)
    if (sinceMs === undefined && this.unappliedSinceMs !== undefined)
      this.options.log(
        "The site's files have changed, and are not in force yet. Apply them under Settings in the menu.",
      )
  }

  conditions(): Condition[] {
    const { clock, site } = this.live.watch
    if (clock().monoMs - (this.unappliedSinceMs ?? Infinity) < UNAPPLIED_MS) return []
    const detail =
      "the site's files were changed by hand. The responsible person can apply them under Settings"
    const words = { headline: 'CHANGED SETTINGS ARE NOT IN FORCE', subject: site.name, detail }
    return [{ key: 'settings', kind: 'settings', structureId: null, stage: 'standby', severity: 0, ...words }]
  }

  private amended(site: Site): Site {
    return this.options.amend?.(site) ?? site
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.queue.then(work)
    this.queue = done.catch(() => {})
    return done
  }

  private draftOf(edit: Edit): Draft {
    const unapplied = this.unapplied(true)
    if ('revision' in edit) checkUnchanged(this.disk.read().revision, edit.revision)
    else if (unapplied)
      throw new Refusal(
        'The files have been changed by hand. Apply that change or undo it first, at the top of Settings.',
      )
    const draft = new Draft(this.site, this.options.dataDir)
    if (edit.part === 'site') editSite(draft, edit)
    else if (edit.part === 'sensors') editSensor(draft, edit)
    else if (edit.part === 'structures') editStructure(draft, edit)
    else if (edit.part === 'recipients') editRecipient(draft, edit)
    else if (edit.part === 'earlier') this.history.restore(draft, edit.id)
    else loadBundle(draft, edit.bundle)
    return draft
  }

  private async apply(next: Site, signature: Signature, files: NewFile[]): Promise<ChangeView> {
    const { live, options } = this
    const { revision } = this.disk.read()
    const { site } = whileRunning(live.site, this.amended(next))
    const readSensors = await options.hardware?.prepare(site)
    const adopt = live.prepare(site)
    const change = this.describe(next)
    if (change.needsReason && !signature.reason)
      throw new NeedsReason(
        `An event is running and ${change.looser.join(', and ')}. Give a reason, for the record.`,
      )
    if (files.length > 0) checkUnchanged(this.disk.read(true).revision, revision)
    this.isWriting = true
    try {
      await replaceFiles(files)
      this.site = next
    } finally {
      this.isWriting = false
    }
    this.unappliedSinceMs = undefined
    await adopt(signature)
    await this.remember(signature.by ?? null, change.changes)
    await options.changed(site)
    await readSensors?.()
    return change
  }

  private async remember(by: string | null, changes: string[]): Promise<void> {
    try {
      await this.history.add(this.site, { atMs: this.live.watch.clock().wallMs, by, changes })
    } catch (error) {
      this.options.log(`These settings cannot be restored later: ${messageOf(error)}`)
    }
  }
}
