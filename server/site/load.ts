import { dirname, isAbsolute, join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { InputError } from '../../core/errors.ts'
import type { SiteDescription } from '../../core/events.ts'
import { DAILY_CHECKS, type OperationsConfig } from '../../core/operations/state.ts'
import type { Structure } from '../../core/structures/index.ts'
import { sha256 } from '../access/credentials.ts'
import { loadStructure, REFERENCE_STRUCTURE_PATH } from '../files/structure-file.ts'
import { parseYaml, readTextFile } from '../files/yaml-file.ts'
import { siteSchema, type SiteSettings } from './schema.ts'

export interface Site {
  settings: SiteSettings
  description: SiteDescription
  checks: Pick<OperationsConfig, 'checks' | 'checksDueBy'>
  /** The folder from which the file's paths count. */
  dir: string
  /** Of the site file and its structure files together. */
  sha256: string
}

export function sitePath(dir: string, path: string): string {
  return isAbsolute(path) ? path : join(dir, path)
}

export function parseSite(text: string, path: string): Site {
  const settings = parseYaml(text, path, siteSchema)
  const dir = dirname(path)
  const files = new Map<string, Structure>()

  const loaded = settings.structures.map(({ id, name, file, sensors }) => {
    const structurePath = file === undefined ? REFERENCE_STRUCTURE_PATH : sitePath(dir, file)
    let structure = files.get(structurePath)
    try {
      structure ??= loadStructure(structurePath)
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(`${error.message}\n(It is the file of "${id}" in ${path}.)`)
        : error
    }
    files.set(structurePath, structure)
    const sensorIds = [...new Set(sensors ?? settings.sensors.map((sensor) => sensor.id))]
    return { id, sensorIds, structure, name: name ?? structure.name }
  })
  // An order must say which structure it is for, so a name that two share is told apart by the id.
  const structures = loaded.map(({ id, sensorIds, structure, name }) => {
    const shared = loaded.some((other) => other.name === name && other.id !== id)
    return { id, sensorIds, structure: { ...structure, name: shared ? `${id} (${name})` : name } }
  })

  const { due, extra } = settings.daily_checks
  // The id follows the wording, so that reordering the list does not move a tick to another check.
  const own = [...new Set(extra)].map((label) => ({ id: `own-${sha256(label).slice(0, 8)}`, label }))
  return {
    settings,
    dir,
    sha256: sha256([text, ...[...files.keys()].map(readTextFile)].join('\0')),
    checks: { checks: [...DAILY_CHECKS, ...own], checksDueBy: due.padStart(5, '0') },
    description: {
      id: settings.id,
      name: settings.name ?? (settings.id === 'site' ? 'Site' : settings.id),
      timeZone: settings.time_zone ?? Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC',
      units: settings.units,
      holdMs: settings.hold,
      loweringMs: settings.lowering_time,
      bindingOutlook: settings.binding_outlook,
      structures,
      sensors: settings.sensors.map((sensor) => ({
        id: sensor.id,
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

/** A structure with no file, or with the one that `hwap init` wrote, is watched by somebody else's limits. */
export function exampleWarnings({ description }: Site): string[] {
  const example = loadStructure()
  const ids = description.structures
    .filter(({ structure }) => isDeepStrictEqual({ ...structure, name: example.name }, example))
    .map(({ id }) => `"${id}"`)
  if (ids.length === 0) return []
  const which = ids.length > 3 ? `${ids.length} structures` : ids.join(' and ')
  return [
    `The example goal post's plan is in use for ${which}. Put your own engineer's figures in a structure file.`,
  ]
}
