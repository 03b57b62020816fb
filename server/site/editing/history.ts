import { existsSync, readFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { z } from 'zod'
import { InputError } from '../../../core/errors.ts'
import { replaceFiles } from '../../../system/replace-files.ts'
import { dataOf } from '../../../system/yaml-edit.ts'
import type { Site } from '../load.ts'
import { isInside, type Draft } from './draft.ts'

const KEPT = 50

const versionSchema = z.object({
  id: z.string(),
  sha256: z.string(),
  atMs: z.number(),
  by: z.string().nullable(),
  changes: z.array(z.string()),
  site: z.string(),
  /** By path from the site's folder. Files outside it are not the site's to put back. */
  structures: z.record(z.string(), z.string()),
})

type Version = z.infer<typeof versionSchema>

/** The site's files as they have been, newest first. They hold phone numbers, so they are kept apart from the record. */
export class History {
  private readonly path: string

  constructor(dataDir: string) {
    this.path = join(dataDir, 'earlier-settings.json')
  }

  list(): Version[] {
    try {
      return z.array(versionSchema).parse(JSON.parse(readFileSync(this.path, 'utf8')))
    } catch {
      return []
    }
  }

  /** Throws a Refusal where it cannot be written. */
  async add(
    { sha256, texts, path, dir }: Site,
    change: Pick<Version, 'atMs' | 'by' | 'changes'>,
  ): Promise<void> {
    const earlier = this.list()
    if (earlier[0]?.sha256 === sha256 || !existsSync(path)) return
    const own = [...texts].filter(([file]) => file !== path && isInside(dir, file))
    const version: Version = {
      id: String(Number(earlier[0]?.id ?? 0) + 1),
      sha256,
      ...change,
      site: texts.get(path) ?? '',
      structures: Object.fromEntries(own.map(([file, text]) => [relative(dir, file), text])),
    }
    await replaceFiles([
      { path: this.path, text: JSON.stringify([version, ...earlier].slice(0, KEPT)), secret: true },
    ])
  }

  restore(draft: Draft, id: string): void {
    const version = this.list().find((each) => each.id === id)
    if (!version) throw new InputError('Those settings are no longer kept.')
    draft.text = version.site
    draft.data = dataOf(version.site, draft.site.path)
    for (const [file, text] of Object.entries(version.structures)) draft.put(join(draft.site.dir, file), text)
  }
}
