// `hwap check site.yaml`: finds a mistake without stopping the monitor to restart it.
import { parseDocument } from 'yaml'
import { lowWarning } from '../core/monitor/warnings.ts'
import { planLines } from '../core/orders.ts'
import type { SiteDescription } from '../core/site-description.ts'
import type { Structure } from '../core/structures/index.ts'
import type { SensorDescription } from '../core/view.ts'
import { referenceHeightFt } from '../core/structures/height-scale.ts'
import { unitsOf } from '../core/structures/units-of.ts'
import { parseSite } from '../server/site/load.ts'
import { siteWarnings } from '../server/site/warnings.ts'
import { ownSensors } from './site-sensors.ts'

export function isSiteFile(text: string): boolean {
  const document = parseDocument(text)
  const hasAny = (...keys: string[]): boolean => keys.some((key) => document.has(key))
  return (
    !hasAny('kind', 'plan') &&
    hasAny('id', 'units', 'sensors', 'structures', 'recipients', 'hold', 'ease_margin', 'time_zone')
  )
}

function heightNote(
  { heightCorrection, units }: SiteDescription,
  structure: Structure,
  sensor: SensorDescription,
): string | null {
  if (sensor.heightFt === null)
    return 'No height is given, so its wind is not corrected. If it stands lower than the structure, it reads low: give its height.'
  if (referenceHeightFt(structure) === null)
    return "The structure's file gives no top, so this sensor's wind is not corrected for its height."
  return lowWarning({ structure, heightCorrection }, sensor, units)
}

export async function printSite(text: string, path: string, json = false): Promise<void> {
  const site = parseSite(text, path)
  await ownSensors(site)
  const warnings = siteWarnings(site.description, site.settings)
  if (json) return console.log(JSON.stringify({ ...site.description, warnings }, null, 2))
  const { id, name, timeZone, holdMs, structures } = site.description
  console.log(`${name} (${id}), in time zone ${timeZone}`)
  for (const { sensorIds, structure } of structures) {
    console.log(`  ${structure.name}, by the wind at ${sensorIds.join(' and ')}`)
    for (const line of planLines(structure.plan, unitsOf(structure), holdMs)) console.log(`    ${line}`)
    for (const sensor of site.description.sensors.filter((each) => sensorIds.includes(each.id))) {
      const note = heightNote(site.description, structure, sensor)
      if (note) console.log(`    Sensor ${sensor.id}: ${note}`)
    }
  }
  const told = site.settings.recipients.map((recipient) => recipient.name)
  console.log(`  Alerts go to: ${told.join(', ') || 'the dashboard only'}`)
  const verdict = warnings.length > 0 ? 'The file loads, but read the warnings.' : 'The file is in order.'
  console.log(`${verdict} Its secrets and certificates are read only when the server starts.`)
  for (const warning of warnings) console.error(`Warning: ${warning}`)
}
