import { z } from 'zod'
import { country, placeShape, type WeatherSettings } from '../../../weather/settings.ts'
import type * as Choices from '../../../weather/choices.ts'
import { HttpError } from '../errors.ts'
import { route, type Route } from '../route.ts'

/** The place comes with the request, since it may not be saved yet. The service's address comes only from the site file. */
function choiceRoute<Input>(
  list: string,
  summary: string,
  input: z.ZodType<Input>,
  ask: (choices: typeof Choices, input: Input & Pick<WeatherSettings, 'urls'>) => Promise<unknown>,
): Route {
  return route({
    method: 'POST',
    path: `/api/weather/${list}`,
    role: 'responsible',
    summary,
    input,
    async handle({ context: { live, open }, input }) {
      if (!live || open) throw new HttpError(404, 'A demo or a replay asks no weather service.')
      const choices = await import('../../../weather/choices.ts')
      try {
        return { [list]: await ask(choices, { ...input, urls: live.site.settings.weather?.urls }) }
      } catch (error) {
        throw new HttpError(502, choices.problemOf(error))
      }
    },
  })
}

export const weatherRoutes = [
  choiceRoute(
    'stations',
    'List the airports within 100 km that could be neighbours',
    z.strictObject(placeShape),
    (choices, input) => choices.nearbyStations(input),
  ),
  choiceRoute(
    'areas',
    "List a country's MeteoAlarm areas by name",
    z.strictObject({ country, contact: placeShape.contact }),
    (choices, input) => choices.warningAreas(input),
  ),
]
