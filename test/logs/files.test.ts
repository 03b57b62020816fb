import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { InputError } from '../../core/errors.ts'
import { openLog } from '../../logs/index.ts'
import { lacks, recorded } from '../support/needs.ts'
import { scratchDir } from '../support/scratch.ts'
import '../support/seed.ts'
import { read, readPath } from './read.ts'

const TEXT = 'time,Böe (mph),direction °\n2026-06-13 14:00,10.5,90\n2026-06-13 14:01,20.5,90\n'

describe('files', () => {
  it.each([
    ['a byte-order mark', Buffer.from(`\ufeff${TEXT}`)],
    ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(TEXT, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(TEXT, 'latin1')],
    ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
    ['no last line end', Buffer.from(TEXT.trim())],
    ['gzip', gzipSync(TEXT)],
    ['gzipped UTF-16', gzipSync(Buffer.from(`\ufeff${TEXT}`, 'utf16le'))],
    ['semicolons and decimal commas', Buffer.from(TEXT.replaceAll(',', ';').replaceAll('.', ','))],
    ['quoted decimal commas', Buffer.from(TEXT.replace(/(\d+)\.5/g, '"$1,5"'))],
    ['a padded title and empty rows', Buffer.from(`Wind speed log,,\n,,\n${TEXT},,\n\n`)],
    ['a repeated header', Buffer.from(TEXT.replace(/90\n/, `90\n${TEXT.split('\n')[0]}\n`))],
  ])('read the same with %s', async (_, bytes) => {
    expect(await read(bytes)).toMatchObject({ gusts: [10.5, 20.5], skipped: [] })
  })

  it.each([
    ['', /empty/],
    ['time,gust_mph\n', /no rows/],
    ['PK\x03\x04rest', /zip archive or an Excel/],
    [gzipSync(TEXT).subarray(0, 40), /gzip file is damaged/],
  ])('name what is wrong with file %#', async (content, message) => {
    await expect(read(Buffer.from(content))).rejects.toThrow(message)
  })

  it('must be there, and be files', async () => {
    await expect(openLog(`${scratchDir()}/none.csv`)).rejects.toThrow(/no such file/)
    await expect(openLog(scratchDir())).rejects.toThrow(/folder/)
  })

  it('drop a line with no end in sight, and go on', async () => {
    const log = await read(
      Buffer.from(`${TEXT}2026-06-13 14:02,${'1'.repeat(1e6)}\n2026-06-13 14:03,30,90\n`),
    )
    expect(log.gusts).toEqual([10.5, 20.5, 30])
    expect(log.skipped).toMatchObject([{ rows: 1, firstLine: 4 }])
  })

  it.each([
    ['newest first', (i) => 79_999 - i],
    ['shuffled', (i) => (i * 7919) % 80_000],
  ])('come out in order when %s and too long to sort in memory', async (_, secondOf) => {
    const rows = Array.from({ length: 80_000 }, (_, i) => `${secondOf(i)},${secondOf(i) % 50}`)
    const log = await read(gzipSync(['elapsed_s,gust_mph', ...rows].join('\n')))
    expect(log.rows).toHaveLength(80_000)
    expect(log.rows.findIndex(({ atMs, gustMph }, i) => atMs !== i * 1000 || gustMph !== i % 50)).toBe(-1)
  })

  it('give ordered, possible readings or a plain error, however they are damaged', async () => {
    const edit = fc.tuple(
      fc.nat(TEXT.length),
      fc.nat(4),
      fc.string({ unit: fc.constantFrom(...'019,;.:-/" \n\t#eZ\0'), maxLength: 4 }),
    )
    await fc.assert(
      fc.asyncProperty(fc.array(edit, { maxLength: 5 }), async (edits) => {
        const text = edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), TEXT)
        const log = await read(Buffer.from(text)).catch(
          (error) => void expect(error).toBeInstanceOf(InputError),
        )
        const rows = log?.rows ?? []
        expect(
          rows.filter(
            (row, i) => !(row.gustMph >= 0 && row.gustMph <= 250 && row.atMs >= (rows[i - 1] ?? row).atMs),
          ),
        ).toEqual([])
      }),
    )
  })
})

describe.skipIf(lacks('recordings'))('recorded logs', () => {
  it('each give the peak that was worked out independently', async () => {
    const expected = JSON.parse(readFileSync(recorded('logs', 'expected.json'), 'utf8'))
    for (const [name, { peak_mph, valid_rows }] of Object.entries(expected)) {
      const { rows } = await readPath(recorded('logs', name), name.startsWith('davis') ? { unit: 'mph' } : {})
      expect(
        rows.reduce((peak, { gustMph }) => Math.max(peak, gustMph), 0),
        name,
      ).toBeCloseTo(peak_mph, 1)
      // Reports with no gust count here too, by their mean.
      if (!name.startsWith('metar')) expect(rows.length, name).toBe(valid_rows)
    }
  })
})
