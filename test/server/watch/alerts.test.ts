import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { resumeClock } from '../../../server/watch/clock.ts'
import { memoryShelf } from '../../../core/shelf.ts'
import { fakeClock } from '../../support/clock.ts'
import { siteFolder, startSite } from '../../support/server.ts'

const MIN = 60_000
const ofKind = async (site, kind) => (await site.state()).alerts.filter((alert) => alert.kind === kind)

describe('alerts on a site', () => {
  it('are one for wind that hovers at a limit', async () => {
    const site = await startSite({ clock: fakeClock() })
    await site.pass(4000, 20.5)
    const first = await ofKind(site, 'order')
    for (const mph of [19, 21, 19.5, 20.3, 18]) await site.pass(20_000, mph)
    expect(await ofKind(site, 'order')).toEqual(first)
  })

  it('leave only the latest order, on top, after a front through five limits in 20 s', async () => {
    const site = await startSite({ clock: fakeClock() })
    for (const mph of [10, 32, 37, 42, 47, 55]) await site.pass(4000, mph)
    expect((await site.state()).alerts[0]).toMatchObject({ headline: 'KEEP CLEAR', acknowledgedBy: null })
    expect(await ofKind(site, 'order')).toHaveLength(1)
    expect(await ofKind(site, 'outlook')).toEqual([])
  })
})

describe('a restart', () => {
  it('resumes the stage, peak, height, holds, chart and alerts, raising none anew', async () => {
    const clock = fakeClock()
    const first = await startSite({ clock })
    await first.pass(4000, 38)
    await first.post('/api/structures/screen/height', { heightFt: 25 })
    await first.post('/api/holds', { kind: 'lightning' })
    await first.post(`/api/alerts/${(await ofKind(first, 'order'))[0].id}/ack`)
    await first.pass(MIN, 12)
    const before = await first.state()
    await first.stop()

    const site = await startSite({ dir: first.dir, clock })
    expect(await site.state()).toMatchObject({
      structures: [
        { live: false, requiredHeightFt: 20, peakGustMph: 38, confirmedHeightFt: 25, easeInS: 29 * 60 },
      ],
      alerts: before.alerts,
      operations: before.operations,
    })
    expect((await site.get('/api/structures/screen/recent')).points[0][1]).toBe(38)
  })

  it('keeps the order and the hold of a structure whose id has changed', async () => {
    const clock = fakeClock()
    const yaml = (id) => `structures: [{ id: ${id}, file: goal-post.yaml }]`
    const first = await startSite({ clock, yaml: yaml('screen') })
    await first.publish(55)
    await first.stop()
    const site = await startSite({ clock, dir: siteFolder(yaml('main'), first.dir) })
    await site.publish(8)
    expect(await site.structure()).toMatchObject({ stage: 'keep-clear', peakGustMph: 55 })
  })

  it('after a crash still holds a gust that was stored since the last checkpoint', async () => {
    const clock = fakeClock()
    const first = await startSite({ clock, yaml: 'hold: 1 min' })
    await first.pass(4000, 34)
    await first.pass(48_000, 25)
    await first.publish(33)
    await first.saved()
    const dir = siteFolder('hold: 1 min')
    cpSync(join(first.dir, 'data'), join(dir, 'data'), { recursive: true })

    const site = await startSite({ dir, clock })
    await site.pass(40_000, 10)
    expect(await site.structure()).toMatchObject({ peakGustMph: 33, requiredHeightFt: 25 })
  })

  it('after a crash holds the last gust of every structure on a large site, even of one removed under an order', async () => {
    const ids = Array.from({ length: 100 }, (_, i) => `s${i}`)
    const yaml = (some) => JSON.stringify({ structures: some.map((id) => ({ id })) })
    const clock = fakeClock()
    const first = await startSite({ clock, yaml: yaml(ids) })
    await first.pass(12_000, 32)
    await first.pass(4000, 34)
    const dir = siteFolder(yaml(ids.slice(1)))
    cpSync(join(first.dir, 'data'), join(dir, 'data'), { recursive: true })
    const { structures } = await (await startSite({ dir, clock })).state()
    expect(structures.map(({ peakGustMph }) => peakGustMph)).toEqual(Array(100).fill(34))
  })

  it.each([
    ['the same boot', 90_000, 30_000],
    ['a new boot', 5000, 5000],
  ])('counts only the time off that uptime proves, on %s', (_, uptimeMs, offMs) => {
    const shelf = memoryShelf()
    resumeClock(() => ({ monoMs: 60_000, wallMs: 0 }), shelf).save()
    expect(resumeClock(() => ({ monoMs: uptimeMs, wallMs: 9e12 }), shelf).clock().monoMs).toBe(offMs)
  })
})
