import { describe, expect, test, vi } from 'vitest'
import { Refusal } from '../../core/errors.ts'
import { memoryShelf } from '../../core/shelf.ts'
import { EVACUATE, KEEP_CLEAR, LOWER, LOWER_MORE, on, startRig, tokenIn } from './rig.ts'

const PEOPLE = [on('Stage manager', 'ntfy'), on('Head rigger', 'slack')]

/** What is put can be read back only as JSON, as from the store after a crash. */
function diskShelf() {
  const disk = memoryShelf()
  return { ...disk, put: vi.fn((key, value) => disk.put(key, JSON.parse(JSON.stringify(value)))) }
}

describe('across a crash', () => {
  test('a message is with the store while it is being sent, and goes out after the restart', async () => {
    const rig = await startRig([on('Show control', 'webhook')], { shelf: diskShelf() })
    rig.faults.webhook = 'hang'
    rig.conditions = [LOWER]
    rig.sync()
    await expect.poll(() => rig.tries).toHaveLength(1)
    delete rig.faults.webhook
    rig.boot()
    await rig.settle()
    expect(rig.headlines('webhook')).toEqual([LOWER.headline])
  })

  test('nothing is sent anew, and the chain keeps its time', async () => {
    const rig = await startRig(PEOPLE, { shelf: diskShelf() })
    await rig.set(LOWER)
    for (let i = 0; i < 13; i++) {
      rig.boot()
      await rig.pass(10, 10)
    }
    expect([rig.times('Stage manager'), rig.times('Head rigger')]).toEqual([[0, 60, 120], [120]])
  })

  test('a recipient who has left the site file leaves nothing behind', async () => {
    const rig = await startRig(PEOPLE)
    rig.faults.ntfy = { status: 500 }
    await rig.set(LOWER)
    await rig.pass(10)
    rig.boot(PEOPLE.slice(1))
    rig.tries.length = 0
    await rig.pass(60, 10)
    expect(rig.notifier.conditions()).toEqual([])
    expect(new Set(rig.tries)).toEqual(new Set(['slack']))
  })
})

describe('sync', () => {
  const broken = () => {
    throw new Error('disk full')
  }

  test('sends and escalates though the store and the record both throw', async () => {
    const rig = await startRig(PEOPLE, { shelf: { ...memoryShelf(), put: broken }, record: broken })
    await rig.set(LOWER)
    await rig.pass(120, 60)
    expect([rig.got('ntfy').length, rig.got('slack').length]).toEqual([3, 1])
  })

  test('writes and sends nothing while nothing changes', async () => {
    const rig = await startRig(PEOPLE, { shelf: diskShelf() })
    await rig.set(LOWER)
    await rig.acknowledge()
    rig.shelf.put.mockClear()
    await rig.pass(1000)
    expect(rig.shelf.put).not.toHaveBeenCalled()
    expect(rig.tries).toHaveLength(1)
  })

  test('does nothing after stop, which does not wait out a hang', async () => {
    const rig = await startRig(PEOPLE)
    rig.faults.ntfy = 'hang'
    rig.conditions = [LOWER]
    rig.sync()
    await rig.notifier.stop()
    await rig.set(EVACUATE)
    expect([rig.events, rig.accepted]).toEqual([[], []])
  })
})

describe('a failing channel', () => {
  test('is one alert for all its recipients, told over the channels that work', async () => {
    const rig = await startRig([...PEOPLE, on('Producer', 'ntfy')])
    rig.faults.ntfy = { status: 401 }
    await rig.set(EVACUATE)
    await rig.settle()
    expect(rig.got('slack').at(-1).text).toBe(
      'NTFY ALERTS ARE FAILING: Fairground, not reaching Stage manager, Producer: ' +
        'the service refused the credentials (HTTP 401)',
    )
    expect(rig.tries.filter((channel) => channel === 'ntfy')).toHaveLength(2)
  })

  test('does not breed further alerts when telling of it fails too', async () => {
    const rig = await startRig([on('Horn', 'siren'), ...PEOPLE])
    rig.faults.siren = rig.faults.ntfy = rig.faults.slack = { status: 500 }
    await rig.pass(1800, 30)
    expect(rig.book).toMatchObject({ nextId: 2, alerts: [{ key: 'channel:siren' }] })
  })

  test('is found to work again with no alert to send, and stays failing across a restart till then', async () => {
    const rig = await startRig(PEOPLE.slice(0, 1))
    rig.faults.ntfy = { status: 500 }
    await rig.set(LOWER)
    await rig.pass(10)
    await rig.acknowledge()
    rig.boot()
    await rig.pass(600, 10)
    expect(rig.alert('channel')).toMatchObject({ id: '2', active: true })
    delete rig.faults.ntfy
    await rig.pass(130, 10)
    expect(rig.alert('channel').active).toBe(false)
    expect(rig.headlines('ntfy')).toEqual(['ALERTS REACH YOU AGAIN'])
  })

  test('is told at once of a long Retry-After, which is honoured for 15 minutes at most', async () => {
    const rig = await startRig(PEOPLE.slice(0, 1))
    rig.faults.ntfy = { status: 429, headers: { 'retry-after': '86400' } }
    await rig.set(LOWER)
    expect(rig.notifier.conditions()).toHaveLength(1)
    delete rig.faults.ntfy
    await rig.pass(900, 60)
    expect(rig.times('Stage manager')).toEqual([900])
  })
})

describe('a link', () => {
  test('is good for one alert and one person, and for no altered token', async () => {
    const rig = await startRig(PEOPLE)
    await rig.set(EVACUATE)
    const [token, other] = ['ntfy', 'slack'].map((channel) => tokenIn(rig.got(channel)[0]))
    rig.boot()
    expect(rig.notifier.answers.verifyLink(token)).toEqual({ alertId: '1', name: 'Stage manager' })
    expect(rig.notifier.answers.verifyLink(other)).toEqual({ alertId: '1', name: 'Head rigger' })
    const altered = [...token].map(
      (was, i) => token.slice(0, i) + (was === '2' ? '3' : '2') + token.slice(i + 1),
    )
    for (const bad of [...altered, '', `${token}0`, token.slice(0, -1), `${token.slice(0, -1)}é`]) {
      expect(rig.notifier.answers.verifyLink(bad)).toBeUndefined()
    }
  })

  test('names the alert it was sent for, not the one that took its place', async () => {
    const rig = await startRig(PEOPLE)
    await rig.set(LOWER)
    await rig.set(LOWER_MORE)
    expect(
      rig.got('ntfy').map((message) => rig.notifier.answers.verifyLink(tokenIn(message)).alertId),
    ).toEqual(['1', '2'])
  })

  test('does not fit a later alert that has the same id because the record was lost', async () => {
    const rig = await startRig(PEOPLE)
    await rig.set(LOWER)
    rig.book = { alerts: [], nextId: 1 }
    await rig.pass(1)
    expect(
      rig.got('ntfy').map((message) => rig.notifier.answers.verifyLink(tokenIn(message))?.alertId),
    ).toEqual([undefined, '1'])
  })
})

describe('a drill', () => {
  const EVERYONE = [
    { ...on('Stage manager', 'pushover'), from_stage: 'keep-clear' },
    on('Head rigger', 'sms', 'ntfy'),
    on('Horn', 'siren'),
    on('Show control', 'webhook'),
  ]
  const answers = (rig) => rig.notifier.drill().recipients.map(({ answeredAtMs }) => answeredAtMs !== null)

  async function startDrill(faults = {}) {
    const rig = await startRig(EVERYONE)
    Object.assign(rig.faults, faults)
    await rig.settle()
    expect(rig.notifier.drill()).toBeNull()
    rig.notifier.startDrill('Crew')
    await rig.settle()
    return rig
  }

  test('reaches everyone, marked as a test, and shows how each channel fared', async () => {
    const rig = await startDrill({ ntfy: { status: 401 } })
    for (const channel of ['pushover', 'sms', 'webhook'])
      expect(rig.headlines(channel)).toEqual(['TEST ONLY'])
    expect(rig.got('webhook')[0].fields).toMatchObject({
      event: 'drill',
      alert: { kind: 'drill', stage: 'normal' },
    })
    const accepted = (channel) => ({ channel, status: 'accepted', detail: '' })
    const refused = {
      channel: 'ntfy',
      status: 'failed',
      detail: 'the service refused the credentials (HTTP 401)',
    }
    expect(rig.notifier.drill()).toEqual({
      startedAtMs: rig.clock().wallMs,
      by: 'Crew',
      recipients: [
        { name: 'Stage manager', canAnswer: true, answeredAtMs: null, channels: [accepted('pushover')] },
        { name: 'Head rigger', canAnswer: true, answeredAtMs: null, channels: [refused, accepted('sms')] },
        {
          name: 'Horn',
          canAnswer: false,
          answeredAtMs: null,
          channels: [{ ...accepted('siren'), detail: 'the relay switched: check that it sounded' }],
        },
        { name: 'Show control', canAnswer: false, answeredAtMs: null, channels: [accepted('webhook')] },
      ],
    })
  })

  test('sounds a siren for three seconds', async () => {
    const rig = await startDrill()
    await rig.pass(2)
    expect(rig.headlines('siren')).toEqual(['OFF', 'ON'])
    await rig.pass(1)
    expect(rig.headlines('siren')).toEqual(['OFF', 'ON', 'OFF'])
  })

  test('is answered by each person for themselves, by link or by receipt, across a restart', async () => {
    const rig = await startDrill()
    const { alertId, name } = rig.notifier.answers.verifyLink(tokenIn(rig.got('sms')[0]))
    expect(rig.notifier.answers.answerDrill(alertId, name)).toBe(true)
    expect(rig.notifier.answers.answerDrill('1', name)).toBe(false)
    rig.boot()
    await rig.pass(5)
    expect(answers(rig)).toEqual([false, true, false, false])
    rig.got('pushover')[0].receipt.acknowledged = 1
    await rig.pass(5)
    expect(answers(rig)).toEqual([true, true, false, false])
  })

  test("takes no answer from an earlier drill's link", async () => {
    const rig = await startDrill()
    await rig.pass(1)
    rig.notifier.startDrill('Crew')
    const { alertId, name } = rig.notifier.answers.verifyLink(tokenIn(rig.got('sms')[0]))
    expect(rig.notifier.answers.answerDrill(alertId, name)).toBe(true)
    expect(answers(rig)).not.toContain(true)
  })

  test('stops trying and ringing after five minutes', async () => {
    const rig = await startDrill({ webhook: { status: 500 } })
    await rig.pass(300, 30)
    expect(rig.got('pushover')[0].receipt.cancelled).toBe(true)
    expect(rig.notifier.drill().recipients[3].channels).toEqual([
      { channel: 'webhook', status: 'failed', detail: 'the service has a fault (HTTP 500)' },
    ])
  })

  test('gives way to an evacuation, and is refused during one', async () => {
    const rig = await startDrill()
    await rig.set(EVACUATE)
    expect(rig.got('pushover')[0].receipt.cancelled).toBe(true)
    expect(() => rig.notifier.startDrill('Crew')).toThrow(Refusal)
  })
})

test('a message that waited out an outage sends nobody to the hoists once keep-clear stands', async () => {
  const rig = await startRig([on('Stage manager', 'ntfy')])
  const notLowered = { ...LOWER, key: 'not-lowered', kind: 'not-lowered', headline: 'SCREEN NOT CONFIRMED' }
  rig.faults.ntfy = { status: 500 }
  await rig.set(LOWER, notLowered)
  await rig.pass(3)
  await rig.set(KEEP_CLEAR, { ...notLowered, headline: 'KEEP CLEAR. SCREEN MAY STILL BE UP' })
  delete rig.faults.ntfy
  await rig.pass(20)
  expect(rig.headlines('ntfy')).toEqual(['KEEP CLEAR', 'KEEP CLEAR. SCREEN MAY STILL BE UP'])
})
