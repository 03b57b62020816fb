import { existsSync } from 'node:fs'
import { isAbsolute, join, relative, resolve } from 'node:path'
import { InputError } from '../../../core/errors.ts'
import { newSecret } from '../../access/credentials.ts'
import type { NewFile } from '../../../system/replace-files.ts'
import { REFERENCE_STRUCTURE_PATH } from '../../../system/structure-file.ts'
import { dataOf, isData, withData, type Data } from '../../../system/yaml-edit.ts'
import { readTextFile } from '../../../system/yaml-file.ts'
import { forecastSettingsSchema, outpostsOf } from '../../../weather/settings.ts'
import { parseSite, sitePath, type Site } from '../load.ts'

/** The keys whose values name a file or a variable of the server's. */
const POINTERS = ['file', 'env', 'ca', 'cert', 'key']

export function pointersIn(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(pointersIn)
  return Object.entries(isData(value) ? value : {}).flatMap(([key, each]) =>
    POINTERS.includes(key) ? `${key}: ${JSON.stringify(each)}` : pointersIn(each),
  )
}

export function rowsOf(data: Data, key: string): Data[] {
  return Array.isArray(data[key]) ? data[key].filter(isData) : []
}

/** The site file as it is written, with the sensor and structure that stand in where it lists none. */
export function siteData({ texts, path, settings }: Site): Data {
  const data = dataOf(texts.get(path) ?? '', path)
  if (settings.setting_up) return data
  const ids = (rows: { id: string }[]): Data[] => rows.map(({ id }) => ({ id }))
  return {
    ...data,
    sensors: data.sensors ?? ids(settings.sensors),
    structures: data.structures ?? ids(settings.structures),
  }
}

export function structurePath({ dir }: Site, { file }: Data): string {
  return typeof file === 'string' ? sitePath(dir, file) : REFERENCE_STRUCTURE_PATH
}

export function isInside(dir: string, path: string): boolean {
  const from = relative(dir, path)
  return !from.startsWith('..') && !isAbsolute(from) && path !== REFERENCE_STRUCTURE_PATH
}

/** Letters and digits from a name, unlike any of those taken. It is fit for a topic and for a file's name. */
export function idFrom(name: unknown, usual: string, isTaken: (id: string) => boolean): string {
  const words = String(name ?? '')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g)
  const stem = words?.join('-').slice(0, 32) ?? usual
  for (let count = 1; ; count++) {
    const id = count === 1 ? stem : `${stem}-${count}`
    // Windows keeps some names for devices.
    if (!isTaken(id) && !/^(site|equipment|con|prn|aux|nul|(com|lpt)\d)$/.test(id)) return id
  }
}

/** A site's files as they would be after a change. Nothing is written here. */
export class Draft {
  data: Data
  /** The text that `data` is written into. */
  text: string
  readonly secrets: NewFile[] = []
  readonly notes: string[] = []
  /** The structures whose figures a person must confirm. */
  readonly toConfirm: string[] = []
  private readonly structures = new Map<string, string>()

  constructor(
    readonly site: Site,
    private readonly dataDir: string,
  ) {
    this.data = siteData(site)
    this.text = site.texts.get(site.path) ?? ''
  }

  /** What a browser sent, with its secrets put aside for the data folder. It may name no file that the site does not. */
  take(values: Data): Data {
    const known = pointersIn(siteData(this.site))
    const stray = pointersIn(values).find((pointer) => !known.includes(pointer))
    if (stray)
      throw new InputError(
        `"${stray}" names something on the server, so it can be set only in the site file.`,
      )
    return this.hide(values) as Data
  }

  put(path: string, text: string): void {
    this.structures.set(path, text)
  }

  /** Gives the name of a new structure file, which is never that of a file already there. */
  add(name: unknown, text: string): string {
    const pathOf = (stem: string): string => join(this.site.dir, `${stem}.yaml`)
    const stem = idFrom(name, 'structure', (id) => existsSync(pathOf(id)) || this.structures.has(pathOf(id)))
    this.put(pathOf(stem), text)
    return `${stem}.yaml`
  }

  /** Throws the InputError that the files would. The site file comes last, so that it never names one that is not there. */
  finish(): { next: Site; files: NewFile[] } {
    const { path } = this.site
    const [sensors, structures] = [rowsOf(this.data, 'sensors'), rowsOf(this.data, 'structures')]
    const outposts = outpostsOf(forecastSettingsSchema.safeParse(this.data.weather).data).map(({ id }) => id)
    const isUsed = ({ id }: Data): boolean =>
      outposts.includes(String(id)) ||
      structures.some((each) => !Array.isArray(each.sensors) || each.sensors.includes(id))
    if (sensors.length > 0 && sensors.every(isUsed)) delete this.data.setting_up
    const text = withData(this.text, this.data)
    const next = parseSite(text, path, (file) => this.structures.get(file) ?? readTextFile(file))
    return {
      next,
      files: [...this.structures, [path, text] as const].map(([path, text]) => ({ path, text })),
    }
  }

  private hide(value: unknown): unknown {
    if (Array.isArray(value)) return value.map((each) => this.hide(each))
    if (!isData(value)) return value
    const { secret } = value
    if (secret !== true && typeof secret !== 'string')
      return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, this.hide(each)]))
    const path = resolve(this.dataDir, 'secrets', newSecret().slice(0, 12))
    // A topic may have to be typed into a phone, so it is no longer than it must be.
    this.secrets.push({
      path,
      text: `${secret === true ? `hwap-${newSecret().slice(0, 20)}` : secret}\n`,
      secret: true,
    })
    return {
      file: isInside(this.site.dir, path) ? relative(this.site.dir, path).replaceAll('\\', '/') : path,
    }
  }
}
