import { html, type TemplateResult } from 'lit'
import { ratingText } from '../../core/orders.ts'
import type { SensorView } from '../../core/view.ts'
import { icon } from '../icons.ts'
import type { Watched } from './watched.ts'

const POINTS = 'N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW'.split(' ')

export const BLANK = '– –'

export function direction(deg: number): TemplateResult {
  return html`<span style="display: inline-block; rotate: ${deg}deg">${icon('arrow')}</span> From
    ${POINTS[Math.round(deg / 22.5) % 16]}, ${Math.round(deg) % 360}°`
}

export function healthText({ verdict, fault }: SensorView): string {
  if (fault === 'waiting') return 'no reading yet'
  return { good: 'working', doubtful: 'not believed', lost: 'silent' }[verdict]
}

export function outlookText({ state: { outlookOdds }, structure, units }: Watched): string | null {
  if (!outlookOdds) return null
  const limit = ratingText(structure.plan, outlookOdds.limitMph, units)
  return `Chance of passing ${limit} within 15 min: about 1 in ${Math.round(1 / outlookOdds.share)}`
}
