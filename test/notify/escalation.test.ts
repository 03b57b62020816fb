import { describe, expect, test } from 'vitest'
import { EVACUATE, KEEP_CLEAR, LOWER, LOWER_MORE, NO_DATA, on, STANDBY, startRig, tokenIn } from './rig.ts'

const CHAIN = [on('Stage manager', 'ntfy'), on('Head rigger', 'slack'), on('Producer', 'sms')]
const timesOf = (rig, alertId = '1') => CHAIN.map(({ name }) => rig.times(name, alertId))

describe('the chain', () => {
  test('repeats each minute, adds a person every two, and stops at an answer', async () => {
    const rig = await startRig(CHAIN)
    await rig.set(LOWER)
    await rig.pass(250, 10)
    await rig.acknowledge()
    await rig.pass(3600, 60)
    expect(timesOf(rig)).toEqual([[0, 60, 120, 180, 240], [120, 180, 240], [240]])
  })

  test('slows to every ten minutes, and never stops', async () => {
    const rig = await startRig(CHAIN.slice(0, 1))
    await rig.set(LOWER)
    await rig.pass(12 * 3600, 60)
    expect(rig.times('Stage manager').slice(8, 12)).toEqual([480, 540, 1140, 1740])
    expect(rig.times('Stage manager').at(-1)).toBeGreaterThan(12 * 3600 - 600)
  })

  test.each([EVACUATE, KEEP_CLEAR])(
    'is bypassed by $stage, which goes to everyone at once',
    async (order) => {
      const rig = await startRig(CHAIN)
      await rig.set(order)
      expect(timesOf(rig)).toEqual([[0], [0], [0]])
    },
  )

  test('holds only those who hear of that stage and structure, and no machine', async () => {
    const [manager, rigger, producer] = CHAIN
    const rig = await startRig([
      { ...manager, from_stage: 'evacuate' },
      { ...rigger, structures: ['tower'] },
      on('Show control', 'webhook'),
      producer,
    ])
    await rig.set(LOWER)
    await rig.pass(300, 300)
    expect([...timesOf(rig), rig.times('Show control')]).toEqual([[], [], [0, 300], [0]])
    await rig.set({ ...NO_DATA, structureId: null })
    expect(rig.headlines('slack')).toEqual(['NO WIND DATA'])
  })

  test.each([401, 500])('passes at once over a person whose channels all answer %i', async (status) => {
    const rig = await startRig(CHAIN)
    rig.faults.ntfy = { status }
    await rig.set(LOWER)
    expect(timesOf(rig)).toEqual([[], [0], []])
  })

  test('waits for a person who has one working channel', async () => {
    const rig = await startRig([on('Stage manager', 'ntfy', 'sms'), CHAIN[1]])
    rig.faults.ntfy = { status: 401 }
    await rig.set(LOWER)
    await rig.pass(120, 10)
    expect(rig.times('Head rigger')).toEqual([120])
  })

  test('keeps trying a channel that refused, so the last person hears once it is mended', async () => {
    const rig = await startRig(CHAIN.slice(0, 1))
    rig.faults.ntfy = { status: 401 }
    await rig.set(LOWER)
    delete rig.faults.ntfy
    await rig.pass(60, 10)
    expect(rig.times('Stage manager')).toEqual([60])
  })

  test('is moved neither by a step of the wall clock nor by silencing', async () => {
    const rig = await startRig(CHAIN)
    await rig.set(LOWER)
    await rig.silence()
    rig.clock.stepWall(86_400_000)
    await rig.pass(60, 10)
    expect(timesOf(rig)).toEqual([[0, 60], [], []])
  })
})

describe('a worse order', () => {
  test('goes at once to all who had the old one, and does not reset the chain', async () => {
    const rig = await startRig(CHAIN)
    await rig.set(STANDBY)
    await rig.pass(200, 10)
    await rig.set(LOWER)
    await rig.pass(40, 10)
    expect(timesOf(rig, '2')).toEqual([[200], [200], [240]])
  })

  test('drops what is still queued: five limits in 20 s leave the latest', async () => {
    const rig = await startRig([on('Stage manager', 'slack', 'webhook')])
    rig.faults.slack = rig.faults.webhook = { status: 503 }
    for (const order of [STANDBY, LOWER, LOWER_MORE, EVACUATE, KEEP_CLEAR]) {
      await rig.set(order)
      await rig.pass(4)
    }
    delete rig.faults.slack
    delete rig.faults.webhook
    await rig.pass(30)
    for (const channel of ['slack', 'webhook']) {
      expect(rig.headlines(channel).filter((text) => !text.includes('FAILING'))).toEqual(['KEEP CLEAR'])
      expect(
        rig.events.filter((each) => each.channel === channel && each.outcome === 'dropped'),
      ).toHaveLength(4)
    }
  })

  test('does not wait for the time-out of a message that hangs', async () => {
    const rig = await startRig(CHAIN.slice(0, 1))
    rig.faults.ntfy = 'hang'
    rig.conditions = [STANDBY]
    rig.sync()
    await expect.poll(() => rig.tries).toHaveLength(1)
    delete rig.faults.ntfy
    rig.clock.advance(2000)
    rig.conditions = [EVACUATE]
    rig.sync()
    await expect.poll(() => rig.headlines('ntfy')).toEqual(['EVACUATE'])
    await rig.pass(40, 10)
    expect(rig.headlines('ntfy')).toEqual(['EVACUATE'])
  })

  test('overtakes the advice that foresaw it, which is then not said to have ended', async () => {
    const rig = await startRig([on('Stage manager', 'slack', 'webhook')])
    await rig.set({ ...STANDBY, key: 'outlook:screen', kind: 'outlook', headline: 'Expect 30 mph' })
    await rig.set({ ...LOWER, replaces: 'outlook:screen' })
    await rig.pass(50, 10)
    expect(rig.headlines('slack')).toEqual(['Expect 30 mph', LOWER.headline])
    expect(rig.headlines('webhook')).toEqual(['Expect 30 mph', LOWER.headline])
  })
})

describe('the outlook', () => {
  const EXPECT = { ...STANDBY, key: 'outlook:screen', kind: 'outlook', headline: 'Expect 30 mph' }

  test('with long odds reaches webhooks, and no phone or siren until the odds shorten', async () => {
    const rig = await startRig([on('Stage manager', 'slack', 'webhook', 'siren')])
    const isSounding = () => rig.got('siren').at(-1)?.text === 'ON'
    await rig.set({ ...EXPECT, matter: null })
    await rig.pass(300, 60)
    expect([rig.headlines('slack'), rig.headlines('webhook')]).toEqual([[], ['Expect 30 mph']])
    await rig.set({ ...EXPECT, stage: 'lower', matter: null })
    expect(isSounding()).toBe(false)
    await rig.set({ ...EXPECT, stage: 'lower', matter: '30' })
    expect([rig.headlines('slack'), isSounding()]).toEqual([['Expect 30 mph'], true])
  })

  test('rings a phone once an hour for a limit, through a restart, with no repeat and no notice of its end', async () => {
    const rig = await startRig([on('Stage manager', 'slack')])
    for (let tenMinutes = 0; tenMinutes < 7; tenMinutes++) {
      await rig.set({ ...EXPECT, matter: '30' })
      await rig.pass(300, 60)
      await rig.set()
      await rig.pass(300, 60)
      rig.boot()
    }
    await rig.set({ ...EXPECT, headline: 'Expect 35 mph', matter: '35' })
    const sent = rig.events.filter(({ outcome }) => outcome === 'accepted')
    expect(sent.map(({ atS }) => atS / 60)).toEqual([0, 60, 70])
    expect(rig.headlines('slack')).toEqual(['Expect 30 mph', 'Expect 30 mph', 'Expect 35 mph'])
  })
})

describe('an answer', () => {
  test.each([
    { order: LOWER, heard: [] },
    { order: EVACUATE, heard: ['EVACUATE'] },
  ])('leaves $heard to be delivered of a queued $order.stage', async ({ order, heard }) => {
    const rig = await startRig(CHAIN)
    rig.faults.ntfy = { status: 500 }
    await rig.set(order)
    await rig.acknowledge()
    delete rig.faults.ntfy
    await rig.pass(120, 10)
    expect(rig.headlines('ntfy')).toEqual(heard)
  })
})

describe('easing', () => {
  test('alerts nobody, yet an unanswered alert goes on even below their lowest stage', async () => {
    const rig = await startRig([{ ...CHAIN[0], from_stage: 'lower' }])
    await rig.set(LOWER)
    await rig.set(STANDBY)
    expect(rig.headlines('ntfy')).toEqual([LOWER.headline])
    await rig.pass(60, 60)
    expect(rig.headlines('ntfy')).toEqual([LOWER.headline, STANDBY.headline])
  })

  test('out of an evacuation is told, quietly, to all who were evacuated', async () => {
    const rig = await startRig(CHAIN)
    await rig.set(EVACUATE)
    await rig.acknowledge()
    await rig.set(LOWER)
    expect(rig.headlines('slack')).toEqual(['EVACUATE', 'EASED TO LOWER SCREEN TO 25 FT'])
    expect(rig.got('ntfy')[1].fields.priority).toBe(2)
  })
})

describe('the end', () => {
  test('is told once, to those who were told, with a link while it is unanswered', async () => {
    const rig = await startRig(CHAIN)
    await rig.set(NO_DATA)
    await rig.set()
    await rig.pass(600, 10)
    expect(timesOf(rig)).toEqual([[0, 300], [], []])
    expect(rig.got('ntfy')[1].text).toBe('ENDED (was NO WIND DATA): Main screen, at 14:00')
    expect(rig.notifier.answers.verifyLink(tokenIn(rig.got('ntfy')[1]))).toMatchObject({ alertId: '1' })
  })

  test('of one alert says that others stand', async () => {
    const rig = await startRig(CHAIN)
    await rig.set(LOWER, NO_DATA)
    await rig.acknowledge('no-data')
    await rig.acknowledge()
    await rig.set(LOWER)
    await rig.pass(300, 10)
    expect(rig.got('ntfy').at(-1).text).toMatch(/^ENDED \(was NO WIND DATA\).*Other alerts still stand$/)
    expect(tokenIn(rig.got('ntfy').at(-1))).toBeUndefined()
  })

  test('is not told of a fault that keeps coming back', async () => {
    const rig = await startRig(CHAIN)
    for (let i = 0; i < 5; i++) {
      await rig.set(NO_DATA)
      await rig.set()
      await rig.pass(10, 10)
    }
    expect(rig.headlines('ntfy')).toEqual(['NO WIND DATA'])
  })

  test('is never delivered after the alert has come back', async () => {
    const rig = await startRig(CHAIN.slice(0, 1))
    await rig.set(NO_DATA)
    rig.faults.ntfy = { status: 500 }
    await rig.set()
    await rig.pass(30, 10)
    delete rig.faults.ntfy
    await rig.set(NO_DATA)
    await rig.pass(50, 10)
    expect(rig.headlines('ntfy')).toEqual(['NO WIND DATA', 'NO WIND DATA'])
  })
})
