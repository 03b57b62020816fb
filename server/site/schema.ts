import { z } from 'zod'
import { DISPLAY_LENGTHS, DISPLAY_SPEEDS } from '../../core/display.ts'
import { idSchema } from '../../core/messages.ts'
import { duration, quantity } from '../../core/quantity.ts'
import { DAY_MS, HOUR_MS, SECOND_MS } from '../../core/time.ts'
import { parseSpeedUnit } from '../../core/units.ts'
import { EQUIPMENT_USER } from '../access/credentials.ts'
import { secretSchema } from '../../system/secret.ts'
import { forecastSettingsSchema, onSiteIds, outpostsOf } from '../../weather/settings.ts'
import { urlSchema } from '../../notify/http.ts'
import { notifyShape } from '../../notify/settings.ts'
import { checklist } from '../../core/structures/plan-schema.ts'
import { sourceKeysOf, sourceShape } from './sensor-source.ts'

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }))
  } catch {
    return false
  }
}

function lengthUnit(written: unknown): string {
  const unit = String(written).trim().toLowerCase()
  return unit.replace(/^met(re|er)s?$/, 'm').replace(/^f(ee|oo)t$/, 'ft')
}

const name = z.string().trim().min(1, 'expected a name').max(100, 'expected a name of up to 100 characters')

const sensor = z.strictObject({
  id: idSchema.refine(
    (id) => id !== EQUIPMENT_USER,
    'that name is kept for relays on the broker; choose another',
  ),
  name: name.optional().describe('What people see in place of its id.'),
  height: quantity('length').optional().describe('Above the ground.'),
  distance: quantity('length', { zero: true }).optional().describe('From the structure.'),
  gust_factor: z
    .number()
    .min(1, 'expected 1 or more: a factor may never lower a reading')
    .max(3, 'expected 3 or less')
    .default(1)
    .describe('Multiplies each reading of a sensor that is too slow to catch a 3-second gust.'),
  interval: duration(1, HOUR_MS, '1 ms to 1 h')
    .optional()
    .describe('Between readings. Left out, it is measured; give it when you fit a slower sensor.'),
  ...sourceShape,
})

const structure = z.strictObject({
  id: idSchema,
  name: name.optional().describe('In place of the name in the structure file.'),
  file: z.string().optional().describe('The structure and its plan. Left out, the reference goal post.'),
  sensors: z
    .array(idSchema)
    .min(1, 'expected at least one sensor')
    .optional()
    .describe('The sensors that it answers to, the worst governing. Left out, all of them.'),
  height_sensor: z
    .boolean()
    .default(false)
    .describe('Whether to make a broker login for a device that reports its height.'),
})

const broker = z.strictObject({
  url: z
    .url({
      protocol: /^(mqtts?|wss?)$/,
      error: 'expected an address like mqtt://host:1883 or mqtts://host:8883',
    })
    .refine((url) => !url.includes('@'), 'give the user and password under their own keys'),
  username: z.string().optional(),
  password: secretSchema.optional(),
  ca: z.string().optional().describe('A file with the certificate authority to trust.'),
})

export type BrokerSettings = z.output<typeof broker>

const fields = z.strictObject({
  version: z
    .literal(1, 'expected 1: a file of a later version needs a later release of hwap')
    .default(1)
    .describe("The file's format."),
  id: idSchema.default('site').describe("The site's name in MQTT topics."),
  name: name.optional().describe('Shown on screen and in messages.'),
  time_zone: z
    .string()
    .refine(isTimeZone, 'expected a time zone such as America/Chicago or Europe/London')
    .optional()
    .describe("Left out, the computer's."),
  units: z
    .strictObject({
      speed: z
        .preprocess((unit) => parseSpeedUnit(String(unit)) ?? unit, z.enum(DISPLAY_SPEEDS))
        .default('mph')
        .describe('mph unless set, or km/h, m/s or kt. Each tablet can choose its own.'),
      length: z
        .preprocess(lengthUnit, z.enum(DISPLAY_LENGTHS))
        .default('ft')
        .describe('ft unless set, or m.'),
    })
    .prefault({}),
  hold: duration(SECOND_MS, DAY_MS, '1 s to 24 h').prefault('30 min').describe('How long a gust governs.'),
  lowering_time: duration(SECOND_MS, HOUR_MS, '1 s to 1 h')
    .prefault('5 min')
    .describe('How long the crew has to confirm a lower height.'),
  ease_margin: quantity('speed', { zero: true })
    .refine((mph) => mph <= 20, 'expected up to 20 mph')
    .prefault('3 mph')
    .describe('How far under its limit the held peak must be for a step to end.'),
  height_correction: z
    .boolean()
    .default(true)
    .describe('Whether to scale up the wind of a sensor that is lower than its plan refers to.'),
  binding_outlook: z.boolean().default(false).describe('Whether the outlook can order standby and lowering.'),
  sensors: z
    .array(sensor)
    .min(1, 'expected at least one sensor')
    .prefault([{ id: 'tower' }])
    .describe('The anemometers.'),
  structures: z
    .array(structure)
    .min(1, 'expected at least one structure')
    .prefault([{ id: 'screen' }])
    .describe('What they watch.'),
  opening_checklist: checklist.optional().describe('In place of the usual items.'),
  daily_checks: z
    .strictObject({
      due: z
        .string()
        .regex(/^([01]?\d|2[0-3]):[0-5]\d$/, 'expected a 24-hour time such as "10:00"')
        .default('10:00')
        .describe('The local time at which they are overdue.'),
      items: checklist.optional().describe('In place of the usual checks.'),
      extra: z.array(name).default([]).describe("The site's own checks."),
    })
    .prefault({}),
  weather: forecastSettingsSchema.optional().describe('Forecasts, warnings and lightning. Left out, off.'),
  ...notifyShape,
  public_url: urlSchema
    .optional()
    .describe('The address that phones use for links, where it is not the local one.'),
  open_to_network: z
    .boolean()
    .default(false)
    .describe('Whether tablets on the network may connect. `--host` overrides it.'),
  setting_up: z
    .boolean()
    .default(false)
    .describe('The set-up is unfinished, and no example stands in for what is missing.'),
  hosts: z.array(z.string()).default([]).describe('Further host names that the server answers to.'),
  tls: z
    .strictObject({ cert: z.string(), key: z.string(), mqtt_port: z.int().min(0).max(65535).default(8883) })
    .optional()
    .describe("The site's own certificate and key, as PEM files, for HTTPS and MQTT over TLS."),
  broker: broker.optional().describe('In place of the built-in broker.'),
  uplink: broker.optional().describe("A company's broker, to which the site also publishes its state."),
  home_assistant: z.boolean().default(false).describe('Whether to publish MQTT discovery messages.'),
  heartbeat_url: z
    .union([urlSchema, secretSchema], { error: 'expected an https:// address, {env: NAME} or {file: PATH}' })
    .optional()
    .describe('Fetched each minute, so that a service outside notices when the server dies.'),
})

function checkIds(site: z.output<typeof fields>, context: z.RefinementCtx): void {
  const refuse = (path: PropertyKey[], message: string): void =>
    context.addIssue({ code: 'custom', path, message })
  const idsOf = (key: 'sensors' | 'structures'): Set<string> => {
    const ids = new Set<string>()
    site[key].forEach(({ id }, row) =>
      ids.has(id) ? refuse([key, row, 'id'], 'another row has this id') : ids.add(id),
    )
    return ids
  }
  const checkKnown = (used: string[] | undefined, known: Set<string>, path: PropertyKey[]): void =>
    used?.forEach(
      (id, at) => known.has(id) || refuse([...path, at], `expected one of: ${[...known].join(', ')}`),
    )

  const [sensorIds, structureIds] = [idsOf('sensors'), idsOf('structures')]
  site.structures.forEach(({ sensors }, row) =>
    checkKnown(sensors, sensorIds, ['structures', row, 'sensors']),
  )
  site.recipients.forEach(({ structures }, row) =>
    checkKnown(structures, structureIds, ['recipients', row, 'structures']),
  )
  const outposts = outpostsOf(site.weather)
  for (const { id, path } of outposts)
    if (!sensorIds.has(id)) refuse(['weather', ...path], `no sensor has the id "${id}"`)
  const onSite = onSiteIds(site)
  if (outposts[0] && onSite.length === 0 && site.structures.some(({ sensors }) => !sensors))
    refuse(
      ['weather', ...outposts[0].path],
      'this leaves the structures with no sensor: list theirs under each',
    )
  const used = new Set([
    ...site.structures.flatMap(({ sensors }) => sensors ?? onSite),
    ...outposts.map(({ id }) => id),
  ])
  site.sensors.forEach((sensor, row) => {
    const [key] = sourceKeysOf(sensor)
    if (key && sensor.source === undefined)
      refuse(
        ['sensors', row, key],
        'this needs a source beside it; a separate hwap device takes it as a flag',
      )
    if (!used.has(sensor.id) && !site.setting_up)
      refuse(['sensors', row, 'id'], 'no structure lists this sensor, so its wind would go unwatched')
  })
}

export const siteSchema = fields.superRefine(checkIds, { when: ({ issues }) => issues.length === 0 })

export type SiteSettings = z.output<typeof siteSchema>
