import { existsSync, statSync } from 'node:fs'
import { InputError } from '../../../core/errors.ts'
import { sha256 } from '../../access/credentials.ts'
import { loadSite, type Site } from '../load.ts'

type Found = { revision: string } & ({ site: Site; problem?: never } | { site?: never; problem: string })

function stampOf(path: string): string {
  try {
    const { mtimeMs, ctimeMs, size } = statSync(path)
    return `${mtimeMs} ${ctimeMs} ${size}`
  } catch {
    return 'missing'
  }
}

/** What the site's files hold now, which a person may have changed by hand. */
export class OnDisk {
  private last: { stamps: string; found: Found } | undefined
  private hasExisted = false

  /** `running` stands in for a site file that has yet to be written. */
  constructor(private readonly running: () => Site) {}

  /** `afresh` reads them even where they look untouched. */
  read(afresh = false): Found {
    const running = this.running()
    this.hasExisted ||= existsSync(running.path)
    if (!this.hasExisted) return { revision: running.sha256, site: running }
    const stamps = [...(this.last?.found.site ?? running).texts.keys()].map(stampOf).join()
    // What a bad file lacks may be another file, which is not among those stamped.
    if (!afresh && this.last?.stamps === stamps && this.last.found.site) return this.last.found
    let found: Found
    try {
      const site = loadSite(running.path)
      found = { revision: site.sha256, site }
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      found = { revision: sha256(stamps), problem: error.message }
    }
    this.last = { stamps, found }
    return found
  }
}
