// The sensors that the server's own process reads.
import { InputError } from '../core/errors.ts'
import type { DeviceOptions } from '../device/daemon.ts'
import type { SensorOptions } from '../device/settings.ts'
import { readSecret } from '../system/secret.ts'
import type { Site } from '../server/site/load.ts'
import { readBroker } from '../server/site/secrets.ts'

export type OwnSensor = Pick<DeviceOptions, 'sensorId' | 'source' | 'settings'>

/** One that is named on the command line, in place of any source that the site file gives it. */
export interface Override {
  sensorId: string
  place: string
  settings: SensorOptions
}

/** Throws an `InputError`, naming the sensor, for a source that could never be read. */
export async function ownSensors(
  { settings: { sensors }, dir }: Site,
  override?: Override,
): Promise<OwnSensor[]> {
  const own = sensors.filter(({ id, source }) => source !== undefined || id === override?.sensorId)
  if (own.length === 0) return []
  const { checkSource, sourceAt } = await import('../device/sources.ts')
  const ports = new Map<string, string>()
  return own.map(({ id: sensorId, source: written = '', ...keys }) => {
    try {
      const { gust_field: gustField, direction_field: directionField, gust_window: gustWindow } = keys
      const { place, settings } =
        override?.sensorId === sensorId
          ? override
          : {
              place: typeof written === 'string' ? written : readSecret(written, dir),
              settings: { ...keys, gustField, directionField, gustWindow },
            }
      const source = sourceAt(place, settings, readBroker({ ...keys, url: place }, dir))
      checkSource(source, settings)
      if ('path' in source && ports.has(place))
        throw new InputError(`"${ports.get(place)}" has the port ${place} too, and only one can hold it.`)
      ports.set(place, sensorId)
      return { sensorId, source, settings }
    } catch (error) {
      throw error instanceof InputError ? new InputError(`The sensor "${sensorId}": ${error.message}`) : error
    }
  })
}
