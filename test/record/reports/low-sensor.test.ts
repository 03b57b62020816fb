import { text } from 'node:stream/consumers'
import { expect, it } from 'vitest'
import { planPage } from '../../../record/reports/plan-page.ts'
import { Structures } from '../../../server/watch/structures.ts'
import { load } from '../../core/structures/examples.ts'
import { fakeClock } from '../../support/clock.ts'
import { T0 } from '../store/support.ts'
import { recording, sensor, siteOf } from './support.ts'

const sensors = [sensor('tower', { heightFt: 6 })]

it.each([
  [true, 34.56],
  [false, 29],
  [undefined, 29],
])(
  'shows the history of a low sensor as it was acted on, with a correction of %s',
  async (heightCorrection, mph) => {
    const { record, blow } = recording(siteOf({ sensors, heightCorrection }))
    blow(0, 1, 29)
    const { points } = await record.history({ structureId: 'screen', fromMs: T0, toMs: T0 + 999 })
    expect(points).toEqual([[T0, mph]])
  },
)

it('exports the raw reading, with its scale beside it', async () => {
  const { record, blow } = recording(siteOf({ sensors, heightCorrection: true }))
  blow(0, 1, 29)
  expect(await text(record.readingsCsv())).toMatch(/,gust_factor,height_scale\n[^,]+,tower,29,.*,1,1\.192\n/)
})

it('charts a shared sensor as each structure feels it', () => {
  const structures = [
    { id: 'tall', sensorIds: ['tower'], structure: load('goal-post') },
    {
      id: 'short',
      sensorIds: ['tower'],
      structure: load('goal-post', { 'plan.measured_at': '6 ft', ballast: '2000 lb' }),
    },
  ]
  const clock = fakeClock()
  const site = new Structures(siteOf({ sensors, structures, heightCorrection: true }), clock, () => {})
  site.read({ type: 'reading', sensorId: 'tower', gustMph: 29 }, clock())
  expect(['tall', 'short'].map((id) => site.recent(id).points[0][1])).toEqual([34.56, 29])
  expect(['tall', 'short'].map((id) => site.view(id).requiredHeightFt)).toEqual([25, 30])
})

it('posts that sliding is not checked until a friction is given', async () => {
  const page = (structure) =>
    planPage({ site: siteOf({ structure }), responsible: null, liveUrl: 'http://localhost' })
  expect(await page(load('goal-post'))).toContain('Sliding not checked')
  expect(await page(load('ballasted'))).not.toContain('Sliding not checked')
})
