import { HttpError } from '../errors.ts'
import { answerPage } from '../answer-page.ts'
import { route, type Call } from '../route.ts'
import { liveOf } from '../context.ts'

/** A link preview only ever fetches the page, so nothing is acknowledged until its button is pressed. */
function answerLink({ context, source, params, reply }: Call<unknown>, pressed: boolean): string {
  const { notifier, watch } = liveOf(context, source())
  const link = notifier.verifyLink(params.token ?? '')
  const { alerts } = watch.book
  const alert = alerts.find(({ id }) => id === link?.alertId)
  if (!link) reply.code(404)
  else if (pressed) notifier.answer(link.alertId, link.name)
  return answerPage({ siteName: watch.site.name, link, alert, alerts, pressed })
}

export const alertRoutes = [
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
