import fc from 'fast-check'
import { expect, test } from 'vitest'
import { smsText } from '../../notify/sms-text.ts'

const link = 'http://192.168.100.200:8080/a/123-0123456789abcdef'
const order = { headline: 'LOWER SCREEN TO 25 FT', detail: 'gust 32.0 mph at 14:05', link }
const septets = (text) => text.length + text.replace(/[^[\]{}\\^~|€]/g, '').length

test('order and link fit one segment whatever the name, and only the name is cut', () => {
  const character = fc.constantFrom(...'aZ9 é{€’–°áç')
  fc.assert(
    fc.property(fc.string({ unit: character, maxLength: 200, size: 'max' }), (subject) => {
      const text = smsText({ ...order, subject })
      expect(text).toMatch(/^LOWER SCREEN TO 25 FT: [ -~é€]*, gust 32\.0 mph at 14:05\nAck: /)
      expect(text.endsWith(link)).toBe(true)
      expect(septets(text)).toBeLessThanOrEqual(160)
    }),
  )
})

test('a long name keeps both its ends', () => {
  const text = smsText({ ...order, subject: `Main stage ${'very '.repeat(30)}screen left` })
  expect(text).toMatch(/: Main stage .*\.\..* screen left, gust/)
  expect(text).toHaveLength(160)
})

test("the orders of several structures go whole, and no text is over Twilio's 1,600 characters", () => {
  const detail = `${'riggers: Release the scrims. '.repeat(30)}Empty the pit`
  expect(smsText({ ...order, subject: 'Roof', detail })).toContain('Empty the pit\n')
  expect(smsText({ ...order, subject: 'Roof', detail: detail.repeat(3) }).length).toBeLessThanOrEqual(1600)
})

test('typographic marks become ones that SMS has, and other scripts are kept', () => {
  const subject = (name) => smsText({ headline: 'A', detail: 'B', link: null, subject: name })
  expect(subject('“Café” – Zoë’s 90° Bühne')).toBe(`A: "Café" - Zoe's 90 deg Bühne, B`)
  expect(subject('Сцена й')).toBe('A: Сцена й, B')
})

test('with a link too long to fit, the order is whole in the first segment', () => {
  const text = smsText({ ...order, subject: 'x'.repeat(300), link: `https://${'a'.repeat(120)}.example/a/1` })
  expect(text.split('\n')[0]).toMatch(/^LOWER SCREEN TO 25 FT: x+\.\.x+, gust 32\.0 mph at 14:05$/)
  // Each part of a longer text gives 7 of its 160 characters to the header that joins them.
  expect(text.indexOf('\n')).toBeLessThanOrEqual(153)
})
