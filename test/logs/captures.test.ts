import { describe, expect, it } from 'vitest'
import { lacks, recorded } from '../support/needs.ts'
import { asksFor, read, readPath } from './read.ts'

function nmea(body: string) {
  const sum = [...body].reduce((xor, char) => xor ^ char.charCodeAt(0), 0)
  return `$${body}*${sum.toString(16).toUpperCase().padStart(2, '0')}`
}
const wind = (knots: number, status = 'A') => nmea(`WIMWV,200,R,${knots},N,${status}`)

describe('serial captures', () => {
  it('need an interval where they hold no times', async () => {
    const lines = [10, 10, 10, 40].map((knots) => wind(knots))
    await expect(read(lines)).rejects.toMatchObject(asksFor('interval'))
    expect(await read(lines, { intervalMs: 1000 })).toMatchObject({
      gusts: [11.5, 11.5, 11.5, 23],
      basis: 'gust',
    })
  })

  it.each([
    ['2026-06-13T14:00:00Z ', '2026-06-13T14:00:10Z '],
    ['[2026-06-13 14:00:00.000] ', '[2026-06-13 14:00:10.000] '],
    ['1781359200.000,', '1781359210.000,'],
  ])("take a logger's stamp such as %s", async (first, second) => {
    const log = await read([first + wind(10), second + wind(20)])
    expect(log).toMatchObject({ times: ['2026-06-13T14:00:00', '2026-06-13T14:00:10'], gusts: [11.5, 23] })
  })

  it('take the time from NMEA clock sentences', async () => {
    const log = await read([
      nmea('GPZDA,235955,13,06,2026,,'),
      wind(10),
      nmea('GPGLL,,,,,000005,A'),
      wind(20),
    ])
    expect(log.times).toEqual(['2026-06-13T23:59:55', '2026-06-14T00:00:05'])
  })

  it('count void and damaged frames, which are never calm', async () => {
    const log = await read([wind(10), wind(0, 'V'), wind(30).replace('30', '00'), wind(10)], {
      intervalMs: 1000,
    })
    expect(log).toMatchObject({ gusts: [11.5, 11.5], skips: { 'sensor fault': 1, 'garbled line': 1 } })
  })

  it('may be binary packets', async () => {
    // A Modbus reply of 0x0056 tenths, with its CRC.
    const reply = Buffer.from('0103020056387a', 'hex')
    const log = await read(Buffer.concat([reply, reply, reply]), {
      protocol: 'modbus',
      unit: 'm/s',
      intervalMs: 1000,
    })
    expect(log.gusts).toEqual([19.2, 19.2, 19.2])
  })

  it('name a protocol that is wrong', async () => {
    await expect(read([wind(10)], { protocol: 'gill' })).rejects.toMatchObject(asksFor('protocol'))
    await expect(read([wind(10)], { protocol: 'morse' })).rejects.toMatchObject(asksFor('protocol'))
  })
})

describe.skipIf(lacks('recordings'))('recorded captures', () => {
  it('keep the two Gill sensors of one wire apart', async () => {
    const { rows, sensors } = await readPath(recorded('captures', 'gill-nbp1406-mwx1.log'))
    const peaksMps = sensors.map(({ id }) =>
      Math.max(...rows.filter((row) => row.sensorId === id).map((row) => row.gustMph * 0.44704)),
    )
    expect(rows).toHaveLength(2 * 1593)
    expect(peaksMps).toEqual([expect.closeTo(13.48, 1), expect.closeTo(12.667, 1)])
  })

  it('count once a wind that is sent four ways', async () => {
    expect((await readPath(recorded('captures', 'nmea-plaka.log'))).readings).toBe(473)
  })
})
