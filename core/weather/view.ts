// What dashboards and other programs are told of the weather beyond the site. Import it with `import type`.
import { z } from 'zod'

const text = z.string()
const flag = z.boolean()
const figure = z.number().nullable()
const time = z.number().describe('Unix milliseconds.')
const offset = z.tuple([z.number(), z.number()]).describe('Kilometres east and north of the site.')

const warning = z.object({
  id: text,
  event: text.describe('Such as `Severe Thunderstorm Warning`.'),
  headline: text,
  text: text.describe("The issuer's own words."),
  issuer: text,
  issuedAtMs: time.nullable(),
  startsAtMs: time.nullable(),
  endsAtMs: time.nullable(),
  gustMph: figure,
  colour: text.nullable().describe('`yellow`, `orange` or `red`, where the issuer grades by colour.'),
  topPriority: flag.describe('A severe warning that is in force, or will be within the hour.'),
  ahead: flag.describe('A severe warning that starts later than that.'),
})
export type WeatherWarning = z.infer<typeof warning>

const storm = z.object({
  id: text,
  event: text,
  gustMph: figure,
  line: z.array(offset).describe('Where it is now, if it has kept its course: a cell, or a line of them.'),
  towardDeg: z.number(),
  speedMph: z.number(),
  distanceKm: z.number(),
  bearingDeg: z.number().describe('From the site to its nearest part.'),
  arrivesAtMs: time.nullable().describe('On the early side. Null unless that is within the hour.'),
})
export type Storm = z.infer<typeof storm>

const neighbour = z.object({
  name: text,
  distanceKm: figure,
  bearingDeg: figure,
  gustMph: figure.describe('Its highest of the last 30 minutes. Null where it has no current report.'),
})
export type Neighbour = z.infer<typeof neighbour>

const strike = z.object({ distanceKm: z.number(), atMs: time })

const lightning = z.object({
  adviseKm: figure,
  holdKm: figure,
  strikes: z.number().describe('In the last 30 minutes.'),
  nearest: strike.nullable(),
  latest: strike.nullable(),
})
export type Lightning = z.infer<typeof lightning>

const service = z.object({
  name: text,
  credit: text,
  link: text.optional().describe('To be shown with the credit.'),
  terms: text.optional().describe('Words that its licence asks to have shown.'),
  ageMin: figure.describe('Whole minutes since its last usable answer.'),
  problem: text.nullable(),
})

export const forecast = z.object({
  timeMs: time.describe("The start of this minute, by the services' clock."),
  hours: z
    .array(z.object({ fromMs: time, gustMph: figure, source: text.nullable() }))
    .describe('This hour and the eleven after it, each with the highest gust that any service forecasts.'),
  soon: z
    .object({ gustMph: z.number(), source: text })
    .nullable()
    .describe('The highest gust forecast, warned of or seen nearby, for now and the next hour.'),
  warnings: z.array(warning),
  airport: z.object({ station: text, gustMph: z.number(), atMs: time }).nullable(),
  thunder: z
    .object({ station: text, sign: text, atMs: time, gustMph: z.number() })
    .nullable()
    .describe("What the airport's latest report has of thunder, and the gust that is therefore expected."),
  neighbours: z.array(neighbour).describe("The chosen stations, and the site's own lookouts."),
  storms: z.array(storm).describe('Those that warnings track nearby: the soonest first, then the nearest.'),
  areas: z.array(z.object({ ring: z.array(offset), severe: flag })).describe('The outlines of warnings.'),
  lightning: lightning.nullable().describe('Null with no distances set and no recent strike.'),
  notes: z.array(text).describe('What is not being watched, such as warnings.'),
  services: z.array(service),
})
export type ForecastView = z.infer<typeof forecast>

export const stationChoice = z.object({
  id: text,
  name: text,
  distanceKm: z.number(),
  bearingDeg: z.number(),
})
export type StationChoice = z.infer<typeof stationChoice>

export const areaChoice = z.object({ code: text, name: text })
export type AreaChoice = z.infer<typeof areaChoice>
