import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { createDecoder } from '../../device/protocols/index.ts'
import { lacks, recorded } from '../support/needs.ts'
import { mph } from './frames.ts'

const decode = (reports: string[], more = {}) =>
  createDecoder({ protocol: 't24', pick: '1a2b', unit: 'mph', gustWindow: 3000, ...more }).push(
    Buffer.from(reports.map((report) => `${report}${report.includes(',') ? '' : ',90,0,0'}\r`).join('')),
  )

test('a mean and its gust are one sample, and a load cell between them is not wind', () => {
  expect(decode(['1A2B=20', '77F0=3', '1A2C=31'])).toMatchObject([
    { speedMph: 20, gustMph: 31, warning: undefined, status: 'Battery good, signal quality 90' },
  ])
})

test('with no tag picked nothing is wind, and the tag that is heard is named', () => {
  expect(decode(['77F0=3'], { pick: undefined })).toMatchObject([
    { fault: expect.stringMatching(/--pick.*77F0/) },
  ])
})

test.each([
  [['1A2C=31'], { gustWindow: 10_000 }, /10 s mean, which under-reads/],
  [['1A2C=31'], { gustWindow: undefined }, /not stated/],
  [['1A2B=20', '1A2B=20'], {}, /Only its mean/],
  [['1A2C=31,90,1,0'], {}, /battery is low/],
])('warns of %j with %j', (reports, settings, warning) => {
  expect(decode(reports, settings)).toMatchObject([{ warning: expect.stringMatching(warning) }])
})

test.each([
  ['a long gust window', ['1A2B=20', '1A2C=31'], { gustWindow: 60_000 }, true],
  ['no gust', ['1A2B=20', '1A2B=20'], {}, true],
  ['a tag that is one too low', Array(4).fill('1A2C=20'), {}, true],
  ['a 3 s window and some lost means', ['1A2B=20', ...Array(9).fill('1A2C=31')], {}, undefined],
])('says whether gusts are missed with %s', (_, reports, settings, misses) => {
  const { missesGusts, warning } = decode(reports, settings).at(-1)
  expect([missesGusts, warning !== undefined]).toEqual([misses, !!misses])
})

test('a high mean still counts when its gust is lost', () => {
  expect(decode(['1A2C=9', '1A2B=44', '1A2B=5']).at(-1).speedMph).toBe(44)
})

test('means do not stay current once the gusts have stopped', () => {
  expect(decode(['1A2C=31', '1A2B=5', '1A2B=5']).map(({ late }) => late)).toEqual([undefined, true])
})

test('nor while the gust has been in error from the start', () => {
  expect(decode(['1A2B=5', '1A2C=0,90,0,1', '1A2B=5'])).toMatchObject([
    { fault: expect.any(String) },
    { late: true },
  ])
})

test.skipIf(lacks('recordings'))("a festival's recording holds 158 gusts, up to 3.120 m/s", () => {
  const bytes = Buffer.from(
    readFileSync(recorded('network-sensors', 't24-bw-wss-mps.hex'), 'utf8').trim(),
    'hex',
  )
  const gusts = createDecoder({ protocol: 't24', pick: '25DF', unit: 'm/s' })
    .push(bytes)
    .flatMap(({ gustMph }) => gustMph ?? [])
  expect([gusts.length, Math.max(...gusts)]).toEqual([158, expect.closeTo(mph(3.12), 2)])
})
