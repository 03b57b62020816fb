// Winds that a table holds, but that are easily passed over.
import { describe, expect, it } from 'vitest'
import { asksFor, read } from './read.ts'

const table = (header, ...rows) => [
  `time,${header}`,
  ...rows.map((row, i) => `2026-06-13 14:${String(i).padStart(2, '0')},${row}`),
]
const calm = (cells) => Array(20).fill(cells)

describe('a gust under a heading that is a code', () => {
  const MEANS = [8, 12, 9, 20, 25, 14, 11, 6, 17, 10]
  const GUSTS = [13, 21, 14, 33, 48, 22, 19, 9, 27, 17]
  const HEAT = [31, 30, 33, 29, 30, 34, 28, 32, 31, 30]

  it('is told by its figures, and the flags that are suggested read it', async () => {
    const lines = table('wind mph,aa,bb,cc', ...MEANS.map((mean, i) => [mean, HEAT[i], GUSTS[i], 20 * mean]))
    const log = await read(lines)
    expect(log.unusedColumns).toEqual(['bb'])
    expect(log.warnings[0]).toContain('"bb" (up to 48.0 mph, line 6)')
    expect(log.notes.join()).toContain('"bb" may hold gusts')
    expect((await read(lines, { column: 'bb', holds: 'gust', unit: 'mph' })).gusts).toEqual(GUSTS)
  })

  // 40 kt is 46.0 mph, 20 m/s is 44.7 and 90 km/h is 55.9.
  it.each([
    ['Met Éireann', 'date,ind,wdsp,ind,hm,ind,hg,smd_wd', '03-feb-2026,0,11.5,0,24,0,40,3', 46, 'wdsp'],
    [
      'Météo-France',
      'NUM_POSTE;AAAAMMJJHH;FF;QFF;FXY;FXI;HXI',
      '123;2026020314;8.0;1;11.0;20.0;1342',
      44.7,
      'FF',
    ],
    ['MeteoSwiss', 'stn;time;fu3010z0;fu3010z1;fu3towz1', 'ABC;202602031410;30;60;90', 55.9, 'fu3010z0'],
  ])('is known for %s', async (format, header, row, mph, speed) => {
    const log = await read([header, row])
    expect(log).toMatchObject({ format, gusts: [mph], basis: 'peak', columns: { speed } })
    expect(log.times[0]).toMatch(/^2026-02-03/)
  })

  it('is offered first where its unit is a speed’s', async () => {
    await expect(read(table('aa %,bb,XYZ max 2 km/h', '1,2,3'))).rejects.toMatchObject({
      ...asksFor('column'),
      message: expect.stringContaining('number: "XYZ max 2 km/h", "time"'),
    })
  })
})

describe('the one high wind in a calm log', () => {
  it.each(['>50', '≥ 50', '50*', '50 E', '50s'])('is read when it is marked, as in %s', async (cell) => {
    expect((await read(table('gust mph', ...calm(10), cell))).gusts.at(-1)).toBe(50)
  })

  it.each([
    ['its cell cannot be read', '2026-06-13 14:30,22 G 50'],
    ['its time cannot be read', '2026-06-13 14:3?,50'],
    ['it has a cell too many', '2026-06-13 14:30,50,7'],
  ])('is warned of when %s', async (_, line) => {
    const { warnings } = await read([...table('gust mph', ...calm(10)), line])
    expect(warnings).toEqual([
      expect.stringMatching(/^Line 22 was skipped, yet may hold a wind of 50\.0 mph/),
    ])
  })

  it('is warned of when its heading reads like some other figure', async () => {
    const lines = (west) => table('Gust E (mph),Gust W (mph)', '20,10', `10,${west}`)
    expect((await read(lines(50))).warnings[0]).toContain('"Gust W (mph)" (up to 50.0 mph, line 3)')
    expect((await read(lines(20))).warnings).toEqual([])
  })

  it('is not made up from a skipped row that is lower, or is a missing mark', async () => {
    expect((await read(table('gust mph', ...calm(10), '<5', '(-999)'))).warnings).toEqual([])
  })
})

describe('a table with a row for each quantity', () => {
  const at = (seconds) => new Date(Date.UTC(2026, 5, 13, 14) + seconds * 1000).toISOString()
  const rows = (name, ...pairs) => pairs.map(([seconds, mph]) => `${name},${mph},${at(seconds)}`)
  const readLong = (lines, options = {}) =>
    read(['entity_id,state,time', ...lines], { unit: 'mph', ...options })
  const winds = (log) => log.rows.map(({ gustMph, speedMph }) => [gustMph, speedMph])
  const gusts = rows('roof_wind_gust', [0, 20], [60, 30], [120, 25], [1800, 22])
  const means = rows('roof_wind_speed', [0.01, 12], [60, 18])
  const byTime = (a, b) => a.slice(-24).localeCompare(b.slice(-24))

  it.each([
    ['gusts first', [...gusts, ...means]],
    ['means first', [...means, ...gusts]],
    ['in turns', [...gusts, ...means].sort(byTime)],
    ['newest first', [...gusts, ...means].sort(byTime).reverse()],
  ])('gives each gust the mean that stood at its time: %s', async (_, lines) => {
    const log = await readLong(lines)
    expect(winds(log)).toEqual([
      [20, 12],
      [30, 18],
      [25, 18],
      [22, undefined],
    ])
    expect(log).toMatchObject({ readings: 4, intervalMs: 60_000, warnings: [], unusedColumns: [] })
    expect(log.lines).toEqual({ total: 7, read: 6, skipped: 0, other: 0, headings: 1 })
  })

  it('takes the mean of the gust’s own station', async () => {
    const gate = [...rows('gate_wind_speed', [0, 3]), ...rows('gate_wind_gust', [0, 5])]
    expect(winds(await readLong([...gate, ...gusts, ...means], { column: 'roof_wind_gust' }))[0]).toEqual([
      20, 12,
    ])
  })

  it('warns of a mean that passes every gust while there are none', async () => {
    const log = await readLong([...gusts, ...rows('roof_wind_speed', [600, 47])])
    expect(log.warnings[0]).toContain('"roof_wind_speed" (up to 47.0 mph')
  })

  it('is found where its time comes after many words', async () => {
    const log = await read([
      'station,place,parameter_id,parameter_name,summary,unit,datetime_utc,value,quality,source',
      ...[10, 20].map((mps, i) => `7,Udden,21,Byvind,max,meter per sekund,${at(i * 3600)},${mps},G,arkiv`),
    ])
    expect(log.gusts).toEqual([22.4, 44.7])
  })
})

it.each([
  ['Böe (Knoten)', 'kt'],
  ['Racha (nudos)', 'kt'],
  ['Windstoot (km/u)', 'km/h'],
  ['Rafale (mètres par seconde)', 'm/s'],
  ['Порыв, м/с', 'm/s'],
  ['gust 風速m/s', 'm/s'],
])('the unit of "%s" is %s', async (heading, unit) => {
  expect((await read(table(`"${heading}"`, 10))).unit).toBe(unit)
})

it('a legend may be parted by semicolons', async () => {
  const legend = ['Parameternamn;Beskrivning;Enhet', 'Byvind;max;meter per sekund', '']
  expect((await read([...legend, 'Datum;Tid;Byvind', '2026-06-13;14:00;20'])).gusts).toEqual([44.7])
})

it('the flag of a direction is no direction', async () => {
  const log = await read(table('Dir of Max Gust Flag,Max Gust (mph)', '1,20'))
  expect(log.columns.direction).toBeUndefined()
})

describe('a log in an older encoding', () => {
  // The heading's bytes, as iconv writes them.
  it.each([
    ['Windows-1251', 'Порыв', 'cfeef0fbe2'],
    ['Shift JIS', '最大瞬間風速', '8dc591e58f758ad4959791ac'],
    ['EUC-KR', '최대순간풍속', 'c3d6b4ebbcf8b0a3c7b3bcd3'],
    ['GBK', '极大风速', 'bcabb4f3b7e7cbd9'],
    ['Windows-1252', 'Böe', '42f665'],
  ])('is read in %s', async (_, gust, hex) => {
    const parts = ['time,', Buffer.from(hex, 'hex'), ' (m/s)\n2026-06-13 14:00,20\n']
    const log = await read(Buffer.concat(parts.map((part) => Buffer.from(part))))
    expect(log).toMatchObject({ gusts: [44.7], columns: { gust: `${gust} (m/s)` } })
  })
})

it('a figure’s quality mark is no wind', async () => {
  const log = await read([
    '年月日時,風速(m/s),風速(m/s),風速(m/s)',
    ',,品質情報,風向',
    '2026/6/13 14:00:00,5,8,南',
  ])
  expect(log).toMatchObject({
    gusts: [11.2],
    warnings: [expect.stringContaining('only means')],
    times: ['2026-06-13T14:00:00'],
  })
})

describe('a row for each day', () => {
  it.each([
    'Date,Time of min temp,Time of max gust,Gust m/s',
    '일시,최대풍속시각,최대순간풍속시각,최대순간풍속(m/s)',
  ])('is timed by its gust: %s', async (header) => {
    const log = await read([header, '2026-06-13,05:10,16:40,20'])
    expect(log).toMatchObject({ gusts: [44.7], times: ['2026-06-13T16:40:00'] })
  })

  it('is dated by digits under a heading that is a code', async () => {
    const log = await read(['serial,YMD,gust mph', '20200101,20260613,20', '20200101,20260615,30'])
    expect(log.times).toEqual(['2026-06-13T00:00:00', '2026-06-15T00:00:00'])
  })
})

// 40 kt is 46.0 mph and 30 kt is 34.5; 20 m/s is 44.7 and 10 m/s is 22.4.
it.each([
  ['NOAA GHCN daily', 'DATE,AWND,WSF2,WSF5', '5,8,20', '5,10,', { unit: 'm/s' }, [44.7, 22.4]],
  ['NOAA GSOD', 'DATE,WDSP,MXSPD,GUST', '9,20,40', '9,30,999.9', {}, [46, 34.5]],
  ['rp5', 'Local time,Ff,ff10,ff3', '6,12,20', '10,,', {}, [44.7, 22.4]],
])(
  'the gusts of %s are read, and its highest mean where it has none',
  async (format, header, a, b, options, gusts) => {
    expect(await read([header, `2026-06-13,${a}`, `2026-06-14,${b}`], options)).toMatchObject({
      format,
      gusts,
    })
  },
)

describe('a row without its gust', () => {
  it('keeps its mean beside a column of words about the wind', async () => {
    const lines = table('wind_speed,wind_gust,wind_feel', '10,15,light', '40,,strong')
    expect((await read(lines, { unit: 'mph' })).gusts).toEqual([15, 40])
  })

  it('is warned of when an unused column has a wind there, though under the peak', async () => {
    const log = await read(table('gust mph,north speed mph,south speed mph', '60,30,30', ',48,20'))
    expect(log.warnings[0]).toContain('"north speed mph" (up to 48.0 mph, line 3)')
  })
})

it('a windy place is not averaged with a calm one, whatever its id is called', async () => {
  const rows = [0, 1, 2, 3, 4, 5].flatMap((s) => [
    `2026-06-13 14:00:0${s},a,4`,
    `2026-06-13 14:00:0${s},b,50`,
  ])
  expect(Math.max(...(await read(['time,pole_id,speed mph', ...rows])).gusts)).toBe(50)
})

it('a gust column that starts empty is not said to be passed over when it is read', async () => {
  const log = await read(table('Max Speed mph,Max Gust mph', '20,'))
  expect(log.notes).toEqual(['The highest of "Max Speed mph", "Max Gust mph" in each row is its gust.'])
})

it('an id that changes now and then is no sensor’s', async () => {
  const log = await read(table('sky_id,gust mph', ...[...'112211221122'].map((id) => `${id},10`)))
  expect(log.sensors).toHaveLength(1)
})

it('a speed that starts with a long fault is still watched', async () => {
  const late = '2026-06-13 15:00,10,50'
  const lines = ['time,gust,mast speed', ...Array(600).fill('2026-06-13 14:00,10,ERR'), late]
  expect((await read(lines, { unit: 'mph' })).gusts.at(-1)).toBe(50)
})

describe('a wind given as two components', () => {
  it.each([
    ['Ux (m/s),Uy (m/s),Uz (m/s)', {}],
    ['Ux (m/s),Uy (m/s),Uz (m/s)', { column: 'Uy' }],
    ['wind_x (m/s),wind_y (m/s),wind_z (m/s)', {}],
    ['Wind speed E-W (m/s),Wind speed N-S (m/s),t', {}],
    ['zonal wind speed (m/s),meridional wind (m/s),t', {}],
    ['Wind speed east (m/s),Wind speed north (m/s),t', {}],
    ['u10,v10,t2m', { unit: 'm/s' }],
    ['eastward_wind m/s,northward_wind m/s,t', {}],
  ])('is the two together, under %s with %j', async (header, options) => {
    // 20 m/s is 44.7 mph and 5 m/s is 11.2.
    const log = await read(table(header, '-12,16,1', '3,-4,1', '-999,16,1', '3,,1'), options)
    expect(log).toMatchObject({ gusts: [44.7, 11.2], skips: { 'no wind value': 2 } })
    expect(log.notes.join()).toContain('together')
  })

  it('is found over a row of units, with spaces after the commas', async () => {
    const lines = ['"TIMESTAMP", "Ux", "Uy"', '"TS", "m/s", "m/s"', '"2026-06-13 14:00:00", -12, 16']
    expect((await read(lines)).gusts).toEqual([44.7])
  })

  it('gives way to a speed beside them', async () => {
    expect((await read(table('u mph,v mph,speed mph', '-3,4,6'))).gusts).toEqual([6])
  })

  it('may be in two units', async () => {
    expect((await read(table('u (m/s),v (km/h)', '12,-57.6'))).gusts).toEqual([44.7])
  })

  it('draws a warning where it is unused and higher, though below zero', async () => {
    const { warnings } = await read(table('u mph,v mph,speed mph', '-30,-40,2'))
    expect(warnings[0]).toContain('"v mph" (up to 40.0 mph')
  })

  it('is not two sensors that stand east and north', async () => {
    await expect(read(table('wind east mph,wind north mph', '3,4'))).rejects.toMatchObject(asksFor('column'))
  })

  it('is not humidity and volts', async () => {
    await expect(read(table('U,V,ff', '80,12.1,7'))).rejects.toMatchObject(asksFor('column'))
  })
})

it('a long mean that is written down every second is no gust', async () => {
  const rows = [0, 1, 2, 3].map((second) => `2026-06-13 14:00:0${second},20`)
  const log = await read(['time,10 min avg wind mph', ...rows])
  expect(log.basis).toBe('mean')
  expect(log.warnings.join()).toMatch(/only means.*each over 10 min.*30% low/)
})

it('a gust stands in for its own minute of a 10-minute mean that is missing', async () => {
  const { rows } = await read(table('10 min avg wind mph,gust mph', '10,20', ',30', ',32', '11,20'))
  expect(rows.map(({ speedMph }) => speedMph)).toEqual([10, 12, 14, 11])
})

it.each([
  ['Wind Speed ten minute average (m/s)', 600],
  ['10分間平均風速(m/s)', 600],
  ['10분 평균풍속(m/s)', 600],
  ['Средняя скорость ветра за 10 мин (м/с)', 600],
  ["vento medio 10' (m/s)", 600],
  ['wind_avg_2m (m/s)', 120],
  ['wind_speed_avg_30s (m/s)', 30],
  ['wind_speed_10m (m/s)', NaN],
  ["wind speed at 33' (mph)", NaN],
])('knows the seconds that %s is the mean of', async (heading, seconds) => {
  expect((await read(table(heading, '5'))).speedOverMs / 1000).toBe(seconds)
})

it("takes a slow logger's own mean for the mean, and its speed of the instant only towards the gust", async () => {
  const lines = table('wind mph,gust mph,wind 10 min avg mph', '8,16,11', '14,9,12', '13,,10')
  const { gusts, rows, notes } = await read(lines)
  expect([gusts, rows.map(({ speedMph }) => speedMph)]).toEqual([
    [16, 14, 13],
    [11, 12, 13],
  ])
  expect(notes.join()).toContain('goes by "wind 10 min avg mph"')
})

it("warns where the logger's own mean is higher than any gust", async () => {
  const log = await read(table('wind mph,gust mph,wind 10 min avg mph', '8,16,11', '2,3,40', '2,3,41'))
  expect(log.warnings.join()).toContain('"wind 10 min avg mph" (up to 41.0 mph, line 4)')
})

it('a running mean that stays missing while the wind rises is not under the truth', async () => {
  // From calm, a wind of 30 mph with gusts of 36 adds 3 mph a minute to the 10-minute mean.
  const { rows } = await read(table('10 min avg wind mph,gust mph', '0,0', ...Array(10).fill(',36')))
  rows.forEach(({ speedMph }, minute) => expect(speedMph).toBeGreaterThanOrEqual(3 * minute))
})

it('takes the names of columns from a numbered list above them', async () => {
  const legend = ['# Col. 1 : Date Time', '# Col. 2 : Air temperature (°C)', '# Col. 3 : Wind speed (m/s)']
  const log = await read([...legend, '#   01   02   03', '2026-06-13T14:00:00Z  31.0  20.0'])
  expect(log.gusts).toEqual([44.7])
})

it('warns of a running mean that does not say its time', async () => {
  const warningsFor = async (heading) => (await read(table(`${heading},gust mph`, '5,9'))).warnings
  expect(await warningsFor('wind rolling mean mph')).toEqual([expect.stringContaining('averaged again')])
  expect(await warningsFor('wind rolling mean 2 min mph')).toEqual([])
})

it('reads a colon between a date and a time that are run together', async () => {
  expect((await read(['date,gust mph', '20260613:1210,9'])).times).toEqual(['2026-06-13T12:10:00'])
})
