import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { headline, tap, textOf } from '../dashboard/browser.ts'
import { cardText, goTo, visitor } from '../dashboard/pages/visit.ts'
import { fakeClock } from '../support/clock.ts'
import { lacks, recorded } from '../support/needs.ts'
import { startHwap } from '../support/process.ts'
import { startSite } from '../support/server.ts'

const visit = visitor()

async function drop(page, name: string, text: string) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer()
      transfer.items.add(new File([text], name))
      return transfer
    },
    [name, text],
  )
  await page.getByText(/Drop (a|another) wind log/).dispatchEvent('drop', { dataTransfer })
}

describe.skipIf(lacks('chromium'))('the replay page', () => {
  test('plays a dropped log, and none of it reaches the site or its record', async () => {
    const clock = fakeClock('2026-08-01T12:00:00Z')
    const site = await startSite({ clock })
    await site.publish(7.5)
    const page = await visit(site, 'replay', 'crew')
    const record = () => Promise.all(['/api/readings.csv', '/api/events.csv'].map(site.text))
    const before = await record()
    expect(before[0]).toContain('7.5')

    await drop(
      page,
      'storm.csv',
      readFileSync(new URL('../../examples/evening-storm.csv', import.meta.url), 'utf8'),
    )
    await expect.poll(cardText(page, 'storm.csv')).toMatch(/46\.4 mph at 2026-06-13 18:18:00.*“evacuate”/)
    expect(await cardText(page, 'How the log was read')()).toMatch(
      /gust "gust_mph".*Unit: mph Zone: UTC-5.*Interval: 60 s.*Skipped: none/,
    )
    await tap(page, 'Play it')
    await expect.poll(textOf(page, 'hwap-replay-bar .figure')).toBe('2026-06-13 17:00:00')
    clock.advance(2000)
    await expect.poll(textOf(page, 'hwap-replay-bar .figure')).toBe('2026-06-13 17:02:00')
    await tap(page, 'Jump to peak')
    await expect.poll(headline(page)).toBe('EVACUATE')

    expect(await site.state()).toMatchObject({
      alerts: [],
      structures: [{ stage: 'normal', peakGustMph: 7.5 }],
    })
    expect(await record()).toEqual(before)
    await goTo(page, 'replay')
    await expect.poll(cardText(page, 'storm.csv')).toContain('46.4 mph')
  })

  test('replays a log against any of the site’s structures', async () => {
    const yaml = 'structures: [{ id: screen }, { id: roof, name: Roof, file: stage-roof.yaml }]'
    const page = await visit(await startSite({ yaml }), 'replay', 'crew')
    await drop(page, 'day.csv', 'time,gust mph\n2026-06-13 10:00,10\n2026-06-13 10:01,12\n')
    await tap(page, 'Replay against Roof')
    await expect.poll(cardText(page, 'day.csv')).toContain('For Roof, the plan')
  })

  test('replays one of a log’s stations, or all', async () => {
    const page = await visit(await startSite(), 'replay', 'crew')
    await drop(page, 'two.csv', 'time,station,gust mph\n2026-06-13 10:00,gate,11\n2026-06-13 10:00,roof,33\n')
    await tap(page, 'Only gate')
    await expect.poll(cardText(page, 'two.csv')).toContain('11.0 mph')
    await tap(page, 'All sensors')
    await expect.poll(cardText(page, 'two.csv')).toContain('33.0 mph')
  })

  test('asks for just what a file leaves open, and says why one cannot be read', async () => {
    const page = await visit(await startSite(), 'replay', 'crew')
    const choose = async (name, text) => {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), tap(page, 'Choose a file…')])
      await chooser.setFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(text) })
    }
    await choose('empty.csv', '')
    await expect.poll(cardText(page, 'empty.csv')).toMatch(/could not be replayed.*empty/)

    await choose(
      'mast.csv',
      'time,roof,mast\n03/04/2026 10:00,1,10\n03/04/2026 10:01,2,---\n03/04/2026 10:02,3,20\n',
    )
    for (const choice of ['mast', 'Mean speeds', 'm/s', 'Day first']) await tap(page, choice)
    // 20 m/s is 44.74 mph.
    await expect.poll(cardText(page, 'mast.csv')).toContain('44.7 mph at 2026-04-03 10:02:00')
    expect(await cardText(page, 'How the log was read')()).toContain('Skipped: 1 row')

    await tap(page, 'Change column')
    await expect.poll(textOf(page, '.preview')).toMatch(/mast 3: mean, m\/s.*1: time.*03\/04\/2026 10:00/)
    for (const choice of ['roof', 'Gusts']) await tap(page, choice)
    // 3 m/s is 6.71 mph.
    await expect.poll(cardText(page, 'mast.csv')).toContain('6.7 mph')
    expect(await cardText(page, 'How the log was read')()).toMatch(/^(?!.* \(?--).*gust "roof"/)

    await tap(page, 'Change zone')
    for (const [zone, heading, text] of [
      ['Texas', 'Which time zone is the log’s clock in?', '"Texas" is not a time zone'],
      ['Europe/Paris', 'How the log was read', 'Zone: Europe/Paris'],
    ]) {
      await page.getByLabel('Another, such as').fill(zone)
      await tap(page, 'Use this')
      await expect.poll(cardText(page, heading)).toContain(text)
    }
  })
})

describe.skipIf(lacks('chromium', 'recordings'))('hwap replay --serve', () => {
  async function watch(log: string, ...flags: string[]) {
    const served = startHwap(['replay', recorded(log), '--serve', '--port', '0', ...flags])
    const [, port] = await served.printed(/Replaying at http:\S+:(\d+)/)
    return visit({ port }, 'live', null)
  }

  test('plays a recorded downburst to keep-clear at 79.9 mph', async () => {
    // The peak comes half an hour in, and is still held when the hour's log ends.
    const page = await watch('logs/downburst-romania-10hz-30s-smoothed-converted.csv', '--speed', '600')
    await expect.poll(cardText(page, 'Highest gust'), { timeout: 45_000 }).toContain('79.9')
    expect(await headline(page)()).toBe('KEEP CLEAR')
  })

  test('shows the 51.8 mph gust of June 2009 at Dallas Love Field', async () => {
    const page = await watch('asos/kdal-200906.dat')
    await tap(page, 'Jump to peak')
    await expect.poll(cardText(page, 'Gust now')).toContain('51.8')
    expect(await textOf(page, 'hwap-replay-bar .figure')()).toBe('2009-06-10 18:16:00')
  })
})
