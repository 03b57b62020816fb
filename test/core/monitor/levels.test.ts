import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { planSteps, stepFor } from '../../../core/plan.ts'
import { structureSchema } from '../../../core/structures/schema.ts'
import { loadStructure } from '../../../system/structure-file.ts'
import { gusty, MIN, rig } from './rig.ts'

const MPS = 3600 / 1609.344
const METRIC = { speed: 'm/s', length: 'm' }
const roof = () => rig({ structure: loadStructure('examples/stage-roof.yaml') })
const wind = (mps) => gusty(mps * MPS)
const idOf = (site, word) => site.view().actions.find(({ what }) => what.includes(word)).id
const confirm = (site, ...words) =>
  words.reduce((_, word) => site.act('done', { actionId: idOf(site, word) }), site)
const table = (plan, more = {}) => structureSchema.parse({ kind: 'table', name: 'Screen', plan, ...more })

describe("a level's actions", () => {
  it('stand with those of the levels below, each with its owner and its time', () => {
    const site = roof().read(14 * MPS)
    const { wallMs } = site.clock()
    expect(site.view()).toMatchObject({ level: 'Strip the stage', stage: 'lower', requiredHeightFt: null })
    expect(site.view().actions).toMatchObject([
      { who: 'stage manager', dueAtMs: null, doneBy: null },
      { who: 'riggers', dueAtMs: wallMs + 10 * MIN, doneBy: null },
      { who: 'sound crew', dueAtMs: wallMs + 15 * MIN, doneBy: null },
    ])
    expect(site.conditions(METRIC)[0]).toMatchObject({
      headline: 'Strip the stage',
      owners: ['stage manager', 'riggers', 'sound crew'],
      detail: expect.stringMatching(/^gust 14\.0 m\/s/),
      instruction: expect.stringContaining('riggers: Release the side and rear scrims, within 10 min.'),
    })
  })

  it('lead the message, ahead of what is left from the levels below', () => {
    const { instruction } = roof()
      .read(22 * MPS)
      .condition('order')
    expect(instruction).toMatch(/^stage manager: Make the announcement.*Release the side and rear scrims/)
  })

  it('are chased when overdue, each afresh, until they are confirmed', () => {
    const site = roof()
      .read(14 * MPS)
      .blow(wind(6), 10 * MIN - 1000)
    expect(site.condition('overdue')).toBeUndefined()
    const first = site.blow(wind(6), 2000).condition('overdue')
    expect(first.headline).toBe('NOT CONFIRMED: Release the side and rear scrims')
    expect(site.blow(wind(6), 5 * MIN).condition('overdue').episode).toBeGreaterThan(first.episode)
    expect(confirm(site, 'scrims').view().carriedOut).toBe(false)
    expect(confirm(site, 'PA').condition('overdue')).toBeUndefined()
    expect(site.view().carriedOut).toBe(true)
  })

  it('keep their confirmations and deadlines through a restart', () => {
    const site = confirm(roof().read(14 * MPS), 'scrims')
      .blow(wind(6), 16 * MIN)
      .restart()
    expect(site.view().actions.map(({ doneBy }) => doneBy)).toEqual([null, 'Stage manager', null])
    expect(site.condition('overdue').headline).toContain('PA')
  })

  it('stay overdue through a long stop, after which what was done is asked for anew', () => {
    const site = confirm(roof().read(14 * MPS), 'scrims').blow(wind(6), 16 * MIN)
    site.input({ type: 'restart', offMs: 60 * MIN })
    expect(site.view().actions[1]).toMatchObject({ doneBy: null, dueAtMs: site.clock().wallMs + 10 * MIN })
    expect(site.condition('overdue').headline).toContain('PA')
  })

  it('are asked for again in the next squall, since the scrims may have gone back up', () => {
    const site = confirm(roof().read(14 * MPS), 'scrims', 'PA').blow(wind(5), 32 * MIN)
    expect(site.view()).toMatchObject({ level: null, actions: [] })
    expect(site.read(17 * MPS).view().level).toBe('Everyone off the stage')
    expect(site.view().actions.map(({ doneBy }) => doneBy)).toEqual([null, null, null])
  })

  it('send nobody to the structure at keep-clear', () => {
    const site = roof()
      .read(14 * MPS)
      .read(27 * MPS)
      .blow(wind(20), 20 * MIN)
    expect(site.view().actions).toEqual([])
    expect(JSON.stringify(site.conditions())).not.toMatch(/scrims|PA|wings|announcement/)
  })
})

describe('a level that applies unless another is done', () => {
  it('is passed over only once every timed action is confirmed, and comes back if one is taken back', () => {
    expect(
      confirm(roof().read(14 * MPS), 'scrims')
        .read(18 * MPS)
        .view().stage,
    ).toBe('evacuate')
    const site = confirm(roof().read(14 * MPS), 'scrims', 'PA').read(18 * MPS)
    expect(site.view().level).toBe('Strip the stage')
    expect(site.act('not-done', { actionId: idOf(site, 'PA') }).view().level).toBe('Everyone off the stage')
  })

  it('is not ended by the taps alone: an evacuation needs its all-clear', () => {
    const site = confirm(roof().read(18 * MPS), 'scrims', 'PA').blow(wind(10), 5000)
    expect(site.view()).toMatchObject({ stage: 'evacuate', allClear: 'ready' })
    expect(site.act('all-clear').view().level).toBe('Strip the stage')
  })
})

describe('a limit on the mean', () => {
  const steady = (site, speedMps, seconds) => {
    for (let second = 0; second < seconds; second++) {
      site.clock.advance(1000)
      site.read(10.5 * MPS - (second % 2), speedMps === null ? {} : { speedMph: speedMps * MPS })
    }
    return site.view()
  }

  it('counts from its first minute, and says that it was the mean', () => {
    const site = roof()
    expect(steady(site, 10, 55)).toMatchObject({ level: null, meanMph: null })
    expect(steady(site, 10, 10)).toMatchObject({ level: 'Strip the stage', meanMph: expect.closeTo(22.4, 1) })
    expect(site.conditions(METRIC)[0].detail).toMatch(/^mean 10\.0 m\/s/)
  })

  it("is of the sensor's speeds, or failing those of its gusts", () => {
    expect(steady(roof(), 7, 300).level).toBeNull()
    expect(steady(roof(), null, 300).level).toBe('Strip the stage')
  })
})

describe('a height sensor', () => {
  const measure = (site, heightFt) => site.input({ type: 'measured-height', heightFt })

  it('stands for a confirmation while it is fresh, and for the tallest once it is not', () => {
    const site = measure(rig().read(37), 20.1)
    expect(site.view()).toMatchObject({
      lowering: 'done',
      confirmedHeightFt: 20,
      confirmedBy: 'Height sensor',
    })
    expect(site.blow(gusty(20), 11_000).view()).toMatchObject({ lowering: 'due', confirmedHeightFt: null })
  })

  it.each([0, 9.1])(
    'is not believed at %s ft, lower than the screen can go, and leaves it to the crew',
    (heightFt) => {
      const site = measure(rig().read(37), heightFt)
      expect(site.view()).toMatchObject({ lowering: 'due', confirmedHeightFt: null })
      site.act('height', { position: 20 })
      expect(site.view()).toMatchObject({ lowering: 'done', confirmedHeightFt: 20 })
      expect(measure(site, 11.5).view()).toMatchObject({ confirmedHeightFt: 12 })
    },
  )

  it('does not pass for a lowered screen by sending its full height in metres', () => {
    const heights = [
      { height: '8 m', up_to: '12 m/s' },
      { height: '6 m', up_to: '15 m/s' },
    ]
    const structure = table({ standby_over: '8 m/s', heights, evacuate_over: '15 m/s' })
    const site = rig({ structure }).read(13 * MPS)
    expect(measure(site, 8).view()).toMatchObject({ lowering: 'due', confirmedHeightFt: null })
    expect(measure(site, 19.7).view()).toMatchObject({ lowering: 'done' })
  })

  it('is not overruled by a tap, and shows a screen that goes back up', () => {
    const site = measure(rig().read(37), 20)
    expect(measure(site, 27).view()).toMatchObject({ lowering: 'due', confirmedHeightFt: 27 })
    expect(() => site.act('height', { position: 20 })).toThrow(/sensor/)
  })
})

describe('the short form of a plan', () => {
  const rises = fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 4, maxLength: 7 })
  const winds = fc.array(fc.tuple(fc.integer({ min: 0, max: 650 }), fc.integer({ min: 1, max: 50 })), {
    maxLength: 12,
  })

  it('gives the orders that the same plan gives as levels, up and down, in any unit', () => {
    fc.assert(
      fc.property(rises, fc.constantFrom('mph', 'km/h', 'kt'), winds, (steps, unit, spells) => {
        let tenths = 150
        const [standby, ...ratings] = steps.map((step) => `${(tenths += step) / 10} ${unit}`)
        const keepClear = ratings.pop()
        const heights = ratings.map((up_to, i) => ({ height: `${30 - 4 * i} ft`, up_to }))
        const short = table({
          standby_over: standby,
          heights,
          evacuate_over: ratings.at(-1),
          keep_clear_over: keepClear,
        })
        const levels = [
          { stage: 'standby', gust: `over ${standby}` },
          { stage: 'lower', gust: `at ${ratings[0]}` },
          ...heights
            .slice(1)
            .map(({ height }, i) => ({ stage: 'lower', gust: `over ${ratings[i]}`, height })),
          { stage: 'evacuate', gust: `over ${ratings.at(-1)}` },
          { stage: 'keep-clear', gust: `over ${keepClear}` },
        ].map((level, i) => ({ name: `Level ${i}`, ...level }))
        const long = table({ levels }, { top: '30 ft' })

        for (let mph = 0; mph < 650; mph++)
          expect(stepFor(long.plan, mph / 10).rank).toBe(stepFor(short.plan, mph / 10).rank)
        expect(planSteps(long.plan).length).toBe(planSteps(short.plan).length)
        const sites = [short, long].map((structure) => rig({ structure, holdMs: 30_000, easeMarginMph: 3 }))
        for (const [gust, seconds] of spells) {
          const [a, b] = sites.map((site) => {
            if (site.blow(gusty(1 + gust / 10), seconds * 1000).view().allClear === 'ready')
              site.act('all-clear')
            const { stage, requiredHeightFt, easeInS, allClear, lowering } = site.view()
            return { stage, requiredHeightFt, easeInS, allClear, lowering }
          })
          expect(b).toEqual(a)
        }
      }),
      { numRuns: 40 },
    )
  })
})
