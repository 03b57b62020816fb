import { z } from 'zod'
import { Refusal } from '../../../core/errors.ts'
import { HttpError } from '../errors.ts'
import { answerPage } from '../answer-page.ts'
import { route, type Call, type Route } from '../route.ts'
import { liveOf } from '../context.ts'

/** A link preview only ever fetches the page, so nothing is acknowledged until its button is pressed. */
function answerLink({ context, source, params, reply }: Call<unknown>, pressed: boolean): string {
  const { notifier, watch } = liveOf(context, source())
  const link = notifier.answers.verifyLink(params.token ?? '')
  const { alerts } = watch.book
  const alert = alerts.find(({ id }) => id === link?.alertId)
  if (!link) reply.code(404)
  else if (pressed) notifier.answers.answer(link.alertId, link.name)
  return answerPage({ siteName: watch.site.name, link, alert, alerts, pressed })
}

/** Only the alerts that are named, so that one raised since the caller looked is never answered unseen. */
function answerSeveral(name: string, summary: string, answer: 'acknowledge' | 'silence'): Route {
  return route({
    method: 'POST',
    path: `/api/alerts/${name}`,
    role: 'crew',
    summary,
    input: z.strictObject({ ids: z.array(z.string()).min(1) }),
    handle({ source, input: { ids }, person }) {
      const { watch } = source()
      const open = watch.book.alerts.filter(({ id }) => ids.includes(id))
      if (open.length === 0)
        throw new Refusal('Those alerts are closed, or later ones have taken their place.')
      for (const { id } of open) watch[answer](id, person.name)
    },
  })
}

export const alertRoutes = [
  answerSeveral(
    'ack',
    'Acknowledge the alerts with these ids, passing over any that have closed',
    'acknowledge',
  ),
  answerSeveral('silence', 'Quiet the alerts with these ids for a minute', 'silence'),
  route({
    method: 'POST',
    path: '/api/alerts/:id/ack',
    role: 'crew',
    summary: 'Acknowledge an alert',
    handle({ source, params: { id = '' }, person }) {
      const { watch } = source()
      if (!/^\d+$/.test(id) || Number(id) >= watch.book.nextId)
        throw new HttpError(404, 'There is no such alert.')
      watch.acknowledge(id, person.name)
    },
  }),
  route({
    method: 'POST',
    path: '/api/alerts/:id/silence',
    role: 'crew',
    summary: 'Quiet tablets and sirens for a minute, leaving the alert unacknowledged',
    handle: ({ source, params, person }) => source().watch.silence(params.id ?? '', person.name),
  }),
  route({
    method: 'POST',
    path: '/api/drill',
    role: 'crew',
    summary: 'Send a marked test to every recipient',
    handle: ({ context, source, person }) => liveOf(context, source()).notifier.startDrill(person.name),
  }),
  route({
    method: 'GET',
    path: '/a/:token',
    summary: "The page behind a message's link; fetching it acknowledges nothing",
    type: 'text/html',
    handle: (call) => answerLink(call, false),
  }),
  route({
    method: 'POST',
    path: '/a/:token',
    summary: 'Acknowledge as the person whom the signed link names',
    type: 'text/html',
    handle: (call) => answerLink(call, true),
  }),
]
