// What the set-up and People pages are sent. Import it with `import type`.
import { z } from 'zod'
import { STAGES } from './plan.ts'
import { siteBundleShape } from './site-bundle.ts'
import { named } from './view.ts'

const text = z.string()
const lines = z.array(text)
const data = z.record(text, z.unknown()).describe('Keys and values as they are written in a file.')

export const recipientViews = named(
  'Recipients',
  z.array(
    z.object({
      name: text,
      role: text.nullable(),
      fromStage: z.enum(STAGES),
      structureIds: lines.nullable(),
      channels: z.array(
        z.object({
          channel: text,
          machine: z.boolean(),
          failing: z.boolean(),
          problem: text.nullable(),
          acceptedAtMs: z.number().nullable().describe('When its service last took a message.'),
        }),
      ),
    }),
  ),
)
export type RecipientView = z.infer<typeof recipientViews>[number]

export const changeView = named(
  'SettingsChange',
  z.object({
    changes: lines,
    looser: lines,
    needsReason: z.boolean(),
    notes: lines.describe('What waits for an order to end or for the next start, and what was left out.'),
    warnings: lines,
    planHtml: text.optional().describe('The plans to confirm, as they will be posted.'),
  }),
)
export type ChangeView = z.infer<typeof changeView>

export const settingsView = named(
  'Settings',
  z.object({
    revision: text,
    site: data,
    structures: z.record(text, data).describe("Each structure's file, by the structure's id."),
    warnings: lines,
    notes: lines,
    sensorNotes: z.record(text, lines).describe("What each sensor's height does to its wind."),
    edited: changeView.nullable().describe('How the files differ, where they were changed by hand.'),
    problem: text.nullable().describe('Why the files as they now are cannot be used.'),
    network: z.object({ open: z.boolean(), byFlag: z.boolean(), url: text }),
    earlier: z.array(z.object({ id: text, atMs: z.number(), by: text.nullable(), changes: lines })),
  }),
)
export type SettingsView = z.infer<typeof settingsView>

export const choicesView = named(
  'SettingsChoices',
  z.object({
    ports: z.array(z.object({ path: text, steadyPath: text.nullable(), description: text })),
    protocols: lines,
    templates: z.array(z.object({ title: text, data })),
  }),
)
export type ChoicesView = z.infer<typeof choicesView>

export const probeView = named(
  'Probe',
  z.object({
    recognised: text.nullable(),
    gustMph: z.number().nullable(),
    problem: text.nullable(),
    needs: z.enum(['unit', 'field']).nullable(),
  }),
)
export type ProbeView = z.infer<typeof probeView>

export const subscriptionViews = named(
  'Subscriptions',
  z.array(
    z.object({
      name: text,
      app: text,
      link: text,
      qr: text,
      topic: text.optional(),
      paired: z.boolean().optional(),
    }),
  ),
)
export type SubscriptionView = z.infer<typeof subscriptionViews>[number]

export const eventList = named(
  'Events',
  z.array(
    z.object({ id: z.number(), name: text, fromMs: z.number(), toMs: z.number(), running: z.boolean() }),
  ),
)
export type EventList = z.infer<typeof eventList>

export const siteBundle = named('SiteBundle', z.object(siteBundleShape))
export type SiteBundle = z.infer<typeof siteBundle>

export const structureData = named('StructureFile', z.object({ text, data }))
