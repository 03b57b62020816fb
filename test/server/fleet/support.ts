const ORDERS = {
  normal: 'NO ACTION',
  standby: 'CREW TO STANDBY',
  lower: 'LOWER SCREEN TO 25 FT',
  evacuate: 'EVACUATE',
  'keep-clear': 'KEEP CLEAR',
}

export function structureAt(stage, more = {}) {
  const wind = { live: true, gustMph: 12, peakGustMph: 14, expectedGustMph: 16 }
  const screen = { requiredHeightFt: 30, confirmedHeightFt: null, factorOfSafety: 6.5 }
  return {
    id: 'screen',
    name: 'Main screen',
    ...wind,
    stage,
    order: ORDERS[stage] ?? null,
    ...screen,
    ...more,
  }
}

/** What a site publishes on its state topic. */
export function summaryAt(timeMs: number, stage, more = {}) {
  const site = {
    name: 'Main stage',
    timeZone: 'UTC',
    units: { speed: 'mph', length: 'ft' },
    responsible: null,
  }
  return JSON.stringify({
    version: 1,
    ...site,
    timeMs,
    recording: true,
    structures: [structureAt(stage)],
    alerts: [],
    ...more,
  })
}
