// The little that particular makers' tables do not say for themselves. Everything else is read from the headings.
import type { SpeedUnit } from '../../core/units.ts'
import type { Role } from './names.ts'

export interface Dialect {
  name: string
  /** Matches the lines above the data. */
  mark: RegExp
  /** Headings that mean nothing to an outsider. A null role keeps a column from being taken for the wind. */
  columns?: [heading: RegExp, role: Role | null, unit?: SpeedUnit][]
  utc?: boolean
  /** Speeds are samples of an instant, not means. */
  spot?: boolean
  finalGust?: boolean
}

const DIALECTS: Dialect[] = [
  { name: 'hwap export', mark: /^\W*time\W+sensor\W+gust_(mph|kmh|mps|kt)\W+speed_\1/im, finalGust: true },
  { name: 'Campbell TOA5', mark: /^"?TOA5/m },
  { name: 'Davis WeatherLink', mark: /\bHi\s+Hi\b|High Wind Speed - /i },
  { name: 'Kestrel', mark: /FORMATTED ?DATE[_-]TIME|Kestrel/i, spot: true },
  { name: 'HOBO', mark: /Plot Title|LGR S\/N/i },
  { name: 'Ambient Weather', mark: /Max Daily Gust|maxdailygust/i },
  { name: 'Weather Underground', mark: /WindSpeedGust(MPH|KMH)|Precip\. Accum/i },
  {
    name: 'NDBC',
    mark: /YY\W+MM\W+DD\W+hh\b.*WSPD/i,
    utc: true,
    columns: [
      [/^GST\b/i, 'gust', 'm/s'],
      [/^WSPD\b/i, 'speed', 'm/s'],
      [/^GTIME\b/i, null],
    ],
  },
  {
    name: 'DWD',
    mark: /MESS.DATUM/i,
    utc: true,
    columns: [
      [/^FX([_ ](10|911))?$/i, 'gust', 'm/s'],
      [/^(FF([_ ]10)?|F|FM)$/i, 'speed', 'm/s'],
      [/^(D[DX]([_ ]10)?|D)$/i, 'direction'],
    ],
  },
  {
    name: 'Iowa Environmental Mesonet',
    mark: /\bstation\b.*\bvalid\b.*(sknt|sped|gust)/i,
    columns: [
      [/^(gust(_sknt)?|peak_wind_gust)$/i, 'gust', 'kt'],
      [/^sknt$/i, 'speed', 'kt'],
      [/^sped$/i, 'speed', 'mph'],
      [/^(peak_wind_(drct|time)|gust_drct)/i, null],
    ],
  },
  {
    name: 'NOAA GHCN daily',
    mark: /\bDATE\b.*\bWSF[125GI]\b/,
    columns: [
      [/^WSF[5GI]$/, 'gust'],
      [/^WSF[12]$/, 'speed'],
      [/^WDF[5GI]$/, 'direction'],
    ],
  },
  {
    name: 'NOAA GSOD',
    mark: /\bWDSP\b.*\bMXSPD\b.*\bGUST\b/,
    columns: [
      [/^GUST$/, 'gust', 'kt'],
      [/^MXSPD$/, 'speed', 'kt'],
      [/^WDSP$/, null, 'kt'],
      [/_ATTRIBUTES$/, null],
    ],
  },
  {
    name: 'rp5',
    mark: /\bFf\W+ff10\b/,
    columns: [
      [/^ff(10|3)$/, 'gust', 'm/s'],
      [/^Ff$/, 'speed', 'm/s'],
    ],
  },
  {
    name: 'Met Éireann',
    mark: /^date,ind,.*\bwdsp\b/m,
    utc: true,
    columns: [
      [/^hg$/, 'gust', 'kt'],
      [/^wdsp$/, 'speed', 'kt'],
      [/^hm$/, null, 'kt'],
      [/^smd_/, null],
    ],
  },
  {
    name: 'Météo-France',
    mark: /NUM_POSTE.*AAAAMMJJ/,
    columns: [
      [/^FXI(3S)?$/, 'gust', 'm/s'],
      [/^FFM?$/, 'speed', 'm/s'],
      [/^(FXY|FXI2|FF2M?)$/, null, 'm/s'],
      [/^DD$/, 'direction'],
      [/^Q?DIR/, null],
    ],
  },
  {
    name: 'MeteoSwiss',
    mark: /\bf(u3|kl)010[zhd][013]\b/,
    utc: true,
    columns: [
      [/^fu3(010|tow)[zhd][13]$/, 'gust', 'km/h'],
      [/^fkl010[zhd][13]$/, 'gust', 'm/s'],
      [/^fu3010[zhd]0$/, 'speed', 'km/h'],
      [/^fu3towz0$/, null, 'km/h'],
      [/^fkl010[zhd]0$/, 'speed', 'm/s'],
      [/^dkl010[zhd]0$/, 'direction'],
    ],
  },
]

export function dialectOf(aboveData: string): Dialect {
  return DIALECTS.find(({ mark }) => mark.test(aboveData)) ?? { name: 'delimited text', mark: /^/ }
}
