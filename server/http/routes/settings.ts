import { z } from 'zod'
import { InputError } from '../../../core/errors.ts'
import { lastLimitMph } from '../../../core/plan.ts'
import { dataOf, withData } from '../../../system/yaml-edit.ts'
import { decodeText } from '../../../system/yaml-file.ts'
import { LIMITS } from '../../limits.ts'
import { bundleOf } from '../../site/editing/bundle.ts'
import { Draft } from '../../site/editing/draft.ts'
import { editSchema } from '../../site/editing/edit.ts'
import type { Editor } from '../../site/editing/editor.ts'
import type { Hardware } from '../../site/editing/hardware.ts'
import { parseSite } from '../../site/load.ts'
import { liveOf } from '../context.ts'
import { HttpError } from '../errors.ts'
import { line, personName, route, type Call } from '../route.ts'

const reason = line(500).optional().describe('Needed for a looser change during an event.')
const role = 'responsible'
const bodyBytes = LIMITS.settingsBytes
const views = (): Promise<typeof import('../../site/editing/views.ts')> =>
  import('../../site/editing/views.ts')

function editorOf({ context, source }: Call<unknown>): Editor {
  if (context.editor && source() === context.live) return context.editor
  throw new HttpError(
    404,
    'A demo or a replay has no settings. To set up a site of your own, run: hwap setup',
  )
}

function hardwareOf(call: Call<unknown>): Hardware {
  const { hardware } = editorOf(call).options
  if (!hardware) throw new HttpError(404, 'This server reads no anemometer itself.')
  return hardware
}

export const settingsRoutes = [
  route({
    method: 'POST',
    path: '/api/site/reload',
    role,
    summary: "Put the site's files in force, as they now are. After a bad file the old settings go on",
    input: z.strictObject({ reason }),
    handle: (call) => editorOf(call).reload({ by: call.person.name, ...call.input }),
  }),
  route({
    method: 'GET',
    path: '/api/settings',
    role,
    summary: "The site's files as data, their warnings, any change made by hand, and the earlier settings",
    handle: async (call) => ({
      ...(await views()).settingsOf(editorOf(call)),
      network: call.context.network(),
    }),
  }),
  route({
    method: 'POST',
    path: '/api/settings',
    role,
    summary: "Change one part of the site's files, and put it in force",
    bodyBytes,
    input: z.strictObject({
      edit: editSchema,
      reason,
      confirmedBy: personName.optional().describe('Who checked a new or changed plan against the original.'),
    }),
    handle(call) {
      const { edit, ...signature } = call.input
      return editorOf(call).save(edit, { by: call.person.name, ...signature })
    },
  }),
  route({
    method: 'POST',
    path: '/api/settings/preview',
    role,
    summary: 'What a change would do, with any plan that must be confirmed. Nothing is saved',
    bodyBytes,
    input: z.strictObject({ edit: editSchema }),
    async handle(call) {
      const { change, next, toConfirm } = editorOf(call).preview(call.input.edit)
      if (toConfirm.length === 0) return change
      const { planPage } = await import('../../../record/reports/plan-page.ts')
      const structures = next.description.structures.filter(({ id }) => toConfirm.includes(id))
      const { responsible } = call.source().watch.operations
      const site = { ...next.description, structures }
      return { ...change, planHtml: await planPage({ site, responsible, liveUrl: call.context.publicUrl() }) }
    },
  }),
  route({
    method: 'GET',
    path: '/api/settings/choices',
    role,
    summary: "The computer's serial ports, the protocols, and the templates for a structure",
    handle: async (call) => ({
      ...((await editorOf(call).options.hardware?.choices()) ?? { ports: [], protocols: [] }),
      templates: (await views()).templates(),
    }),
  }),
  route({
    method: 'POST',
    path: '/api/settings/probe',
    role,
    summary: 'Listen to an anemometer that is not saved yet. Ask each second; nothing is recorded',
    input: z.strictObject({ values: z.record(z.string(), z.unknown()).describe("A sensor's keys.") }),
    handle(call) {
      const { site, options } = editorOf(call)
      const draft = new Draft(site, options.dataDir)
      const sensors = [{ ...draft.take(call.input.values), id: 'new' }]
      if (draft.secrets.length > 0)
        throw new InputError('A sensor with a password shows its wind once it is saved.')
      return hardwareOf(call).probe(parseSite(withData('', { setting_up: true, sensors }), site.path))
    },
  }),
  route({
    method: 'POST',
    path: '/api/settings/structure-file',
    role,
    summary: "Read a structure's file as data, for a form. Nothing is saved",
    bodyBytes,
    input: z.strictObject({ name: line(200), base64: z.base64() }),
    handle({ input: { name, base64 } }) {
      const text = decodeText(Buffer.from(base64, 'base64'), name)
      const data = dataOf(text, name)
      if (data.kind === undefined)
        throw new InputError(`${name} is not a structure's file: it has no "kind".`)
      return { text, data }
    },
  }),
  route({
    method: 'GET',
    path: '/api/settings/download',
    role,
    summary: 'The site as one file with no secrets, to load at another venue',
    handle(call) {
      const bundle = bundleOf(editorOf(call).site)
      call.reply.header('content-disposition', 'attachment; filename="hwap-site.json"')
      return bundle
    },
  }),
  route({
    method: 'GET',
    path: '/api/settings/storm.csv',
    role,
    summary: 'A simulated storm that passes every limit of a `structure`, to replay as a rehearsal',
    type: 'text/csv',
    input: z.object({ structure: z.string() }),
    handle(call) {
      const { config } = call.source().watch.structures.monitored(call.input.structure)
      return hardwareOf(call).storm(lastLimitMph(config.structure.plan))
    },
  }),
  route({
    method: 'GET',
    path: '/api/recipients',
    summary: "Everyone who is told, in the order of the chain, with each channel's health",
    handle: ({ context, source }) => liveOf(context, source()).notifier.recipients(),
  }),
  route({
    method: 'GET',
    path: '/api/recipients/subscriptions',
    role,
    summary: "The links and QR codes that put a phone on a person's alerts",
    handle: async ({ context, source }) => (await views()).subscriptionsOf(liveOf(context, source())),
  }),
  route({
    method: 'POST',
    path: '/api/recipients/test',
    role: 'crew',
    summary: 'Send a marked test to one recipient. The answer shows as a drill does',
    input: z.strictObject({ name: z.string().max(200) }),
    handle: ({ context, source, person, input }) =>
      liveOf(context, source()).notifier.startDrill(person.name, input.name),
  }),
]
