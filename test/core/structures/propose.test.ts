import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { parse } from 'yaml'
import { isAtLeast, stepFor } from '../../../core/plan.ts'
import { assess, ballastFor } from '../../../core/structures/index.ts'
import { proposalYaml } from '../../../core/structures/proposal-text.ts'
import { proposePlan } from '../../../core/structures/propose.ts'
import { draftSchema, structureSchema } from '../../../core/structures/schema.ts'
import { sheetFor } from '../../../core/structures/sheet/index.ts'
import { draftOf, exampleText, load } from './examples.ts'

const reference = load('goal-post')
const unplanned = draftOf('goal-post', { plan: undefined })
const ratings = ({ plan }) => plan.heights.map((row) => [row.heightFt, row.ratedGustMph])
const tenthsFrom = (least, most) =>
  fc.integer({ min: least * 10, max: most * 10 }).map((tenths) => tenths / 10)
const gust = tenthsFrom(0, 120)
const step = fc.constantFrom(0.1, 1, 2.237, 5, 10)

const rig = fc
  .record({
    width: tenthsFrom(6, 60),
    depth: tenthsFrom(4, 18),
    rise: tenthsFrom(2, 35),
    weight: tenthsFrom(300, 6000),
    reach: tenthsFrom(4, 15),
    ballast: tenthsFrom(0, 8000),
    friction: fc.constantFrom(undefined, 0.3, 0.7),
    exposure: fc.constantFrom('B', 'C', 'D'),
    trims: fc.array(tenthsFrom(0, 1), { minLength: 1, maxLength: 5 }),
  })
  .map(({ width, depth, rise, weight, reach, ballast, friction, exposure, trims }) => ({
    heightsFt: trims.map((share) => Math.floor(depth + share * rise) + 1),
    file: {
      kind: 'goal-post',
      name: 'Rig',
      ballast: `${ballast} lb`,
      friction,
      wind: { exposure },
      screen: { width: `${width} ft`, depth: `${depth} ft`, weight: `${weight} lb` },
      frame: {
        tower_height: `${depth + rise + 2} ft`,
        span: `${width + 1} ft`,
        leg_reach: `${reach} ft`,
        truss_width: '12 in',
        parts: [{ name: 'frame', weight: '900 lb' }],
      },
    },
  }))

/** Pastes a proposal into its file and loads that, as a user would. */
const pasted = (file, proposal) => structureSchema.parse({ ...file, ...parse(proposalYaml(proposal, [])) })

describe('a proposed plan', () => {
  it("is the engineer's own, from the reference structure's sizes alone", () => {
    expect(proposePlan(unplanned, { heightsFt: [20, 30, 25] }).plan).toEqual(reference.plan)
  })

  it('rounds down to the step', () => {
    expect(ratings(proposePlan(unplanned, { heightsFt: [30, 25, 20], stepMph: 1 }))).toEqual([
      [30, 32],
      [25, 36],
      [20, 42],
      [12, 45],
    ])
  })

  it("gives a new height no more than the engineer's next height up", () => {
    const proposal = proposePlan(draftOf('goal-post', { ballast: '5000 lb' }), {
      heightsFt: [28, 26, 22],
      stepMph: 1,
    })
    expect(ratings(proposal)).toEqual([
      [28, 30],
      [22, 35],
      [12, 45],
    ])
    expect(proposal.leftOut).toMatchObject([{ heightFt: 26 }])
  })

  it('tightens a plan that asks too much', () => {
    expect(ratings(proposePlan(draftOf('goal-post', { 'plan.heights.1.up_to': '39 mph' })))[1]).toEqual([
      25, 35,
    ])
  })

  it.each(['post-sign', 'overhead-cantilever', 'overhead-butterfly', 'florida-sign'])(
    'for %s has no heights, and loads',
    (name) => {
      const proposal = proposePlan(draftOf(name, { plan: undefined }))
      expect(pasted(parse(exampleText(name)), proposal).plan).toEqual({ ...proposal.plan, heights: [] })
    },
  )

  it.each([
    [reference, [31], /never loosened/],
    [unplanned, [40], /to 31.75 ft, not 40 ft/],
    [unplanned, undefined, /give the trim heights/],
    [load('post-sign'), [10], /cannot be lowered/],
    [load('engineers-table'), undefined, /No factor can be worked out/],
    [draftOf('goal-post', { 'frame.leg_reach': '0.1 in' }), undefined, /only up to [0-4]/],
  ])('is refused, with the reason (%#)', (draft, heightsFt, message) => {
    expect(() => proposePlan(draft, { heightsFt })).toThrow(message)
  })
})

describe('a metric proposal', () => {
  const file = { ...parse(exampleText('goal-post-metric')), plan: undefined }
  const heightsFt = [7 / 0.3048, 5 / 0.3048]

  it('is in whole m/s, and is the plan of the metric example', () => {
    const proposal = proposePlan(draftSchema.parse(file), { heightsFt })
    expect(proposalYaml(proposal, [])).toContain('up_to: 16 m/s } # has its factors up to 16.6 m/s')
    expect(pasted(file, proposal).plan).toEqual(load('goal-post-metric').plan)
  })

  it('holds exactly as it is written, in any unit and step', () => {
    const ballast = fc.integer({ min: 0, max: 2000 })
    fc.assert(
      fc.property(ballast, fc.constantFrom('m/s', 'km/h', 'kt'), step, (kg, unit, stepMph) => {
        const rig = { ...file, ballast: `${kg} kg` }
        const proposal = proposePlan(draftSchema.parse(rig), { heightsFt, unit, stepMph })
        expect(proposalYaml(proposal, [])).not.toContain('mph')
        expect(sheetFor(pasted(rig, proposal)).passed).toBe(true)
      }),
      { numRuns: 30, seed: 1 },
    )
  })

  it('keeps the height that the limits refer to, and who lowers', () => {
    const draft = draftOf('goal-post-metric', { 'plan.measured_at': '10 m', 'plan.lowered_by': 'crew: #2' })
    expect(pasted(file, proposePlan(draft)).plan).toEqual(draft.plan)
  })
})

describe('for any goal post', () => {
  it('a proposed plan passes the loader, and holds at every gust up to keep-clear', () => {
    fc.assert(
      fc.property(rig, step, tenthsFrom(0, 50), ({ file, heightsFt }, stepMph, mph) => {
        const structure = pasted(file, proposePlan(draftSchema.parse(file), { heightsFt, stepMph }))
        const gustMph = Math.min(mph, structure.plan.keepClearOverMph)
        const position = stepFor(structure.plan, gustMph).requiredHeightFt
        expect(assess(structure, { gustMph, position }).governing.factor).toBeGreaterThanOrEqual(1.5)
      }),
    )
  })

  it("a proposal passes the loader and is never looser than the file's plan", () => {
    const file = parse(exampleText('goal-post'))
    const heights = fc.array(tenthsFrom(12, 30), { minLength: 1, maxLength: 6 })
    const friction = fc.constantFrom(undefined, 0.2, 0.6)
    fc.assert(
      fc.property(
        heights,
        step,
        tenthsFrom(0, 4000),
        friction,
        gust,
        (heightsFt, stepMph, lb, friction, gustMph) => {
          const changed = { ...file, friction, ballast: `${lb} lb` }
          const { plan } = pasted(changed, proposePlan(draftSchema.parse(changed), { heightsFt, stepMph }))
          const [ours, theirs] = [plan, reference.plan].map((each) => stepFor(each, gustMph))
          expect(ours.requiredHeightFt).toBeLessThanOrEqual(theirs.requiredHeightFt)
          for (const stage of ['standby', 'evacuate', 'keep-clear']) {
            if (isAtLeast(theirs.stage, stage)) expect(isAtLeast(ours.stage, stage)).toBe(true)
          }
        },
      ),
    )
  })

  it('more ballast never lowers a factor, and more wind never raises one', () => {
    fc.assert(
      fc.property(rig, gust, tenthsFrom(0, 5000), ({ file, heightsFt: [position] }, gustMph, moreLb) => {
        const draft = draftSchema.parse(file)
        const at = (change) => assess(draft, { gustMph, position, ...change }).checks
        at({}).forEach(({ factor }, i) => {
          expect(at({ ballastLb: draft.ballastLb + moreLb })[i].factor).toBeGreaterThanOrEqual(factor)
          expect(at({ gustMph: gustMph + 1 })[i].factor).toBeLessThanOrEqual(factor)
        })
      }),
    )
  })

  it('the proposed ballast is enough, and a pound less is not', () => {
    fc.assert(
      fc.property(rig, gust, ({ file, heightsFt: [position] }, gustMph) => {
        const draft = draftSchema.parse(file)
        const factor = (ballastLb) => assess(draft, { gustMph, position, ballastLb }).governing.factor
        const ballastLb = ballastFor(draft, { gustMph, position })
        expect(factor(ballastLb)).toBeGreaterThanOrEqual(1.5)
        if (ballastLb > 0) expect(factor(ballastLb - 1)).toBeLessThan(1.5)
      }),
    )
  })
})
