import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { xmodemCrc } from '../../device/protocols/checksums.ts'
import { createDecoder, PROTOCOL_NAMES, protocolNamed } from '../../device/protocols/index.ts'
import { lacks, recorded } from '../support/needs.ts'
import { FRAMES, mph, sentence } from './frames.ts'

function decode(chunks: (string | Uint8Array)[], settings = {}) {
  const decoder = createDecoder(settings)
  const bytes = chunks.map((chunk) => (typeof chunk === 'string' ? Buffer.from(chunk, 'latin1') : chunk))
  return [...bytes.flatMap((chunk) => decoder.push(chunk)), ...decoder.end()]
}
const speeds = (chunks, settings = {}) => decode(chunks, settings).flatMap((one) => one.speedMph ?? [])
const near = (value, digits = 2) => (value === undefined ? undefined : expect.closeTo(value, digits))
const settingsFor = (protocol: string, more = {}) =>
  [protocol, /modbus|t24/.test(protocol) ? protocol : 'auto'].map((name) => ({
    protocol: name,
    unit: 'm/s',
    ...more,
  }))

describe.each(FRAMES)(
  '$title',
  ({ protocol, bytes, mps, gustMps, directionDeg, checksummed, isJson, settings: more }) => {
    test('decodes to its value however it is split', () => {
      const splits = [...bytes].map((_, at) => [bytes.subarray(0, at), bytes.subarray(at)])
      for (const settings of settingsFor(protocol, more)) {
        for (const chunks of [...splits, [...bytes].map((byte) => Buffer.of(byte))]) {
          const decoded = decode(chunks, settings)
          expect(
            decoded.map((one) => [one.speedMph, one.gustMph, one.directionDeg, 'fault' in one, one.damaged]),
          ).toEqual([
            [
              near(mps === null ? undefined : mph(mps)),
              near(gustMps && mph(gustMps)),
              near(directionDeg, 1),
              mps === null,
              undefined,
            ],
          ])
        }
      }
    })

    test('never gives another speed when cut at either end', () => {
      const pieces = [...bytes].flatMap((_, at) => [bytes.subarray(0, at), bytes.subarray(at)])
      const wrong = pieces.flatMap((piece) => speeds([piece], settingsFor(protocol, more)[1]))
      expect(wrong.filter((speed) => mps === null || Math.abs(speed - mph(mps)) > 0.01)).toEqual([])
    })

    // JSON has no checksum, so only its transport can tell one digit from another.
    if (isJson)
      test('never gives a lower wind as current and sound, when a byte turns to noise or the line is broken', () => {
        const wrong = [...bytes.keys()].flatMap((at) =>
          [0x00, 0x0a, 0x22, 0x7b, 0x7d, 0xff]
            .flatMap((byte) => decode([Buffer.from(bytes).fill(byte, at, at + 1)], { protocol }))
            .filter(
              (one) =>
                !one.late &&
                !one.warning &&
                Math.max(one.speedMph, one.gustMph ?? 0) < mph(gustMps ?? mps) - 0.01,
            )
            .map(() => at),
        )
        expect(wrong).toEqual([])
      })

    if (!checksummed) return

    test('never gives another speed when a byte changes', () => {
      // The characters that give a frame its shape are tried at every place, and the rest at random.
      const check = (at: number, byte: number) => {
        const changed = Buffer.from(bytes).fill(byte, at, at + 1)
        const found = settingsFor(protocol, more).flatMap((settings) => speeds([changed], settings))
        return found.every((speed) => mps !== null && Math.abs(speed - mph(mps)) < 0.01)
      }
      const shaping = [...Buffer.from('\n$*,R \x02\x03')]
      expect([...bytes.keys()].filter((at) => !shaping.every((byte) => check(at, byte)))).toEqual([])
      fc.assert(fc.property(fc.nat(bytes.length - 1), fc.nat(255), check))
    })
  },
)

test('no bytes crash a decoder or give an impossible speed', () => {
  const scrap = fc
    .tuple(fc.constantFrom(...FRAMES), fc.nat(99), fc.nat(99))
    .map(([{ bytes }, a, b]) => bytes.subarray(a, a + b))
  const text = fc
    .oneof(fc.json(), fc.constantFrom('\r', '\n', '-1', '1e999'))
    .map((text) => Buffer.from(text))
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.uint8Array(), scrap, text), { maxLength: 30 }), (chunks) => {
      const found = PROTOCOL_NAMES.flatMap((protocol) => speeds(chunks, { protocol, unit: 'kt' }))
      expect(found.filter((speed) => !(speed >= 0 && speed <= 250))).toEqual([])
    }),
  )
})

describe('lines', () => {
  test.each(['\r', '\n', '\r\n'])('may end in %j', (end) => {
    expect(speeds([['1.40', '21.4', '22', '2'].join(end)], { unit: 'mph' })).toEqual([21.4, 22])
  })

  test('keep a first number that is known to be whole', () => {
    expect(speeds(['21.4\n'], { unit: 'mph', fromStart: true })).toEqual([21.4])
    expect(speeds(['Anemometer v2\n21.4\n'], { unit: 'mph' })).toEqual([21.4])
  })

  test.each(['nan', 'inf', 'ovf', ' ', '12,7', '12.4#', '-3', '999.9', '0x10'])(
    'never make a speed of %j',
    (text) => {
      expect(speeds([`\n5\n${text}\n6\n`], { unit: 'mph' })).toEqual([5, 6])
    },
  )

  test('take no number from the noise of a wrong baud rate, or from among frames', () => {
    expect(speeds(['\xf8\x80\n7\n\xe6\x1e\n'], { unit: 'mph', protocol: 'number' })).toEqual([])
    expect(speeds([sentence('WIMWV,10,R,30,S,A'), '1\n2\n3\n'], { unit: 'mph' })).toEqual([30])
  })

  test('ask for a unit where the frame has none', () => {
    for (const text of ['\n12.5\n', '0 012.6 247 00*0A\r'])
      expect(decode([text])).toMatchObject([{ needs: 'unit', fault: expect.stringContaining('--unit') }])
  })

  test('survive 10 MB with no line end, holding none of it', () => {
    const decoder = createDecoder({ unit: 'mph' })
    decoder.push(Buffer.from('\n5\n'))
    const zeros = Buffer.alloc(65_536, '0')
    for (let i = 0; i < 160; i++) decoder.push(zeros)
    expect(decoder.splitter.parser.buffer.length).toBeLessThan(20_000)
    expect(decoder.push(Buffer.from('\n31\n'))).toMatchObject([{ speedMph: 31 }])
  })
})

describe('NMEA', () => {
  const round = ['WIMWV,10,R,30,S,A', 'WIMWV,10,T,29,S,A', 'WIMWD,10,T,,M,20,N,,M'].map(sentence)

  test('gives one wind once, and falls back when the best sentence stops', () => {
    expect(speeds([...round, ...round])).toEqual([30, 30])
    expect(speeds([round[0], ...Array(20).fill(round[1])])).toEqual([30, 29, 29, 29, 29])
  })

  test('does not hide a far higher wind in a lesser sentence', () => {
    expect(speeds(['WIMWV,10,R,2,S,A', 'WIMWV,10,T,40,S,A'].map(sentence))).toEqual([2, 40])
  })

  test('does not let a sentence with no status cover for a void one', () => {
    expect(speeds([sentence('WIMWV,,R,,M,V'), round[2]])).toEqual([])
  })

  test('tells sensors apart by talker and tag block', () => {
    const tagged = '\\s:stage1,c:1781000000*66\\$WIMWV,247,R,012.6,M,A*3A\r\n'
    const chunks = [tagged, sentence('02MWV,1,R,7,S')]
    expect(decode(chunks)).toMatchObject([{ source: 'stage1/WI', timeMs: 1781000000000 }, { source: '02' }])
    expect(speeds(chunks, { pick: '02' })).toEqual([7])
  })

  test('refuses an unknown unit, and a zero that stands in for an empty field', () => {
    expect(decode([sentence('WIMWV,10,R,30,X,A')])).toMatchObject([
      { fault: expect.stringContaining('unit') },
    ])
    expect(speeds([sentence('WIMWD,10,T,,M,20,N,0.0,M')])).toEqual([near(23.016)])
  })

  test("passes over a barometer's MDA and service lines", () => {
    expect(decode([sentence('WIMDA,29.80,I,1.0091,B,17.5,C,,,,,,,,,,,,,,'), '$PLCJ,5801,5F01\r\n'])).toEqual(
      [],
    )
  })

  test('takes a sentence with no checksum only from a sensor that never sends one', () => {
    expect(speeds(['$WIMWV,10,R,31,S,A\r\n'])).toEqual([31])
    expect(speeds([round[0], '$WIMWV,10,R,3,S,A\r\n'])).toEqual([30])
  })
})

test('a Gill heater fault keeps the speed and warns; tunnel mode is refused', () => {
  const frame = (body: string) => sentence(body).replace('$', '\x02').replace('*', '\x03')
  expect(decode([frame('Q,010,030.00,P,62,')])).toMatchObject([
    { speedMph: 30, warning: expect.stringContaining('heater') },
  ])
  expect(decode([frame('Q,012.00,1,00,M,')])).toMatchObject([{ fault: expect.stringContaining('layout') }])
})

test('a Young UV frame is never read as polar', () => {
  const frame = sentence('0 03.00 04.00 00').slice(1)
  expect(decode([frame], { unit: 'm/s' })).toMatchObject([{ fault: expect.stringContaining('young-uv') }])
  expect(speeds([frame], { protocol: 'young-uv' })).toEqual([near(mph(5))])
})

test('a Davis zero with no direction is a fault, not a calm', () => {
  const packet = Buffer.alloc(99).fill('LOO', 0, 3)
  packet.writeUInt16BE(xmodemCrc(packet.subarray(0, 97)), 97)
  expect(decode([packet])).toMatchObject([{ fault: expect.stringContaining('no signal') }])
})

describe('polling', () => {
  const poller = (name: string, settings = {}) => protocolNamed(name).poller(settings)

  test('Modbus asks both factory addresses, and ignores the echo of its own request', () => {
    const poll = poller('modbus')
    const requests = [poll(0, Infinity), poll(250, 0)]
    expect(requests.map((bytes) => bytes.toString('hex'))).toEqual(['010300000001840a', '0203000000018439'])
    expect(speeds([requests[0], Buffer.from('010302007E3864', 'hex')], { protocol: 'modbus' })).toEqual([
      near(mph(12.6)),
    ])
    expect(() => poller('modbus', { address: '0' })).toThrow('1 to 247')
  })

  test('Modbus takes another unit only with its scale', () => {
    const reply = [Buffer.from('010302007E3864', 'hex')]
    expect(decode(reply, { protocol: 'modbus', unit: 'mph' })).toMatchObject([{ needs: 'unit' }])
    expect(speeds(reply, { protocol: 'modbus', unit: 'mph', scale: 0.5 })).toEqual([63])
  })

  test('Vaisala tries both forms until one is answered', () => {
    const poll = poller('vaisala-polled')
    expect([poll(0, Infinity), poll(1000, Infinity), poll(2000, 950)].map(String)).toEqual([
      '0R1\r\n',
      '0r1Goe\r\n',
      '0r1Goe\r\n',
    ])
  })

  test('Davis is woken, asked, and asked again before its 200 packets run out', () => {
    const poll = poller('davis')
    const sent = []
    for (let ms = 0; ms < 400_000; ms += 250) sent.push(poll(ms, ms < 1000 ? Infinity : ms % 2000) ?? [])
    expect(sent.flat().map(String)).toEqual(['\n', 'LOOP 200\n', '\n', 'LOOP 200\n'])
  })
})

test.skipIf(lacks('recordings')).each([
  ['gill-nbp1406-mwx1.log', 'SUS', 1593, mph(13.56)],
  ['nmea-plaka.log', 'II', 473, 22.74 * 1.150779],
  ['nmea-n2kd-merrimac.log', '02', 122, 2.38 * 1.150779],
])('the capture %s gives sensor %s its %d samples', (file, pick, count, peakMph) => {
  const decoded = decode([readFileSync(recorded('captures', file))], { pick })
  expect(decoded).toHaveLength(count)
  expect(Math.max(...decoded.map((one) => one.speedMph))).toBeCloseTo(peakMph, 2)
})

test.each([
  [undefined, [0, 249, 501, 750, 999, 1250]],
  [500, [0, 501, 999]],
  [1000, [0, 999]],
])('Modbus with --poll %s asks at %j ms', (poll, expected) => {
  const ask = protocolNamed('modbus').poller({ poll, address: '1' })
  expect([0, 249, 501, 750, 999, 1250].filter((nowMs) => ask(nowMs, 0))).toEqual(expected)
})
