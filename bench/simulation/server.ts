// The real server, from its intake to its channels, with a fake clock, disk and phones and no sockets.
import { structureSchema } from '../../core/structures/schema.ts'
import type { Clock } from '../../core/time.ts'
import { completeCredentials } from '../../server/access/credentials.ts'
import { LiveSite } from '../../server/live-site.ts'
import type { Listener } from '../../server/mqtt/link.ts'
import type { Channel, Message } from '../../notify/channel.ts'
import { CHANNELS } from '../../notify/channels/index.ts'
import { loadSite, type Site } from '../../server/site/load.ts'
import type { Store } from '../../record/store/types.ts'
import type { Anemometer } from './anemometer.ts'
import { planFile } from './plans.ts'
import type { Schedule } from './schedule.ts'
import type { Disk } from './store.ts'

const BLANK = loadSite()
const CREDENTIALS = completeCredentials(undefined, [])

export const structureId = (index: number): string => `s${index}`

function siteOf({ holdMs, loweringMs, marginMph, structures }: Schedule, sensors: Anemometer[]): Site {
  const recipients = [0, 1].map((person) => ({
    name: `Person ${person}`,
    from_stage: 'standby' as const,
    channels: { ntfy: person },
  }))
  return {
    ...BLANK,
    settings: { ...BLANK.settings, recipients },
    description: {
      ...BLANK.description,
      ...{ holdMs, loweringMs, easeMarginMph: marginMph, timeZone: 'UTC' },
      sensors: sensors.map(({ id, plan }) => ({
        ...{ id, gustFactor: 1, heightFt: null, distanceFt: null },
        intervalMs: plan.declared ? plan.intervalMs : null,
      })),
      structures: structures.map(({ plan, sensors: own }, i) => ({
        id: structureId(i),
        sensorIds: own.map((index) => sensors[index]?.id ?? ''),
        structure: structureSchema.parse({
          kind: 'table',
          name: structureId(i),
          top: '30 ft',
          plan: planFile(plan),
        }),
      })),
    },
  }
}

export interface Running {
  live: LiveSite
  store: Store
  listener: Listener
}

export async function startServer(
  schedule: Schedule,
  sensors: Anemometer[],
  { disk, clock, phone }: { disk: Disk; clock: Clock; phone: (person: number, message: Message) => void },
): Promise<Running> {
  const store = disk.open()
  const open = (person: unknown): Channel => ({
    send: async (message: Message) => phone(Number(person), message),
  })
  const options = {
    ...{ site: siteOf(schedule, sensors), clock, mode: 'live' as const, dataDir: '', host: '', mqttPort: 0 },
    channels: { ntfy: { ...CHANNELS.ntfy, open } },
    log() {},
  }
  const live = new LiveSite(options, store, CREDENTIALS, () => 'http://localhost')
  const listener = await new Promise<Listener>((resolve, reject) => {
    live.open(async (given) => (setImmediate(resolve, given), [])).catch(reject)
  })
  return { live, store, listener }
}
