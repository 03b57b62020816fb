import type { SiteDescription } from '../../core/site-description.ts'
import { statusTopic, SUMMARY_EVERY_MS } from '../../core/messages.ts'

const WIND = { device_class: 'wind_speed', unit_of_measurement: 'mph', state_class: 'measurement' }

/** A null renders as `None`, which Home Assistant shows as unknown. */
const SENSORS = {
  gustMph: { name: 'Gust', ...WIND },
  peakGustMph: { name: 'Highest recent gust', ...WIND },
  expectedGustMph: { name: 'Expected gust', ...WIND },
  stage: { name: 'Stage' },
  order: { name: 'Order' },
  requiredHeightFt: { name: 'Required height', device_class: 'distance', unit_of_measurement: 'ft' },
  factorOfSafety: { name: 'Factor of safety', state_class: 'measurement' },
}

export function structureTopic(siteId: string, structureId: string): string {
  return `hwap/${siteId}/structure/${structureId}`
}

/** The MQTT discovery messages that make each structure a device in Home Assistant. */
export function discoveryMessages(site: SiteDescription): [topic: string, config: object][] {
  return site.structures.flatMap(({ id, structure }) => {
    const node = `hwap_${site.id}_${id}`
    const message = (component: string, field: string, config: object): [string, object] => [
      `homeassistant/${component}/${node}/${field}/config`,
      {
        unique_id: `${node}_${field}`,
        state_topic: structureTopic(site.id, id),
        availability_topic: statusTopic(site.id),
        expire_after: (3 * SUMMARY_EVERY_MS) / 1000,
        device: { identifiers: [node], name: `${site.name}: ${structure.name}` },
        origin: { name: 'hwap' },
        ...config,
      },
    ]
    return [
      // With no wind data a standing order holds, but `normal` must not be shown.
      ...Object.entries(SENSORS).map(([field, config]) =>
        message('sensor', field, {
          ...config,
          value_template: `{{ value_json.${field} if value_json.live or value_json.stage != 'normal' else None }}`,
        }),
      ),
      message('binary_sensor', 'live', {
        name: 'Wind data',
        device_class: 'connectivity',
        value_template: "{{ 'ON' if value_json.live else 'OFF' }}",
      }),
    ]
  })
}
