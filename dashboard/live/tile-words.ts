import { heightText } from '../../core/display.ts'
import type { Matter, Standing } from './matters.ts'
import type { Watched } from './watched.ts'

interface Flag {
  text: string
  /** With none, it is work for someone. */
  tone?: Matter['tone']
}

interface TileWords {
  matter: Matter
  look: 'quiet' | 'framed' | 'solid'
  status: string
  /** What else must be seen beside the order. */
  flags: Flag[]
}

function calmText({ state, units }: Watched): string {
  // It says no "no action", which a hold or a warning for the whole site would belie.
  const limit = state.requiredHeightFt === null ? '' : ` · up to ${heightText(state.requiredHeightFt, units)}`
  return `Under its wind limits${limit}`
}

function workFlag({ state, units }: Watched): Flag | null {
  if (state.allClear === 'ready') return { text: 'Can be cleared' }
  if (state.allClear === 'needs-inspection') return { text: 'Inspect' }
  const lowering = state.lowering === 'due' && state.stage !== 'keep-clear'
  const owed = state.actions.filter(({ dueAtMs, doneBy }) => dueAtMs !== null && doneBy === null).length
  if (lowering && owed === 0 && state.stage === 'evacuate')
    return { text: `Lower to ${heightText(state.requiredHeightFt ?? 0, units).replace(' ', '\u00a0')}` }
  const count = owed + Number(lowering)
  if (count > 0) return { text: count > 1 ? `${count} to do` : 'To do' }
  return state.lowering === 'eased' && state.stage === 'lower' ? { text: 'Confirm height' } : null
}

export function tileWords({ watched, own }: Standing): TileWords {
  const [matter, ...rest] = own
  const { state } = watched
  const work = workFlag(watched)
  const done = matter.kind === 'done' || (matter.kind === 'standby' && state.carriedOut)
  // Lost data outranks an order that is done or is only standby, and must not hide it.
  const others = rest.map(({ kind, tone }): Flag => {
    const text = kind === 'no-data' ? 'No wind data' : kind === 'done' ? 'Order stands' : 'Standby'
    return { text, tone }
  })
  const flags: (Flag | null | false)[] = [
    work ?? (done && { text: 'Done', tone: 'normal' }),
    !!matter.isOutlook && { text: 'Advice', tone: 'normal' },
    ...others,
    state.failedChecks.length > 0 && { text: 'Truss fails check', tone: 'standby' },
  ]
  return {
    matter,
    look:
      matter.kind === 'normal' ? 'quiet' : (done && !work) || matter.kind === 'advice' ? 'framed' : 'solid',
    status: matter.kind === 'normal' ? calmText(watched) : matter.headline,
    flags: flags.filter((flag) => !!flag),
  }
}
