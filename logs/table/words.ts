// The words of headings, as `wordsOf` gives them: lower case, without accents. Each entry is a pattern.
// Languages: English, German, Dutch, French, Spanish, Portuguese, Italian, the Nordic ones, Polish, Czech, Russian,
// and a few of Japanese, Korean and Chinese.

const anyOf = (...lists: string[]): string => lists.join(' ').replaceAll(' ', '|').replaceAll('_', ' ')
/** `parts` may stand inside a longer word, and `words` only alone. */
const within = (parts: string[], words: string): RegExp =>
  new RegExp(`${anyOf(...parts)}|(?<![^ ])(${anyOf(words)})(?![^ ])`)
const exactly = (...lists: string[]): RegExp => new RegExp(`^(${anyOf(...lists)})$`)

export const GUST = within(
  [
    'gust windboe spitzenboe boenspitze windstoot windstoten rukwind rafale racha rafaga raffic rajada',
    'puusk byvind vindby vindkast vindstød poryw naraz порыв 瞬間風速 순간풍속 阵风 极大风速',
  ],
  'gst wgst wpgt boe boen boeen bo raf',
)
export const SPEED = within(
  [
    'speed wind veloci vitesse geschwindigkeit snelheid',
    'tuul vindhast vindstyrke middelvind medelvind wiatr rychlost ветр скорость 風速 풍속 风速',
  ],
  'w?spd wdsp mxspd ws wv vel vent viento vento velmedia vind vitr vetru ветер anemometer',
)
export const DIRECTION = within(
  [
    'dir\\b direc[tc]i direz direca richt bearing heading suunta riktning retning kierunek направлен 風向 풍향 风向',
  ],
  'wd drct smer',
)
export const HIGHEST = within(
  ['max$ spitze'],
  'max maxim\\w+ maks\\w* massim[ao] peak pk hi high highest hoogste hochste hogsta макс\\S*',
)
export const LOWEST = within(['minim[aou]'], 'low lo lowest laagste')
export const TIME = within(
  [
    'time date datum zeit heure fecha hora elapsed epoch unix millis tijd aika tidspunkt yyyymmdd врем дата',
    '年月日 日時 時分 時刻 일시 시각 时间 日期',
  ],
  'data dato dag tid czas cas ora orario klo pvm changed updated aaaammjj\\w* jjjjmmtt\\w* hhmm hrmn',
)

export const DATE_PARTS = {
  year: exactly('yy yyyy year yr jahr jaar annee an ano anno vuosi ar rok год'),
  month: exactly('mm mo mon month monat maand mois mes mese kk kuukausi manad maned miesiac mesic месяц'),
  day: exactly('dd dy day tag dag jour dia giorno pv paiva dzien den день'),
  dayOfYear: exactly('doy yday jday julian(_day|_date)? day_of_(the_)?year'),
  hour: exactly('hh hh_24 hr hour stunde uur heure hora ora tunti timme godzina hodina час hhmm hrmn'),
  minute: exactly('mm mn mi min minute minuut minuto minuutti minut minuta'),
  second: exactly('ss sec second sekunde seconde segundo secondo'),
}

export const SENSOR = new RegExp(
  `^(observation |weather |codigo |id )?(${anyOf(
    'sensor stations? stn device anemometer estacion estacao stazione stasjon stacja havaintoasema num_poste',
  )})( id| name| code| number)?$`,
)
/** The two columns of a table with a row for each quantity. */
export const QUANTITY = exactly(
  'entity_id field (parameter|variable|element|metric|quantity)(_id|_name)? parametre parametro',
  'measurement topic sensor name type',
)
export const VALUE = exactly('value state reading wert waarde valeur valor valore arvo varde verdi')
