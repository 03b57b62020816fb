import { DISPLAY_LENGTHS, DISPLAY_SPEEDS, type DisplayUnits } from '../../core/display.ts'

export const THEMES = ['auto', 'day', 'night'] as const

/** This browser's own choices. A unit not chosen is the site's. */
export interface Preferences extends Partial<DisplayUnits> {
  theme?: (typeof THEMES)[number]
}

const KEY = 'hwap.preferences.v1'

export function loadPreferences(): Preferences {
  try {
    const { theme, speed, length } = JSON.parse(localStorage.getItem(KEY) ?? '{}')
    return {
      theme: THEMES.find((each) => each === theme),
      speed: DISPLAY_SPEEDS.find((each) => each === speed),
      length: DISPLAY_LENGTHS.find((each) => each === length),
    }
  } catch {
    return {}
  }
}

export function savePreferences(preferences: Preferences): void {
  try {
    localStorage.setItem(KEY, JSON.stringify(preferences))
  } catch {
    // With storage blocked, the choice lasts until the page is reloaded.
  }
}
