// Plans of the shapes that stages, tents, cranes and hire firms publish. None is anyone's approved plan.
import { describe, expect, it } from 'vitest'
import { loadStructure } from '../../../system/structure-file.ts'
import { trace } from '../../../server/replay/run.ts'
import { loadSite } from '../../../server/site/load.ts'
import { openLog, parseLogOptions } from '../../../logs/index.ts'
import { scratchFile } from '../../support/scratch.ts'

const ROW_S = 4

/** `trips` has, for each level: the column, the lowest figure that brings it on, and the level. `until` is its last level's. */
const PLANS = {
  'a stage with a backdrop': {
    unit: 'mph',
    yaml: `- { name: Team alert, stage: standby, gust: at 20 mph, do: [{ what: Take posts, within: 5 min }] }
    - { name: Soft goods down, stage: lower, gust: at 25 mph, until: { under: 25 mph, for: 30 min }, do: [{ what: Drop and tie the cloths, within: 10 min }] }`,
    trips: [
      ['gust', 20, 'Team alert'],
      ['gust', 25, 'Soft goods down'],
    ],
    until: { keeps: 25, ends: 24.9 },
  },
  'flown video and sound, with no evacuation': {
    unit: 'mph',
    yaml: `- { name: Stand by, stage: standby, gust: over 20 mph }
    - { name: Fly everything in, stage: lower, gust: over 30 mph }`,
    trips: [
      ['gust', 20.1, 'Stand by'],
      ['gust', 30.1, 'Fly everything in'],
    ],
    until: { keeps: 27.1, ends: 27 },
  },
  'a mobile stage with two ratings': {
    unit: 'mph',
    yaml: `- { name: Past the rating with cloths, stage: lower, gust: over 60 mph }
    - { name: Past the bare rating, stage: evacuate, gust: over 80 mph }`,
    trips: [
      ['gust', 60.1, 'Past the rating with cloths'],
      ['gust', 80.1, 'Past the bare rating'],
    ],
    until: { keeps: 80.1, ends: 80 },
  },
  'a trailer stage, in Beaufort': {
    unit: 'm/s',
    yaml: `- { name: Shut down, stage: evacuate, gust: at Beaufort 8, do: [{ who: crew, what: Sheets off and loads down }] }`,
    trips: [['gust', 17.2, 'Shut down']],
    until: { keeps: 17.2, ends: 17.1 },
  },
  'loudspeakers, over each force': {
    unit: 'm/s',
    yaml: `- { name: Keep watch, stage: standby, gust: over force 5 }
    - { name: Better not flown, stage: lower, gust: over force 6 }
    - { name: Stop and lower, stage: evacuate, gust: over force 8 }`,
    trips: [
      ['gust', 10.8, 'Keep watch'],
      ['gust', 13.9, 'Better not flown'],
      ['gust', 20.8, 'Stop and lower'],
    ],
    until: { keeps: 20.8, ends: 20.7 },
  },
  'an inflatable that restarts well under its limit': {
    unit: 'mph',
    yaml: `- { name: Watch it, stage: standby, gust: over 17 mph }
    - { name: Clear it, stage: evacuate, gust: at 24 mph, until: { under: 20 mph, for: 30 min } }`,
    trips: [
      ['gust', 17.1, 'Watch it'],
      ['gust', 24, 'Clear it'],
    ],
    until: { keeps: 20, ends: 19.9 },
  },
  'a platform with one level': {
    unit: 'm/s',
    yaml: `- { name: Come down, stage: lower, gust: over 12.5 m/s, do: [{ who: operator, what: Lower and stop }] }`,
    trips: [['gust', 12.6, 'Come down']],
    until: { keeps: 11.3, ends: 11.1 },
  },
  'a crane, on the mean or the gust': {
    unit: 'km/h',
    yaml: `- { name: No lifting, stage: lower, gust: over 50 km/h, mean: over 36 km/h }`,
    trips: [
      ['mean', 36.1, 'No lifting'],
      ['gust', 50.1, 'No lifting'],
    ],
    until: { keeps: 45.3, ends: 45.1 },
  },
  'a stage on a ten-minute mean alone': {
    unit: 'm/s',
    yaml: `- { name: Sheets off or leave, stage: lower, mean: at 15 m/s }
  mean_period: 10 min
  measured_at: 10 m`,
    trips: [['mean', 15, 'Sheets off or leave']],
    until: { keeps: 13.8, ends: 13.6 },
  },
  'shares of a capacity of 25 m/s, as speeds': {
    unit: 'm/s',
    yaml: `- { name: 60% of the load, stage: lower, gust: at 19.25 m/s }
    - { name: 80% of the load, stage: evacuate, gust: at 22.25 m/s }`,
    trips: [
      ['gust', 19.25, '60% of the load'],
      ['gust', 22.25, '80% of the load'],
    ],
    until: { keeps: 22.25, ends: 22.2 },
  },
  'a trailer screen with a low limit': {
    unit: 'km/h',
    yaml: `- { name: Out of use, stage: lower, gust: over 25 km/h }`,
    trips: [['gust', 25.1, 'Out of use']],
    until: { keeps: 20.3, ends: 20.1 },
  },
  'an event that may strike its tents': {
    unit: 'mph',
    yaml: `- { name: Tents, stage: lower, gust: over 20 mph, do: [{ what: Strike the tents or call it off }] }
    - { name: Call it off, stage: evacuate, gust: over 35 mph }`,
    trips: [
      ['gust', 20.1, 'Tents'],
      ['gust', 35.1, 'Call it off'],
    ],
    until: { keeps: 35.1, ends: 35 },
  },
  'a film screen that waits for a long calm': {
    unit: 'mph',
    yaml: `- { name: Lay it down, stage: lower, gust: over 25 mph, until: { under: 15 mph, for: 1 h } }`,
    trips: [['gust', 25.1, 'Lay it down']],
    until: { keeps: 15, ends: 14.9, minutes: 60 },
  },
}

describe.each(Object.entries(PLANS))('%s', (_, { unit, yaml, trips, until }) => {
  /** The level at the end of each spell of `[column, figure, minutes]`. The other column stays out of the way. */
  async function levelsAfter(...spells) {
    const structure = loadStructure(
      scratchFile('plan.yaml', `kind: table\nname: It\nplan:\n  levels:\n    ${yaml}\n`),
    )
    const rows = spells.flatMap(([column, figure, minutes]) =>
      Array.from({ length: (minutes * 60) / ROW_S }, (_, i) =>
        column === 'gust' ? [figure - 2 * (i % 2), 1] : [figure + 2 * (i % 2), figure],
      ),
    )
    const lines = rows.map(
      ([gust, speed], i) =>
        `${new Date(1.7e12 + i * ROW_S * 1000).toISOString()},${gust.toFixed(2)},${speed}`,
    )
    const log = await openLog(
      scratchFile('log.csv', [`time,gust (${unit}),speed (${unit})`, ...lines].join('\n')),
      parseLogOptions({}),
    )
    const site = { ...loadSite().description, structures: [{ id: 'it', sensorIds: [], structure }] }
    const levels = []
    for await (const batch of trace(log, site)) levels.push(...batch.map(({ level }) => level))
    let minutes = 0
    return spells.map((spell) => levels[((minutes += spell[2]) * 60) / ROW_S - 1])
  }

  it.each(trips)('on a %s of %d, and not just under it, orders "%s"', async (column, figure, level) => {
    const below = trips.findLast((each) => each[0] === column && each[1] < figure)?.[2] ?? null
    const offsets = [-0.2, -0.1, 0, 0.1]
    const levels = await Promise.all(offsets.map((offset) => levelsAfter([column, figure + offset, 2])))
    expect(levels.flat()).toEqual([below, below, level, level])
  })

  it('stands down only after the whole time in wind that is low enough', async () => {
    const [column, figure, level] = trips.at(-1)
    const { keeps, ends, minutes = 30 } = until
    // A mean takes its own period to fall.
    const slack = column === 'mean' ? 11 : 1
    const levels = await levelsAfter(
      [column, figure, 2],
      [column, keeps, 2 * minutes],
      [column, ends, minutes - 1],
      [column, ends, 1 + slack],
    )
    expect(levels.slice(0, 3)).toEqual([level, level, level])
    expect(levels[3]).not.toBe(level)
  })
})
