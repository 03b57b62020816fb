import { z } from 'zod'
import { DAY_MS } from '../../../core/time.ts'
import { HttpError } from '../errors.ts'
import { personName, route, type Call } from '../route.ts'

const SIGNED_IN_FOR_MS = 90 * DAY_MS

/** The key rides in the fragment, which browsers send to no server and put in no log. */
export function signInLink(baseUrl: string, key: string): string {
  return `${baseUrl}/#key=${key}`
}

function setCookie({ context, request, reply }: Call<unknown>, value: string, forMs: number): void {
  const secure = request.protocol === 'https' ? '; Secure' : ''
  const attributes = `Path=/; HttpOnly; SameSite=Lax; Max-Age=${forMs / 1000}${secure}`
  reply.header('set-cookie', `${context.people.cookieName}=${value}; ${attributes}`)
}

export const peopleRoutes = [
  route({
    method: 'POST',
    path: '/api/sign-in',
    summary: "Sign in with a link's key and a name; sets a cookie",
    input: z.strictObject({ key: z.string().max(200), name: personName }),
    handle(call) {
      const { context, request, input } = call
      const { guard, people } = context
      const signedIn = guard.attempt(request.raw, () => people.signIn(input.key, input.name))
      if (!signedIn)
        throw new HttpError(401, 'That sign-in link is wrong or has been replaced. Ask for a new one.')
      people.signOut(guard.cookieOf(request.raw) ?? '')
      setCookie(call, signedIn.cookie, SIGNED_IN_FOR_MS)
      return signedIn.person
    },
  }),
  route({
    method: 'POST',
    path: '/api/sign-out',
    summary: "End this browser's sign-in",
    handle(call) {
      call.context.people.signOut(call.context.guard.cookieOf(call.request.raw) ?? '')
      setCookie(call, '', 0)
    },
  }),
  route({
    method: 'GET',
    path: '/api/me',
    summary: 'Who is signed in here; a demo or a replay also gives a key',
    handle: ({ context: { guard, open, people }, request }) => ({
      person: guard.personOf(request.raw) ?? null,
      key: open ? people.keys.responsible : undefined,
    }),
  }),
  route({
    method: 'GET',
    path: '/api/sign-ins',
    role: 'responsible',
    summary: 'Everyone who is signed in, and the sign-in links with their QR codes',
    async handle({ context: { people, publicUrl, live } }) {
      const { toDataURL } = (await import('qrcode')).default
      const crew = signInLink(publicUrl(), people.keys.crew)
      const responsible = signInLink(publicUrl(), people.keys.responsible)
      const qr = { crew: await toDataURL(crew), responsible: await toDataURL(responsible) }
      const pairings = await Promise.all(
        (live?.notifier.pairings() ?? []).map(async (each) => ({ ...each, qr: await toDataURL(each.link) })),
      )
      return { signIns: people.list(), links: { crew, responsible }, qr, pairings }
    },
  }),
  route({
    method: 'POST',
    path: '/api/sign-ins/:id/revoke',
    role: 'responsible',
    summary: 'End a sign-in, and replace the links that the person had',
    handle: ({ context, params, person }) => context.people.revoke(params.id ?? '', person.name),
  }),
]
