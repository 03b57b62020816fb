import { describe, expect, it, vi } from 'vitest'
import { EVACUATE, LOWER, NO_DATA, on, startRig } from './rig.ts'

const at = (id, condition) => ({ ...condition, key: `${condition.kind}:${id}`, structureId: id, subject: id })
const TWELVE = [...'ABCDEFGHIJKL']
const answers = (rig) => rig.book.alerts.map(({ acknowledgedBy }) => acknowledgedBy)
const texts = (rig, channel) => rig.got(channel).map(({ text }) => text)
/** The inbox runs on real sockets, so time is passed until it has heard. */
const until = (rig, check) => vi.waitFor(() => rig.pass(1).then(check), { timeout: 10_000, interval: 10 })
const press = ({ fields }, body = fields.actions[0].body) =>
  fetch(fields.actions[0].url, { method: 'POST', body })

describe('one cause', () => {
  it('is one message to a person, with the worst first, and one POST an alert to a webhook', async () => {
    const rig = await startRig([on('Manager', 'ntfy'), on('Hook', 'webhook')])
    await rig.set(...TWELVE.map((id) => at(id, id === 'L' ? EVACUATE : LOWER)))
    expect(texts(rig, 'ntfy')).toEqual([
      expect.stringMatching(/^EVACUATE: L, gust.*ALSO LOWER SCREEN TO 25 FT: (\w, ){10}\w$/),
    ])
    expect(rig.got('webhook')).toHaveLength(12)
    await rig.pass(61)
    expect(rig.got('ntfy')).toHaveLength(2)
  })

  it('is covered by one answer, which covers nothing that the person was not told', async () => {
    const rig = await startRig([{ ...on('Rigger', 'ntfy'), structures: ['A', 'B'] }])
    await rig.set(...['A', 'B', 'C'].map((id) => at(id, NO_DATA)))
    rig.notifier.answers.answer(rig.book.alerts.find(({ structureId }) => structureId === 'A').id, 'Rigger')
    expect(
      rig.book.alerts.filter(({ acknowledgedBy }) => !acknowledgedBy).map(({ subject }) => subject),
    ).toEqual(['C'])
  })
})

it('tells the owner of an action at once, whoever else has answered', async () => {
  const rig = await startRig([
    on('Manager', 'ntfy'),
    { ...on('Head rigger', 'slack'), role: 'Riggers', from_stage: 'evacuate' },
    on('Promoter', 'pushover'),
  ])
  rig.faults.slack = { status: 500 }
  await rig.set({ ...LOWER, owners: ['riggers'] })
  await rig.acknowledge()
  delete rig.faults.slack
  await rig.pass(200)
  expect([rig.headlines('slack'), rig.got('pushover')]).toEqual([[LOWER.headline], []])
})

describe('an answer from anywhere', () => {
  it("by ntfy's button is confirmed, survives a restart, counts once and cannot be forged", async () => {
    const rig = await startRig([on('Manager', 'ntfy')])
    await rig.set(LOWER)
    const [message] = rig.got('ntfy')
    rig.notifier.inbox.stop()
    await press(message, message.fields.actions[0].body.replace(/.{4}$/, 'aaaa'))
    await press(message)
    rig.boot()
    await until(rig, () =>
      expect(texts(rig, 'ntfy').at(-1)).toMatch(/^ANSWER RECEIVED.*LOWER SCREEN TO 25 FT/),
    )
    expect(answers(rig)).toEqual(['Manager'])
    rig.boot()
    await rig.set(EVACUATE)
    await press(message)
    await until(rig, () =>
      expect(texts(rig, 'ntfy').at(-1)).toMatch(/^NOTHING WAS ACKNOWLEDGED.*still needs an answer/),
    )
    expect([answers(rig), texts(rig, 'ntfy').filter((text) => /^ANSWER/.test(text)).length]).toEqual([
      [null],
      1,
    ])
  })

  it('by text counts only from that number, and only if it was typed after the alert', async () => {
    const rig = await startRig([on('Manager', 'sms')])
    await rig.set(LOWER)
    rig.inbound.sms.push(
      { from: '+12025550100', body: 'ok', ageS: 3600 },
      { from: '+12025550123', body: 'ok' },
      { from: '+12025550100', body: 'STOP' },
    )
    const asked = rig.listened.length
    await until(rig, () => expect(rig.listened.length).toBeGreaterThan(asked + 1))
    expect(answers(rig)).toEqual([null])
    rig.inbound.sms.push({ from: '+12025550100', body: 'On it' })
    await until(rig, () => expect(texts(rig, 'sms').at(-1)).toMatch(/^ANSWER RECEIVED/))
    expect(answers(rig)).toEqual(['Manager'])
  })

  it('by Telegram needs a link that pairs once, and then takes a tap or words from that person alone', async () => {
    const rig = await startRig([{ name: 'Manager', channels: { telegram: 'pair' } }])
    const say = (id, text) =>
      rig.inbound.telegram.push({ message: { chat: { id }, date: Math.floor(Date.now() / 1000), text } })
    const code = new URL(rig.notifier.pairings()[0].link).searchParams.get('start')
    say(7, `/start ${code}`)
    say(8, `/start ${code}`)
    await until(rig, () => expect(rig.got('telegram').map(({ to }) => to)).toEqual([7]))
    rig.boot()
    await rig.set(LOWER)
    const data = rig.got('telegram').at(-1).fields.reply_markup.inline_keyboard[0][0].callback_data
    const tap = (id) => rig.inbound.telegram.push({ callback_query: { id: 'q', from: { id }, data } })
    tap(8)
    say(8, 'ok')
    const asked = rig.listened.length
    await until(rig, () => expect(rig.listened.length).toBeGreaterThan(asked + 1))
    expect(answers(rig)).toEqual([null])
    tap(7)
    await until(rig, () => expect(answers(rig)).toEqual(['Manager']))
    await rig.set(EVACUATE)
    await rig.pass(3)
    say(7, 'ok')
    await until(rig, () => expect(answers(rig)).toEqual(['Manager']))
  })
})

describe('an answer silences nothing that the person has not seen', () => {
  const FROM = '+12025550100'
  const say = (rig, more) =>
    rig.inbound.telegram.push({
      message: { chat: { id: 7 }, date: Math.floor(Date.now() / 1000), text: 'ok', ...more },
    })

  it('such as an order that was still waiting for the link when they typed', async () => {
    const rig = await startRig([on('Manager', 'sms')])
    rig.faults.sms = { status: 503 }
    await rig.set(EVACUATE)
    await rig.pass(120)
    delete rig.faults.sms
    await until(rig, () => expect(rig.headlines('sms')).toContain('EVACUATE'))
    rig.inbound.sms.push({ from: FROM, body: 'ok', ageS: 90 })
    await until(rig, () => expect(texts(rig, 'sms').join()).toMatch(/NOTHING WAS.*still needs an answer/))
    expect(rig.alert().acknowledgedBy).toBeNull()
  })

  it('or one that the service refused', async () => {
    const rig = await startRig([on('Manager', 'telegram')])
    await rig.set(NO_DATA)
    rig.faults.telegram = { status: 400 }
    await rig.set(NO_DATA, EVACUATE)
    await rig.pass(3)
    say(rig)
    await until(rig, () => expect(rig.alert('no-data').acknowledgedBy).toBe('Manager'))
    expect(rig.alert().acknowledgedBy).toBeNull()
  })

  it('or a later order than the one that they quote', async () => {
    const rig = await startRig([on('Manager', 'telegram')])
    const quote = (i) => say(rig, { reply_to_message: rig.got('telegram')[i].fields })
    await rig.set(LOWER)
    await rig.set(EVACUATE)
    await rig.pass(3)
    quote(0)
    await until(rig, () => expect(texts(rig, 'telegram').at(-1)).toMatch(/^NOTHING WAS.*still needs/))
    expect(answers(rig)).toEqual([null])
    quote(1)
    await until(rig, () => expect(answers(rig)).toEqual(['Manager']))
  })

  it("and a phone's own reply is no answer", async () => {
    const rig = await startRig([on('Manager', 'sms')])
    await rig.set(EVACUATE)
    await rig.pass(3)
    for (const body of [
      'I’m driving with Focus turned on.',
      'Auto-reply: in a meeting',
      'Ich fahre gerade. Ich sehe deine Nachricht, sobald ich angekommen bin.',
      'Je conduis, je verrai votre message à mon arrivée.',
      'Estoy conduciendo.',
      'Réponse automatique : en réunion',
      'Automatische Antwort: im Urlaub',
    ])
      rig.inbound.sms.push({ from: FROM, body })
    const asked = rig.listened.length
    await until(rig, () => expect(rig.listened.length).toBeGreaterThan(asked + 1))
    expect(answers(rig)).toEqual([null])
  })
})

it('tells whoever answers second that the order still stands', async () => {
  const rig = await startRig([on('Manager', 'ntfy')])
  await rig.set(EVACUATE)
  await rig.acknowledge()
  await press(rig.got('ntfy')[0])
  await until(rig, () =>
    expect(texts(rig, 'ntfy').at(-1)).toBe('ALREADY ANSWERED: Fairground, by Crew. Still in force: EVACUATE'),
  )
})

it("takes a tap from any member of a recipient's Telegram group", async () => {
  const rig = await startRig([{ name: 'Riggers', channels: { telegram: -100 } }])
  await rig.set(LOWER)
  const data = rig.got('telegram')[0].fields.reply_markup.inline_keyboard[0][0].callback_data
  rig.inbound.telegram.push({
    callback_query: { id: 'q', from: { id: 8 }, message: { chat: { id: -100 } }, data },
  })
  await until(rig, () => expect(answers(rig)).toEqual(['Riggers']))
})

it('names in a text every structure that its answer covers', async () => {
  const rig = await startRig([on('Manager', 'sms')])
  const names = TWELVE.map((letter) => `Delay screen ${letter}`)
  await rig.set(...names.map((name) => at(name, EVACUATE)))
  const [text] = texts(rig, 'sms')
  expect(names.filter((name) => !text.includes(name))).toEqual([])
})

describe("a service's own rules", () => {
  it("keep the last of ntfy's day for a new order", async () => {
    const rig = await startRig([on('Manager', 'ntfy')], { ntfy: { per_day: 10 } })
    await rig.set(NO_DATA)
    await rig.pass(1800, 60)
    expect(rig.got('ntfy')).toHaveLength(5)
    await rig.set(NO_DATA, EVACUATE)
    expect(rig.headlines('ntfy').at(-1)).toBe('EVACUATE')
  })

  it.each([
    ['has no active device', { status: 200, body: '{"status":1,"info":"no active devices to send to"}' }],
    ["has used up the month's quota", { status: 429 }],
  ])('pass over a Pushover user who %s', async (_, fault) => {
    const rig = await startRig([on('Manager', 'pushover'), on('Deputy', 'ntfy')])
    rig.faults.pushover = fault
    await rig.set(LOWER)
    await rig.pass(20)
    expect(rig.headlines('ntfy')).toContain(LOWER.headline)
    expect(rig.tries.filter((name) => name === 'pushover')).toHaveLength(1)
  })

  it('drop the 0 that a number has only at home', async () => {
    const rig = await startRig([{ name: 'Manager', channels: { sms: '+44 (0)7700 900123' } }])
    await rig.set(LOWER)
    expect(rig.got('sms')[0].to).toBe('+447700900123')
  })
})
