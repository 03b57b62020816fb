// Sites of several structures in every state, worked out by the real monitor.
import { join } from 'node:path'
import { loadSite } from '../../server/site/load.ts'
import { Watch } from '../../server/watch/watch.ts'
import { fakeClock } from '../support/clock.ts'
import { siteFolder } from '../support/server.ts'
import { forecast, LONG, NOW_MS, STORM, stormy } from './gallery.ts'

const SENSORS = [
  { id: 'roof', name: 'Roof mast' },
  { id: 'field', name: 'Field mast' },
  { id: 'gate', name: 'Gate pole' },
]

/** The first three are a site of their own. */
const STRUCTURES = [
  ['Main stage roof', 'stage-roof', ['roof']],
  ['Stage left screen', 'goal-post', ['roof', 'field']],
  ['Stage right screen', 'goal-post', ['roof', 'field']],
  ['Delay screen north', 'goal-post-metric', ['field']],
  ['Delay screen south', 'goal-post-metric', ['field']],
  ['Second stage screen', 'goal-post', ['field']],
  ['Bar marquee', 'marquee', ['gate']],
  ['Camera platform', 'access-platform', ['field']],
  ['Sponsor screen', 'engineers-table', ['field']],
  ['VIP terrace screen', 'ballasted', ['field']],
  ['Gate sign', 'post-sign', ['gate']],
  ['Entrance screen', 'goal-post', ['gate']],
] as const

/** With sensors of the caller's own, every structure has them all. */
export function siteYaml(count: number, more = {}) {
  const structures = STRUCTURES.slice(0, count).map(([name, file, sensors], index) => {
    const own = 'sensors' in more ? '' : `, sensors: [${sensors}]`
    return `  - { id: s${index}, name: ${name}, file: ${file}.yaml${own} }`
  })
  const sensors = SENSORS.slice(0, count > 6 ? 3 : 2)
  const site = { name: 'Riverside festival', time_zone: 'America/Chicago', sensors, ...more }
  const lines = Object.entries(site).map(([key, value]) => `${key}: ${JSON.stringify(value)}`)
  return [...lines, 'structures:', ...structures].join('\n')
}

function rig(site) {
  const clock = fakeClock(new Date(NOW_MS).toISOString())
  const watch = new Watch(site, clock, { conditions: () => [], parts: () => ({ mode: 'live' }) })
  const act = (input) => (state) =>
    watch.structures.input({ by: 'Head rigger', structureId: state.id, ...input })
  const self = {
    /** Gusty wind that reaches this speed at each sensor. One left out is silent. */
    blow(mph: number | Record<string, number>, seconds = 64) {
      for (let step = 0; step < seconds; step++) {
        clock.advance(1000)
        for (const [index, { id }] of site.sensors.entries()) {
          const topMph = typeof mph === 'number' ? mph - index / 2 : mph[id]
          const gustMph = topMph * (step % 16 === 13 ? 1 : 0.8 + 0.05 * Math.sin(step * step))
          const reading = { sensorId: id, gustMph, speedMph: gustMph * 0.6, directionDeg: 248 }
          if (topMph) watch.structures.read({ type: 'reading', ...reading }, clock())
        }
        if (step % 4 === 3) watch.tick()
      }
      return self
    },
    /** The crews of every other structure do what is asked. */
    work() {
      for (const state of watch.view().structures.filter((_, index) => index % 2 === 1)) {
        if (state.lowering === 'due') act({ type: 'height', position: state.requiredHeightFt })(state)
        for (const { id } of state.actions) act({ type: 'done', actionId: id })(state)
      }
      return self.answer()
    },
    answer() {
      for (const { id } of watch.view().alerts) watch.acknowledge(id, 'Head rigger')
      return self
    },
    stop() {
      watch.operate({ type: 'hold', kind: 'lightning', reason: '', by: 'Stage manager' })
      return self
    },
    view(more = {}) {
      return { ...watch.view(), timeMs: NOW_MS, site, ...more }
    },
  }
  return self
}

/** Each state, with the headline that must stand in the largest type. All, unless some are named. Call it within a test. */
export function siteGallery(count: 3 | 12, ...only: string[]) {
  const describe = (more = {}) => loadSite(join(siteFolder(siteYaml(count, more)), 'site.yaml')).description
  const [us, metric] = [describe(), describe({ units: { speed: 'km/h', length: 'm' } })]
  const advisory = { ...STORM, event: 'Wind Advisory', topPriority: false }
  function everything() {
    const wordy = structuredClone(metric)
    for (const { structure } of wordy.structures) structure.name = `${LONG}: ${structure.name}`
    for (const sensor of wordy.sensors) sensor.name = `${LONG}: ${sensor.name}`
    const worst = rig(wordy).blow(39).blow({ field: 39 }).stop().view({ mode: 'demo' })
    worst.structures[1].failedChecks = ['Truss shear']
    return { ...worst, forecast: forecast({ warnings: [STORM, advisory] }) }
  }
  const states = {
    calm: ['NO ACTION', () => rig(us).blow(12).view({ forecast: forecast() })],
    building: [
      'CREW TO STANDBY',
      () =>
        [11, 17, 12, 17, 11, 17]
          .reduce((site, mph) => site.blow(mph, 60), rig(us))
          .view({ forecast: forecast() }),
    ],
    waiting: ['WAITING FOR WIND DATA', () => rig(us).view()],
    standby: [
      'CREW TO STANDBY',
      () =>
        rig(us)
          .blow(22)
          .view({ forecast: forecast({ warnings: [advisory] }) }),
    ],
    lower: ['LOWER SCREEN TO 25 FT', () => rig(us).blow({ roof: 26, field: 33, gate: 14 }).view()],
    working: [
      'LOWER SCREEN TO 25 FT',
      () => rig(us).blow({ roof: 26, field: 33, gate: 14 }).work().view({ forecast: forecast() }),
    ],
    'one-lost': ['NO WIND DATA', () => rig(us).blow(12).blow({ field: 9, gate: 8 }).view()],
    'all-lost': ['NO WIND DATA', () => rig(us).blow(22).answer().blow({}).view()],
    evacuate: ['Everyone off the stage', () => rig(metric).blow({ roof: 39, field: 24, gate: 14 }).view()],
    clearing: [
      'KEEP CLEAR',
      () => rig(us).blow({ roof: 48, field: 52, gate: 46 }).blow(8, 1900).answer().view(),
    ],
    lightning: ['LIGHTNING: TAKE SHELTER', () => rig(us).blow(12).stop().view()],
    warning: [
      'SEVERE THUNDERSTORM WARNING',
      () =>
        rig(us)
          .blow(12)
          .view({ forecast: forecast({ warnings: [STORM] }) }),
    ],
    stormy: ['NO ACTION', () => rig(us).blow(12).view({ forecast: stormy() })],
    everything: ['Everyone off the stage', everything],
  }
  return Object.fromEntries(
    Object.entries(states)
      .filter(([name]) => only.length === 0 || only.includes(name))
      .map(([name, [order, view]]) => [`${count}-${name}`, [order, view()]]),
  )
}
