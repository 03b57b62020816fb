// How likely it is that the advice comes true.
import type { Limit } from '../limit.ts'
import { oddsOfPassing, WORTH_A_MESSAGE } from '../outlook.ts'
import { planSteps } from '../plan.ts'
import type { Monitored } from './state.ts'
import { gustNow } from './wind.ts'

interface Odds {
  limit: Limit
  limitMph: number
  share: number
}

/** The odds of the next limit, while the site's own wind advises of it or of a higher one. They last through a gap. */
export function heldOdds({ config, state }: Monitored): Odds | null {
  const { advice, advisedRank, order } = state
  if (advice?.source !== 'site' || advisedRank === null) return null
  const next = planSteps(config.structure.plan).find(({ rank, gust }) => gust && rank > (order?.rank ?? 0))
  const share = next && oddsOfPassing(next.fromMph, advice.gustMph)
  return next?.gust && share ? { limit: next.gust, limitMph: next.fromMph, share } : null
}

/** The odds that people may be told. Long odds from before a gap would reassure, though the wind may since have risen. */
export function outlookOdds(monitored: Monitored): Odds | null {
  const odds = heldOdds(monitored)
  return odds && gustNow(monitored) ? odds : null
}

/** Whether there is advice that should go to a phone. A forecast has no measured odds. */
export function isWorthAMessage(monitored: Monitored): boolean {
  const { advice, advisedRank } = monitored.state
  if (!advice || advisedRank === null) return false
  return advice.source === 'site' ? (heldOdds(monitored)?.share ?? 0) >= WORTH_A_MESSAGE : !advice.basis?.told
}
