// A site as one file with no secrets, to take to the next venue.
import { InputError } from '../../../core/errors.ts'
import type { SiteBundle } from '../../../core/settings-view.ts'
import { isData, type Data } from '../../../system/yaml-edit.ts'
import { refuseDeepNesting } from '../../../system/yaml-syntax.ts'
import type { Site } from '../load.ts'
import { sourceKeysOf } from '../sensor-source.ts'
import { pointersIn, rowsOf, siteData, structurePath, type Draft } from './draft.ts'

/** These belong to a computer and its accounts: they are not taken away, and a load leaves them as they are. */
const LOCAL = [
  'id',
  'tls',
  'broker',
  'uplink',
  'heartbeat_url',
  'public_url',
  'hosts',
  'open_to_network',
  'services',
]
/** Their addresses are no secret. A webhook's may be. */
const PLAIN_CHANNELS = ['sms', 'email', 'telegram', 'siren']

function without(data: Data, keys: string[]): Data {
  return Object.fromEntries(Object.entries(data).filter(([key]) => !keys.includes(key)))
}

/** Also run on what is loaded, which anyone may have written. An ntfy channel becomes `true`, for a topic yet to be made. */
function portable(data: Data, leftOut: string[]): Data {
  const sensors = rowsOf(data, 'sensors').map((row) => {
    if (pointersIn(row).length === 0 && !/[@?]|:\/\/[^/]+\/./.test(String(row.source))) return row
    leftOut.push(`The address of sensor "${row.name ?? row.id}" may hold a secret, and was left out.`)
    return without(row, sourceKeysOf(row))
  })
  const recipients = rowsOf(data, 'recipients').map((row) => {
    const channels = Object.entries(isData(row.channels) ? row.channels : {}).flatMap(([name, address]) => {
      if (name === 'ntfy') return [[name, true]]
      if (PLAIN_CHANNELS.includes(name) && pointersIn(address).length === 0) return [[name, address]]
      leftOut.push(`The ${name} address of ${row.name} is a secret, and was left out.`)
      return []
    })
    return { ...row, channels: Object.fromEntries(channels) }
  })
  const structures = rowsOf(data, 'structures').map((row) => without(row, ['file']))
  const weather = isData(data.weather) && { weather: without(data.weather, ['urls']) }
  return { ...without(data, [...LOCAL, 'setting_up']), ...weather, sensors, structures, recipients }
}

export function bundleOf(site: Site): SiteBundle {
  const data = siteData(site)
  const leftOut: string[] = []
  const texts = rowsOf(data, 'structures').map((row) => [row.id, site.texts.get(structurePath(site, row))])
  return { hwapSite: 1, site: portable(data, leftOut), structures: Object.fromEntries(texts), leftOut }
}

export function loadBundle(draft: Draft, bundle: SiteBundle): void {
  const here = draft.data
  const { notes } = draft
  notes.push(...bundle.leftOut)
  const data = portable(bundle.site, notes)
  const carried = [
    data.time_zone && 'time zone',
    isData(data.weather) && data.weather.latitude && 'place for the weather',
  ]
  notes.push(
    `These are the other venue's, so check them: ${[...carried.filter(Boolean), "anemometers' ports and heights"].join(', ')}.`,
  )
  const accounts = isData(here.services) ? here.services : {}
  data.recipients = rowsOf(data, 'recipients').flatMap((row) => {
    const channels = Object.entries(row.channels as Data).flatMap(([name, address]) => {
      if (name === 'ntfy') {
        const known = rowsOf(here, 'recipients').find((each) => each.name === row.name)?.channels as
          Data | undefined
        if (!known?.ntfy) notes.push(`${row.name} must scan a new QR code, under People.`)
        return [[name, known?.ntfy ?? { secret: true }]]
      }
      if (name === 'siren' || accounts[name]) return [[name, address]]
      notes.push(`${row.name} is not told by ${name}: this site has no account for it.`)
      return []
    })
    if (channels.length === 0) notes.push(`${row.name} has no channel left, and must be added again.`)
    return channels.length > 0 ? { ...row, channels: Object.fromEntries(channels) } : []
  })
  const local = Object.entries(here).filter(([key]) => LOCAL.includes(key))
  draft.data = { ...draft.take(data), ...Object.fromEntries(local) }
  if (isData(draft.data.weather) && isData(here.weather) && here.weather.urls)
    draft.data.weather.urls = here.weather.urls
  for (const row of rowsOf(draft.data, 'structures')) {
    const id = String(row.id)
    const text = Object.hasOwn(bundle.structures, id) ? bundle.structures[id] : undefined
    if (text === undefined) throw new InputError(`The file has no plan for "${id}". Download the site again.`)
    refuseDeepNesting(text, id)
    const same = rowsOf(here, 'structures').find(
      (each) => each.file && draft.site.texts.get(structurePath(draft.site, each)) === text,
    )
    row.file = same?.file ?? draft.add(id, text)
    draft.toConfirm.push(id)
  }
}
