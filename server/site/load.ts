import { readdirSync } from 'node:fs'
import { dirname, isAbsolute, join } from 'node:path'
import { InputError } from '../../core/errors.ts'
import type { SiteDescription } from '../../core/site-description.ts'
import { comparisonOf, listOf } from '../../core/operations/procedure.ts'
import type { Structure } from '../../core/structures/index.ts'
import { heightUser, sha256 } from '../access/credentials.ts'
import { parseStructure, REFERENCE_STRUCTURE_PATH } from '../../system/structure-file.ts'
import { dataOf } from '../../system/yaml-edit.ts'
import { parseYaml, readTextFile } from '../../system/yaml-file.ts'
import { siteSchema, type SiteSettings } from './schema.ts'
import { isExample } from './warnings.ts'
import { onSiteIds } from '../../weather/settings.ts'

export interface Site {
  settings: SiteSettings
  description: SiteDescription
  /** The users of the built-in broker that it needs. */
  logins: string[]
  /** Where the site file is, or would be. */
  path: string
  /** The site file's text and each structure file's, by path. */
  texts: Map<string, string>
  /** The folder from which the file's paths count. */
  dir: string
  /** Of the site file and its structure files together. */
  sha256: string
}

export function sitePath(dir: string, path: string): string {
  return isAbsolute(path) ? path : join(dir, path)
}

/** Until its set-up is finished a site has only what its file lists, and no example stands in for the rest. */
function settingsOf(text: string, path: string): SiteSettings {
  const settings = parseYaml(text, path, siteSchema)
  if (!settings.setting_up) return settings
  const { sensors, structures } = dataOf(text, path)
  return {
    ...settings,
    sensors: sensors ? settings.sensors : [],
    structures: sensors && structures ? settings.structures : [],
  }
}

export function parseSite(text: string, path: string, read = readTextFile): Site {
  const settings = settingsOf(text, path)
  const texts = new Map([[path, text]])
  const dir = dirname(path)
  const files = new Map<string, Structure>()

  const structureIn = (file: string, id: string): Structure => {
    try {
      const written = read(file)
      texts.set(file, written)
      return parseStructure(written, file)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      throw new InputError(`${error.message}\n(It is the file of "${id}" in ${path}.)`)
    }
  }
  const loaded = settings.structures.map(({ id, name, file, sensors }) => {
    const structurePath = file === undefined ? REFERENCE_STRUCTURE_PATH : sitePath(dir, file)
    const structure = files.get(structurePath) ?? structureIn(structurePath, id)
    files.set(structurePath, structure)
    const sensorIds = [...new Set(sensors ?? onSiteIds(settings))]
    return { id, sensorIds, structure, name: name ?? structure.name }
  })
  const examples = new Set([...files.values()].filter(isExample))
  const structures = loaded.map(({ id, sensorIds, structure, name }) => {
    // An order must say which structure it is for, so a name that two share is told apart by the id.
    const shared = loaded.some((other) => other.name === name && other.id !== id)
    const named = { ...structure, name: shared ? `${id} (${name})` : name }
    return { id, sensorIds, structure: named, ...(examples.has(structure) && { example: true }) }
  })

  const sources = {
    site: { opening: settings.opening_checklist, daily: settings.daily_checks.items },
    structures: structures.map(({ structure }) => structure),
    idOf: (label: string) => `own-${sha256(label).slice(0, 8)}`,
  }
  return {
    settings,
    dir,
    path,
    texts,
    sha256: sha256([...texts.values()].join('\0')),
    logins: [
      ...settings.sensors.map(({ id }) => id),
      ...settings.structures.flatMap(({ id, height_sensor: has }) => (has ? heightUser(id) : [])),
    ],
    description: {
      id: settings.id,
      name: settings.name ?? (settings.id === 'site' ? 'Site' : settings.id),
      timeZone: settings.time_zone ?? Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC',
      units: settings.units,
      holdMs: settings.hold,
      loweringMs: settings.lowering_time,
      bindingOutlook: settings.binding_outlook,
      heightCorrection: settings.height_correction,
      easeMarginMph: settings.ease_margin,
      lists: {
        opening: [...listOf('opening', sources), ...settings.sensors.map(comparisonOf)],
        daily: listOf('daily', sources, settings.daily_checks.extra),
      },
      structures,
      sensors: settings.sensors.map((sensor) => ({
        id: sensor.id,
        ...(sensor.name && { name: sensor.name }),
        gustFactor: sensor.gust_factor,
        heightFt: sensor.height ?? null,
        distanceFt: sensor.distance ?? null,
        intervalMs: sensor.interval ?? null,
      })),
    },
  }
}

/** With no file: site `site`, the reference structure as `screen`, and one sensor, `tower`. */
export function loadSite(path?: string): Site {
  return path === undefined ? parseSite('{}', 'site.yaml') : parseSite(readTextFile(path), path)
}

/** The site file in this folder, by any name that a person or an editor is likely to have given it. */
export function findSiteFile(): string | undefined {
  const names = readdirSync('.').filter((name) => /^site\.ya?ml(\.txt)?$/i.test(name))
  return names.includes('site.yaml') ? 'site.yaml' : names.sort((a, b) => a.length - b.length)[0]
}
