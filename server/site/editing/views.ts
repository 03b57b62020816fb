// What the set-up pages are shown. It is loaded only when one is opened.
import { readdirSync } from 'node:fs'
import { lowWarning } from '../../../core/monitor/warnings.ts'
import type { ChoicesView, SettingsView, SubscriptionView } from '../../../core/settings-view.ts'
import type { SiteDescription } from '../../../core/site-description.ts'
import { referenceHeightFt } from '../../../core/structures/height-scale.ts'
import type { SensorDescription } from '../../../core/view.ts'
import { packagePath } from '../../../system/package-root.ts'
import { readSecret, type SecretRef } from '../../../system/secret.ts'
import { dataOf } from '../../../system/yaml-edit.ts'
import { readTextFile } from '../../../system/yaml-file.ts'
import type { LiveSite } from '../../live-site.ts'
import { ntfy } from '../../../notify/channels/ntfy.ts'
import { rowsOf, siteData, structurePath } from './draft.ts'
import type { Editor } from './editor.ts'

function heightNotes(site: SiteDescription, sensor: SensorDescription): string[] {
  if (sensor.heightFt === null)
    return [
      'No height is given, so its wind is not corrected. If it stands lower than a structure, it reads low.',
    ]
  return site.structures
    .filter(({ sensorIds }) => sensorIds.includes(sensor.id))
    .flatMap(({ structure }) => {
      if (referenceHeightFt(structure) === null)
        return `${structure.name} has no height given, so this wind is not corrected for it.`
      const low = lowWarning({ ...site, structure }, sensor, site.units)
      return low ? `For ${structure.name}: ${low}` : []
    })
}

export function settingsOf(editor: Editor): Omit<SettingsView, 'network'> {
  const unapplied = editor.unapplied()
  const { site, history, disk } = editor
  const { description } = site
  const data = siteData(site)
  const { warnings, notes } = editor.describe(site)
  const files = rowsOf(data, 'structures').flatMap((row) => {
    const path = structurePath(site, row)
    const text = site.texts.get(path)
    return text === undefined ? [] : [[row.id, dataOf(text, path)]]
  })
  return {
    revision: disk.read().revision,
    site: data,
    structures: Object.fromEntries(files),
    warnings,
    notes,
    sensorNotes: Object.fromEntries(
      description.sensors.map((each) => [each.id, heightNotes(description, each)]),
    ),
    edited: unapplied?.site ? editor.describe(unapplied.site) : null,
    problem: unapplied?.problem ?? null,
    earlier: history.list().map(({ id, atMs, by, changes }) => ({ id, atMs, by, changes })),
  }
}

/** The examples that most sites start from, in this order. The rest follow under their own names. */
const TITLES: Record<string, string> = {
  'stage-roof.yaml': 'Stage roof',
  'ballasted.yaml': 'Panel on a weighted base: LED wall, trailer screen, banner or PA tower',
  'engineers-table.yaml': 'Screen that is lowered, from a table of heights',
  'goal-post.yaml': 'Screen on a truss goal post, in feet',
  'goal-post-metric.yaml': 'Screen on a truss goal post, in metres',
}

export function templates(): ChoicesView['templates'] {
  const files = new Set([...Object.keys(TITLES), ...readdirSync(packagePath('examples'))])
  return [...files].flatMap((file) => {
    const data = file.endsWith('.yaml') ? dataOf(readTextFile(packagePath('examples', file)), file) : {}
    return data.kind ? { title: TITLES[file] ?? String(data.name), data } : []
  })
}

/** The links that put a phone on a person's alerts. They are secrets. */
export async function subscriptionsOf({ site, notifier }: LiveSite): Promise<SubscriptionView[]> {
  const { toDataURL } = (await import('qrcode')).default
  const { recipients, services } = site.settings
  const { url } = ntfy.service?.parse(services.ntfy ?? {}) ?? { url: '' }
  const links = recipients.flatMap(({ name, channels }) => {
    if (!channels.ntfy) return []
    const topic = readSecret(channels.ntfy as SecretRef, site.dir)
    const web = `${url}/${topic}`
    // Only ntfy's Android app opens a link of its own.
    const app = `${web.replace(/^https?/, 'ntfy')}${web.startsWith('https') ? '' : '?secure=false'}`
    return [
      { name, app: 'Android', link: app, topic },
      { name, app: 'iPhone or browser', link: web, topic },
    ]
  })
  const pairings = notifier
    .pairings()
    .map(({ name, link, paired }) => ({ name, app: 'Telegram', link, paired }))
  return Promise.all(
    [...links, ...pairings].map(async (each) => ({ ...each, qr: await toDataURL(each.link) })),
  )
}
