// What a site chooses among. The site file's schema and the settings page both read it.

export const THUNDER_MPH = 45

/** As MeteoAlarm spells them in its addresses. */
// prettier-ignore
export const METEOALARM_COUNTRIES = [
  'andorra', 'austria', 'belgium', 'bosnia-herzegovina', 'bulgaria', 'croatia', 'cyprus', 'czechia', 'denmark',
  'estonia', 'finland', 'france', 'germany', 'greece', 'hungary', 'iceland', 'ireland', 'israel', 'italy', 'latvia',
  'lithuania', 'luxembourg', 'malta', 'moldova', 'montenegro', 'netherlands', 'norway', 'poland', 'portugal',
  'republic-of-north-macedonia', 'romania', 'serbia', 'slovakia', 'slovenia', 'spain', 'sweden', 'switzerland',
  'ukraine', 'united-kingdom',
] as const
