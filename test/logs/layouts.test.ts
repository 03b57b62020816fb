import fc from 'fast-check'
import { strToU8, zipSync } from 'fflate'
import { describe, expect, it } from 'vitest'
import { asksFor, read } from './read.ts'

const two = (n) => String(n).padStart(2, '0')
const table = (header, ...rows) => [
  `time,${header}`,
  ...rows.map((row, i) => `2026-06-13 14:${two(i)},${row}`),
]
const times = (count, cell) => Array.from({ length: count }, (_, i) => cell(i))

describe('one wind in random layouts', () => {
  const dayOfYear = (d) => Math.floor((d - Date.UTC(d.getUTCFullYear(), 0, 0)) / 86_400_000)
  const ymd = (d) => [d.getUTCFullYear(), d.getUTCMonth() + 1, d.getUTCDate()]
  const DATES = [
    [['Date'], (d) => [ymd(d).map(two).join('-')]],
    [['Datum'], (d) => [ymd(d).map(two).reverse().join('.')]],
    [['Fecha'], (d) => [`${ymd(d).map(two).join('-')} 00:00:00`]],
    [['YYYYMMDD'], (d) => [ymd(d).map(two).join('')]],
    [['Year', 'Month', 'Day'], ymd],
    [['Año', 'Mes', 'Día'], ymd],
    [['Year', 'DOY'], (d) => [d.getUTCFullYear(), dayOfYear(d)]],
  ]
  const CLOCKS = [
    [['Time'], (d) => [`${two(d.getUTCHours())}:${two(d.getUTCMinutes())}`]],
    [['HHMM'], (d) => [d.getUTCHours() * 100 + d.getUTCMinutes()]],
    [['Stunde', 'Minute'], (d) => [d.getUTCHours(), d.getUTCMinutes()]],
  ]
  const NAMES = [
    ['Gust', 'Wind speed'],
    ['Böe', 'Windgeschwindigkeit'],
    ['Rafale', 'Vitesse du vent'],
    ['Rajada', 'Velocidade do vento'],
    ['Byvind', 'Vindhastighet'],
    ['Poryw wiatru', 'Prędkość wiatru'],
    ['Порывы', 'Скорость ветра'],
  ]
  const UNITS = [
    ['mph', 1],
    ['km/h', 1.609344],
    ['m/s', 0.44704],
    ['0.1 m/s', 4.4704],
  ]
  const layout = fc.record({
    date: fc.constantFrom(...DATES),
    clock: fc.constantFrom(...CLOCKS),
    names: fc.constantFrom(...NAMES),
    unit: fc.constantFrom(...UNITS),
    separator: fc.constantFrom(',', ';', '\t'),
    legend: fc.boolean(),
    quoted: fc.boolean(),
    newestFirst: fc.boolean(),
    startMinute: fc.integer({ min: 0, max: 600_000 }),
  })
  const MPH = [12, 18, 26, 48, 30, 22, 14, 8]

  it('reads back the same, with every line accounted for', async () => {
    const property = fc.asyncProperty(layout, async ({ date, clock, names, unit, ...rest }) => {
      const moments = MPH.map((_, i) => new Date(Date.UTC(2024, 0, 1, 0, rest.startMinute + i * 250)))
      const figure = (mph) => (mph * unit[1]).toFixed(3).replace('.', rest.separator === ';' ? ',' : '.')
      const line = (cells) => cells.map((cell) => (rest.quoted ? `"${cell}"` : cell)).join(rest.separator)
      const described = names.map((name) => `${name} (${unit[0]})`)
      const above = [
        ...(rest.legend ? [`QA = ${described[0]}`, `QB = ${described[1]}`, ''] : []),
        line([...date[0], ...clock[0], ...(rest.legend ? ['QA', 'QB'] : described)]),
      ]
      const rows = moments.map((d, i) =>
        line([...date[1](d), ...clock[1](d), figure(MPH[i]), figure(MPH[i] / 2)]),
      )
      const log = await read([...above, ...(rest.newestFirst ? rows.reverse() : rows)])
      expect(log.gusts).toEqual(MPH)
      expect(log.rows.map(({ speedMph }) => Math.round(speedMph * 2))).toEqual(MPH)
      expect(log.rows.map(({ atMs }) => atMs)).toEqual(moments.map(Number))
      expect(log.lines).toEqual({
        total: above.length + 8,
        read: 8,
        skipped: 0,
        other: 0,
        headings: above.length,
      })
    })
    await fc.assert(property, { seed: 7, numRuns: 120 })
  })
})

describe('wind columns', () => {
  it('of one sensor give the highest of their gusts', async () => {
    const log = await read(table('gust_mph,peak_wind_gust_mph', '20,', '21,50', ',30'))
    expect(log.gusts).toEqual([20, 50, 30])
  })

  it('that are unused are named, with a warning only if one is ever higher', async () => {
    const header = 'Gust 10 m (mph),Gust 2 m (mph)'
    const lower = await read(table(header, '20,10', '40,30'))
    expect(lower).toMatchObject({ unusedColumns: ['Gust 2 m (mph)'], warnings: [] })
    const higher = await read(table(header, '20,30', '40,10'))
    expect(higher.warnings.join()).toContain('"Gust 2 m (mph)" (up to 30.0 mph, line 2)')
  })

  it('in a legend give the plain mean and the gust, not a vector mean or the highest mean', async () => {
    const legend = [
      'VV = Vector mean windspeed (kt)',
      'MW = Daily mean windspeed (kt)',
      'HM = Maximum hourly mean windspeed (kt)',
      'GG = Maximum wind gust (kt)',
    ]
    const log = await read([...legend, ...table('VV,MW,HM,GG', '8,10,15,30')])
    expect(log).toMatchObject({ columns: { gust: 'GG', speed: 'MW' }, unusedColumns: ['VV', 'HM'] })
  })

  it('in an unknown language are compared by their unit, and can be declared gusts', async () => {
    const lines = table('Wind (mph),Szél lökés (mph)', '10,50', '12,20')
    expect((await read(lines)).warnings.join()).toMatch(/Szél lökés.*50\.0 mph/)
    const log = await read(lines, { column: '3', holds: 'gust' })
    expect(log).toMatchObject({ gusts: [50, 20], basis: 'peak', warnings: [] })
    expect(log.rows[0].speedMph).toBe(10)
  })
})

describe('an implausible result is refused, and the flag that is named mends it', () => {
  it('for figures in tenths', async () => {
    const lines = table('gust_ms', 99, 150, 200, 210)
    await expect(read(lines)).rejects.toMatchObject(asksFor('scale'))
    expect((await read(lines, { scale: 0.1 })).gusts).toEqual([22.1, 33.6, 44.7, 47])
  })

  it('for dates that would be lost', async () => {
    const lines = ['Év,Hó,Day,Time,gust_mph', '2026,6,13,14:00,10', '2026,6,20,14:10,20']
    await expect(read(lines)).rejects.toMatchObject(asksFor('time'))
    expect((await read(lines, { time: '1,2,3,4' })).times).toEqual([
      '2026-06-13T14:00:00',
      '2026-06-20T14:10:00',
    ])
  })

  it('for rows folded into one instant', async () => {
    const lines = [
      'exported,seen,gust_mph',
      ...times(12, (i) => `2026-07-01 09:00,2026-06-13 14:${two(i)},10`),
    ]
    await expect(read(lines)).rejects.toMatchObject(asksFor('time'))
    expect((await read(lines, { time: 'seen' })).times.at(-1)).toBe('2026-06-13T14:11:00')
  })
})

describe('rows', () => {
  it('of each quantity are told apart, however far down the gusts start', async () => {
    const rows = (name, count, value) => times(count, (i) => `sensor.${name},${value},${1781359200 + i * 60}`)
    const lines = ['entity_id,state,time', ...rows('pressure', 600, 99), ...rows('wind_gust', 3, 40)]
    for (const column of [undefined, 'state']) {
      const log = await read(lines, { unit: 'mph', column })
      expect(log).toMatchObject({
        gusts: [40, 40, 40],
        lines: { total: 604, read: 3, other: 600, headings: 1 },
      })
    }
  })

  it('of several stations are kept apart', async () => {
    const lines = table('STN,gust_mph', '260,10', '260,11', '240,50')
    expect(await read(lines, { sensor: '260' })).toMatchObject({ gusts: [10, 11], lines: { other: 1 } })
  })

  it('may have a line break in a quoted cell, but a stray quote swallows none', async () => {
    const log = await read(table('note,gust_mph', '"lowered,\nthen raised",41', '"cut', 'fine,43', '"ok",44'))
    expect(log).toMatchObject({ gusts: [41, 43, 44], skipped: [{ rows: 1, firstLine: 4 }] })
  })

  it('among METAR reports are counted where they are no report', async () => {
    const log = await read(['202606131400 METAR KDAL 131400Z 20010KT', '202606131430 AAXX 13144 72258 32966'])
    expect(log.skips).toEqual({ 'not a report': 1 })
  })
})

describe('a workbook', () => {
  const cell = (value, at) =>
    typeof value === 'number'
      ? `<c r="${at}"><v>${value}</v></c>`
      : `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`
  const sheet = (rows) =>
    `<worksheet><sheetData>${rows.map((row, r) => `<row r="${r + 1}">${row.map((value, c) => cell(value, `${'ABC'[c]}${r + 1}`)).join('')}</row>`).join('')}</sheetData></worksheet>`
  const kind = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'
  const book = (...sheets) =>
    zipSync(
      {
        'xl/workbook.xml': strToU8(
          `<workbook xmlns:r="${kind}"><sheets>${sheets.map((_, i) => `<sheet name="S${i}" sheetId="${i + 1}" r:id="r${i}"/>`).join('')}</sheets></workbook>`,
        ),
        'xl/_rels/workbook.xml.rels': strToU8(
          `<Relationships>${sheets.map((_, i) => `<Relationship Id="r${i}" Type="${kind}/worksheet" Target="worksheets/sheet${i}.xml"/>`).join('')}</Relationships>`,
        ),
        ...Object.fromEntries(sheets.map((rows, i) => [`xl/worksheets/sheet${i}.xml`, strToU8(sheet(rows))])),
      },
      { level: 0 },
    )
  const WIND = [
    ['Time', 'Gust (mph)'],
    ['2026-06-13 14:00', 20],
    ['2026-06-13 14:10', 47.5],
  ]

  it('is read from its sheet of wind, and the others are named', async () => {
    const log = await read(book([['About']], WIND))
    expect(log.gusts).toEqual([20, 47.5])
    expect(log.warnings.join()).toContain('Only the sheet "S1" was read, not "S0"')
  })

  it('is refused unopened where it would unpack past the limit', async () => {
    const zip = Buffer.from(book(WIND))
    zip.writeUInt32LE(21 * 2 ** 20, zip.lastIndexOf('PK\x01\x02') + 24)
    await expect(read(zip)).rejects.toThrow(/unpacks to over 20 MB/)
  })

  it('is refused where it understates what it unpacks to', async () => {
    const zip = Buffer.from(zipSync({ 'xl/workbook.xml': new Uint8Array(21 * 2 ** 20) }, { level: 1 }))
    zip.writeUInt32LE(100, zip.lastIndexOf('PK\x01\x02') + 24)
    await expect(read(zip)).rejects.toThrow(/unpacks to over 20 MB/)
  })

  it('is refused where a stray cell lies far from the rest', async () => {
    const zip = Buffer.from(book([...WIND, ['the stray cell']])).toString('latin1')
    const far = zip.replace('r="A4" t="inlineStr"', 'r="XFD1048576"'.padEnd(20))
    await expect(read(Buffer.from(far, 'latin1'))).rejects.toThrow(/spans over 5,000,000 cells/)
  })

  it('is refused where its tags are nested past the limit', async () => {
    const nested = (depth) =>
      zipSync({ 'xl/workbook.xml': strToU8('<a>'.repeat(depth) + '</a>'.repeat(depth)) })
    await expect(read(nested(200_000))).rejects.toThrow(/nested over 100 deep/)
    await expect(read(nested(100))).rejects.not.toThrow(/nested/)
  })

  it('is told from another archive, and from a picture', async () => {
    await expect(read(zipSync({ 'log.csv': strToU8('a') }))).rejects.toThrow(/Unzip it/)
    await expect(read(Buffer.from('\x89PNG\r\n1,2\n', 'latin1'))).rejects.toThrow(/picture/)
  })
})
