// One entry of each service's list, in force on the evening of 13 June 2026.

export function european({ level = 3, type = 1, alert = {}, info = {} } = {}) {
  const english = {
    language: 'en',
    area: [{ areaDesc: 'Hill', geocode: [{ valueName: 'EMMA_ID', value: 'DE001' }] }],
    parameter: [
      { valueName: 'awareness_level', value: `${level}; colour; Severity` },
      { valueName: 'awareness_type', value: `${type}; Type` },
    ],
    description: 'Gusts of 25.5 m/s.',
    instruction: 'Tie things down.',
    senderName: 'Weather Office',
    onset: '2026-06-13T18:00Z',
    expires: '2026-06-13T23:00Z',
    ...info,
  }
  const infos = [{ ...english, language: 'de', instruction: 'Alles festbinden.' }, english]
  return { alert: { identifier: 'a', status: 'Actual', sent: '2026-06-13T18:00Z', info: infos, ...alert } }
}

export function canadian(changes = {}) {
  const properties = {
    alert_name_en: 'severe thunderstorm warning',
    alert_type: 'warning',
    alert_text_en: 'A storm is moving east at 120 km/h. Hazard: 110 km/h wind gusts.',
    status_en: 'issued',
    event_end_datetime: '2026-06-13T23:00Z',
    ...changes,
  }
  return { properties }
}

/** A Special Weather Statement, for a storm to the west of Dallas. */
export function tracked(motion = '270DEG...30KT...32.78,-97.30') {
  const parameters = {
    maxWindGust: ['50 MPH'],
    eventMotionDescription: [`2026-06-13T19:00:00-00:00...storm...${motion}`],
  }
  return {
    properties: { id: 'storm', event: 'Special Weather Statement', expires: '2026-06-13T20:00Z', parameters },
  }
}
