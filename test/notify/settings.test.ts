import { readFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { InputError } from '../../core/errors.ts'
import { readSecret } from '../../system/secret.ts'
import { parseYaml } from '../../system/yaml-file.ts'
import { openRoutes } from '../../notify/routes.ts'
import { notifyShape, withWebhook } from '../../notify/settings.ts'
import { scratchFile } from '../support/scratch.ts'

const parse = (text) => parseYaml(text, 'site.yaml', z.strictObject(notifyShape))
const withChannel = (line) => `recipients:\n  - name: Stage manager\n    channels:\n      ${line}\n`
const open = (text) =>
  openRoutes(parse(text), () => ({
    secret: (ref) => readSecret(ref, '.'),
    sign: () => 'x',
    publishMqtt: vi.fn(),
  }))

function refusalOf(action) {
  try {
    action()
  } catch (error) {
    if (error instanceof InputError) return error.message
    throw error
  }
}

afterEach(() => void vi.unstubAllEnvs())

describe('the site file', () => {
  test.each(['{}', 'recipients:\nservices:\nescalation:\n'])('needs none of these keys: %j', (text) => {
    expect(parse(text)).toEqual({
      recipients: [],
      services: {},
      escalation: { repeat_after: 60_000, next_after: 120_000 },
    })
  })

  test.each([
    ['sms: +12025550100', /site\.yaml:4: .*sms: .*in quotes/],
    ['sms: "555 0100"', /country code/],
    ['email: a@example.com, b@example.com', /expected an email address/],
    ['pager: 1', /pager: unknown key/],
    ['{}', /at least one of ntfy, pushover, sms, telegram, email, slack, webhook, siren/],
    ['webhook: {url: "ftp://example.com"}', /http:\/\//],
    ['siren: {relay: tasmota, device: "#"}', /MQTT name/],
    ['siren: {relay: sonoff, device: horn}', /shelly or shelly-gen1 or tasmota/],
  ])('says what is wrong with %s', (line, message) => {
    expect(refusalOf(() => parse(withChannel(line)))).toMatch(message)
  })

  test.each([
    'slack: https://example.com/hush',
    'ntfy: hush',
    'pushover: {env: "hush hush"}',
    'pushover: {hush: 1}',
    'webhook: {url: "http://example.com", secret: hush}',
  ])('refuses the secret in %s without repeating it', (line) => {
    const message = refusalOf(() => parse(withChannel(line)))
    expect(message).toMatch(/\{env: NAME\}.*\{file: PATH\}/)
    expect(message).not.toContain('hush')
  })

  test('refuses two recipients of one name, and a wait with no unit', () => {
    const person = '  - {name: Producer, channels: {email: a@example.com}}\n'
    expect(refusalOf(() => parse(`recipients:\n${person}${person}`))).toMatch(
      /:3: .*another recipient has this name/,
    )
    expect(refusalOf(() => parse('escalation: {next_after: 2}'))).toMatch(/with its unit/)
  })

  test('takes every example in the manual', () => {
    const manual = readFileSync(new URL('../../docs/alerts.md', import.meta.url), 'utf8')
    const routes = [...manual.matchAll(/```yaml\n(.*?)```/gs)].flatMap(([, text]) =>
      openRoutes(parse(text), () => ({
        sign: () => 'x',
        secret: ({ env }) => (env?.endsWith('URL') ? 'http://127.0.0.1/' : 'x'),
      })),
    )
    expect(new Set(routes.map(({ channelName }) => channelName)).size).toBe(7)
  })
})

describe('start-up', () => {
  test('names every missing secret and account at once', () => {
    expect(refusalOf(() => open(withChannel('{slack: {env: HWAP_UNSET}, sms: "+12025550100"}')))).toBe(
      'recipients > Stage manager > sms: The site file needs an account for it, under services > sms.\n' +
        'recipients > Stage manager > slack: The environment variable HWAP_UNSET is not set, or is empty.',
    )
  })

  test.each(['slack', 'ntfy'])('refuses a malformed secret for %s without repeating it', (channel) => {
    vi.stubEnv('HWAP_SECRET', 'hush hush')
    const message = refusalOf(() => open(withChannel(`${channel}: {env: HWAP_SECRET}`)))
    expect(message).toContain(`${channel}: expected`)
    expect(message).not.toContain('hush')
  })

  test("reads a secret's file from beside the site file, less its line end", () => {
    const dir = dirname(scratchFile('token', '\ufeffabc\r\n'))
    expect(readSecret({ file: 'token' }, dir)).toBe('abc')
    expect(refusalOf(() => readSecret({ file: 'other' }, dir))).toMatch(/other: there is no such file/)
    expect(refusalOf(() => readSecret({ file: scratchFile('empty', '\n') }, dir))).toMatch(/is empty/)
  })
})

describe('--webhook', () => {
  const url = 'http://127.0.0.1:9000/hook'

  test('adds a recipient from standby up, signed where the secret is set', () => {
    expect(withWebhook(parse('{}'), url).recipients).toEqual([
      { name: 'Webhook', from_stage: 'standby', channels: { webhook: { url } } },
    ])
    vi.stubEnv('HWAP_WEBHOOK_SECRET', 'hush')
    expect(withWebhook(parse('{}'), url).recipients[0].channels.webhook.secret).toEqual({
      env: 'HWAP_WEBHOOK_SECRET',
    })
  })

  test.each(['localhost:9000', 'file:///tmp/x', ''])('refuses %j', (bad) => {
    expect(refusalOf(() => withWebhook(parse('{}'), bad))).toContain('http://')
  })
})
