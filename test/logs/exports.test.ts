// Each fixture is in a maker's layout and holds gusts of 10 and then 20 in its own unit, at 14:00 and 14:10 on 13 June 2026.
import { describe, expect, it } from 'vitest'
import { asksFor, read } from './read.ts'

const MPH = [10, 20]
const MPS = [22.4, 44.7]
const KT = [11.5, 23]
const KMH = [6.2, 12.4]

const DAVIS_TABS = [
  '\t\tTemp\tHi\tLow\tWind\tWind\tWind\tHi\tHi\tWind\tHi\tWind\tArc.',
  'Date\tTime\tOut\tTemp\tTemp\tSpeed\tDir\tRun\tSpeed\tDir\tChill\tUV\tSamp\tInt.',
  '6/13/26\t2:00 PM\t71.2\t71.9\t70.0\t4.0\tSW\t0.67\t10.0\tW\t71.2\t3\t230\t10',
  '6/13/26\t2:10 PM\t71.2\t71.9\t70.0\t8.0\tSW\t1.33\t20.0\tW\t71.2\t3\t230\t10',
  '6/13/26\t2:20 PM\t---\t---\t---\t---\t---\t---\t---\t---\t---\t---\t0\t10',
]

const EXPORTS = {
  'Davis WeatherLink, tabs': {
    lines: DAVIS_TABS,
    gusts: MPH,
    options: { unit: 'mph' },
    format: 'Davis WeatherLink',
  },
  'Davis WeatherLink, web': {
    lines: [
      '"Main field"',
      '"6/13/26 12:00 AM : 1 Day"',
      '"","Main field","Main field","Main field","Main field","Main field","Main field"',
      '"","Barometer","Wind sensor","Wind sensor","Wind sensor","Wind sensor","Wind sensor"',
      '"","","Vantage Vue","Vantage Vue","Vantage Vue","Vantage Vue","Vantage Vue"',
      '"Date & Time","Barometer - hPa","Avg Wind Speed - km/h","Prevailing Wind Direction","Wind Run - km","High Wind Speed - km/h","High Wind Direction"',
      '"6/13/26 2:00 PM","1,013.2","5","SW","88","10","W"',
      '"6/13/26 2:10 PM","1,013.2","8","SW","88","20","W"',
      '"6/13/26 2:20 PM","1,013.2","--","--","--","--","--"',
    ],
    gusts: KMH,
    format: 'Davis WeatherLink',
  },
  'Kestrel LiNK': {
    lines: [
      '"Device Name","WEATHER - 2400001"',
      '"Device Model","5500L"',
      '"Serial Number","2400001"',
      '"FORMATTED DATE_TIME","Temperature","Crosswind","Headwind","Wind Speed","Wind Chill","Compass True Direction","Data Type","Start time","Duration (H:M:S)"',
      '"yyyy-MM-dd hh:mm:ss a","°F","kt","kt","kt","°F","Deg"',
      '"2026-06-13 02:00:00 PM","70.1","33","34","10","70.1","200","point"',
      '"2026-06-13 02:10:00 PM","70.1","***","***","20","70.1","***","point"',
    ],
    gusts: KT,
    format: 'Kestrel',
  },
  HOBO: {
    lines: [
      '"Plot Title: Wind at the north gate"',
      '"#","Date Time, GMT-05:00","Wind Speed, m/s (LGR S/N: 101, SEN S/N: 202)","Gust Speed, m/s (LGR S/N: 101, SEN S/N: 202)","Wind Direction, ø (LGR S/N: 101, SEN S/N: 303)","Stopped (LGR S/N: 101)"',
      '1,06/13/26 09:00:00 AM,4.03,10.00,181.1,',
      '2,06/13/26 09:10:00 AM,5.04,20.00,183.9,',
      '3,06/13/26 09:12:41 AM,,,,Logged',
    ],
    gusts: MPS,
    format: 'HOBO',
  },
  'Ambient, newest first': {
    lines: [
      '"Date","Simple Date","Wind Speed (mph)","Wind Gust (mph)","Max Daily Gust (mph)","Wind Direction (°)","Avg Wind Speed (10 mins) (mph)"',
      '"2026-06-13T09:10:00-05:00","2026-06-13 09:10",8,20,44,200,7',
      '"2026-06-13T09:00:00-05:00","2026-06-13 09:00",4,10,44,200,17',
    ],
    gusts: MPH,
    format: 'Ambient Weather',
  },
  'TOA5, quoted': {
    lines: [
      '"TOA5","Mast","CR300","1001","CR300.Std.10","CPU:wind.CR300","2002","Table10"',
      '"TIMESTAMP","RECORD","WS_ms_Avg","WS_ms_Max","WS_ms_TMx","WS_ms_Min","WS_ms_Std","WindDir"',
      '"TS","RN","meters/second","meters/second","","meters/second","meters/second","degrees"',
      '"","","Avg","Max","TMx","Min","Std","Smp"',
      '"2026-06-13 14:00:00",0,4,10,"2026-06-13 13:54:10",1,2,200',
      '"2026-06-13 14:10:00",1,8,20,"2026-06-13 14:03:20",1,2,200',
      '"2026-06-13 14:20:00",2,"NAN","NAN","2026-06-13 14:13:20",-7999,"NAN",200',
    ],
    gusts: MPS,
    format: 'Campbell TOA5',
  },
  'NDBC, historical': {
    lines: [
      '#YY  MM DD hh mm WDIR WSPD GST  WVHT   PRES',
      '#yr  mo dy hr mn degT m/s  m/s     m    hPa',
      '2026 06 13 14 00 200  4.0 10.0 99.00 1013.0',
      '2026 06 13 14 10 999  8.0 20.0 99.00 9999.0',
      '2026 06 13 14 20 999 99.0 99.0 99.00 9999.0',
    ],
    gusts: MPS,
    format: 'NDBC',
  },
  'NDBC, with no row of units': {
    lines: [
      'YYYY MM DD hh mm  WD  WSPD GST  WVHT',
      '2026 06 13 14 00 200  4.0 10.0 99.00',
      '2026 06 13 14 10 200  8.0 20.0 99.00',
    ],
    gusts: MPS,
    format: 'NDBC',
  },
  'DWD, means': {
    lines: [
      'STATIONS_ID;MESS_DATUM;  QN;FF_10;DD_10;eor',
      '         44;202606131400;    3;  10.0; 200;eor',
      '         44;202606131410;    3;  20.0; 200;eor',
      '         44;202606131420;    3;-999;-999;eor',
    ],
    gusts: MPS,
    format: 'DWD',
  },
  'Weather Underground, with units in the cells': {
    lines: [
      'Date\tTime\tTemperature\tWind\tSpeed\tGust\tPrecip. Accum.',
      '2026/06/13\t2:00 PM\t70.1 °F\tSW\t4.0 mph\t10.0 mph\t0.00 in',
      '2026/06/13\t2:10 PM\t70.1 °F\tWest\t8.0 mph\t20.0 mph\t0.00 in',
    ],
    gusts: MPH,
    format: 'Weather Underground',
  },
  'Weather Underground, with HTML breaks': {
    lines: [
      '',
      'Time,WindSpeedKMH,WindSpeedGustKMH,DateUTC<br>',
      '2026-06-13 16:00:00,4,10,2026-06-13 14:00:00,',
      '<br>',
      '2026-06-13 16:10:00,8,20,2026-06-13 14:10:00,',
      '<br>',
    ],
    gusts: KMH,
    format: 'Weather Underground',
  },
  'Iowa Environmental Mesonet': {
    lines: [
      '#DEBUG: Format Typ    -> comma',
      'station,valid,tmpf,drct,sknt,gust,peak_wind_gust,peak_wind_time,metar',
      'DSM,2026-06-13 14:00,70.0,200.00,10.00,M,M,M,KDSM 131400Z 20010KT 10SM CLR',
      'DSM,2026-06-13 14:10,70.0,200.00,12.00,20.00,26.00,2026-06-13 14:02,KDSM 131410Z 20012G20KT 10SM CLR',
    ],
    // The peak of 26 kt since the last report tops the report's own gust.
    gusts: [11.5, 29.9],
    format: 'Iowa Environmental Mesonet',
  },
  'Open-Meteo': {
    lines: [
      'latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation',
      '41.6,-93.6,290.0,0,GMT,GMT',
      '',
      'time,wind_speed_10m (km/h),wind_gusts_10m (km/h)',
      '2026-06-13T14:00,4,10',
      '2026-06-13T14:10,8,20',
    ],
    gusts: KMH,
  },
  'a German spreadsheet': {
    lines: [
      'Messung Bühne;;;',
      'Datum;Uhrzeit;Windgeschwindigkeit [m/s];Windböe [m/s]',
      '13.06.2026;14:00;4,5;10,0',
      '13.06.2026;14:10;8,5;20,0',
    ],
    gusts: MPS,
  },
  'columns parted by spaces': {
    lines: ['time gust (kt)', '2026-06-13 14:00:00 10', '2026-06-13 14:10:00 20'],
    gusts: KT,
  },
  'a column of units': {
    lines: ['time,wind,unit', '2026-06-13 14:00,10,kt', '2026-06-13 14:10,20,m/s'],
    gusts: [11.5, 44.7],
  },
  'a unit above the table': {
    lines: ['# Units: knots', 'time,gust', '2026-06-13 14:00,10', '2026-06-13 14:10,20'],
    gusts: KT,
  },
  'METAR, with the date on its own line': {
    lines: [
      '2026/06/13 14:00',
      'EGLL 131400Z AUTO 20010KT 9999 TEMPO 20030G55KT',
      '',
      '2026/06/13 14:10',
      'EGLL 131410Z VRB12G20KT 9999',
    ],
    gusts: KT,
    format: 'METAR',
  },
  'METAR, in metres a second': {
    lines: [
      '202606131410 METAR UUEE 131410Z 20012G20MPS CAVOK=',
      '202606131400 METAR UUEE 131400Z 20010MPS CAVOK=',
    ],
    gusts: MPS,
    format: 'METAR',
  },
  ASOS: {
    lines: [
      '14933KDSM DSM2026061308001400   0.096 D                 0.100 D     163     4   173   10    13L60+',
      '14933KDSM DSM2026061308051405   0.096 D                 0.100 D       M     M     M    M',
      '14933KDSM DSM2026061308061406   0.096 D     163     4   173   10                 31   99    13L60+',
      '14933KDSM DSM2026061308101410   0.096 D                 0.100 D     163     8   173   20    13L60+',
    ],
    gusts: KT,
    format: 'ASOS one-minute',
  },
}

describe('exports', () => {
  it.each(Object.entries(EXPORTS))(
    'reads %s',
    async (_, { lines, gusts, options, format = 'delimited text' }) => {
      const log = await read(lines, options)
      expect(log).toMatchObject({ gusts, format, times: ['2026-06-13T14:00:00', '2026-06-13T14:10:00'] })
      expect(log.skips).not.toHaveProperty('unreadable time')
    },
  )

  it('asks for the unit of a WeatherLink text file, which has none', async () => {
    await expect(read(DAVIS_TABS)).rejects.toMatchObject(asksFor('unit'))
  })

  it('reads the ten-digit hours of DWD as a date, not as Unix time', async () => {
    const log = await read([
      'STATIONS_ID;MESS_DATUM;QN_8;FX_911;eor',
      '44;2026061314;3;10.0;eor',
      '44;2026061315;3;20.0;eor',
    ])
    expect(log).toMatchObject({ gusts: MPS, times: ['2026-06-13T14:00:00', '2026-06-13T15:00:00'] })
  })

  it('carries METAR reports into the next month', async () => {
    const log = await read(['2026-06-30 18:53 KDSM 302353Z 20010KT', '2026-06-30 19:53 KDSM 010053Z 20020KT'])
    expect(log.times).toEqual(['2026-06-30T23:53:00', '2026-07-01T00:53:00'])
  })
})

describe("the product's own export", () => {
  const LINES = [
    'time,sensor,gust_mph,speed_mph,direction_deg,late,gust_factor',
    '2026-06-13T14:00:00.000Z,tower,10,30,200,0,1',
    '2026-06-13T14:00:00.100Z,gate,20,,,0,1.5',
    '2026-06-13T14:00:00.500Z,tower,12,30,200,0,1',
    '2026-06-13T14:00:00.250Z,tower,41,30,200,1,1',
  ]

  it('keeps each gust as it is, times its factor, with late rows in their place', async () => {
    const log = await read(LINES)
    expect(log.gusts).toEqual([10, 30, 41, 12])
    expect(log.rows.map(({ sensorId }) => sensorId)).toEqual(['tower', 'gate', 'tower', 'tower'])
    expect(log.warnings).toEqual([])
  })

  it('scales the gusts of a low sensor as the monitor did, and says so', async () => {
    const log = await read(LINES.map((line, i) => `${line},${['height_scale', 1.25, 2][i] ?? 1}`))
    expect(log.gusts).toEqual([12.5, 60, 41, 12])
    expect(log.notes.join()).toContain('multiplied by "height_scale"')
  })

  it('gives one sensor on request, and lists them for a wrong name', async () => {
    expect((await read(LINES, { sensor: 'gate' })).gusts).toEqual([30])
    await expect(read(LINES, { sensor: 'roof' })).rejects.toThrow(/tower, gate/)
  })
})
