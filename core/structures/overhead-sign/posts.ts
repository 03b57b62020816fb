/** 0.66 of the pipe's 35 ksi yield stress. It stands in for the chart's limits, which hwap does not have. */
export const ESTIMATE_KSI = 23.1

/** The chart's pipe posts, lightest first, with the weights that it prints. */
export const POSTS = [
  { type: 'II', diameterIn: 14, wallIn: 1 / 2, lbPerFt: 72 },
  { type: 'III', diameterIn: 16, wallIn: 1 / 2, lbPerFt: 82.7 },
  { type: 'IV', diameterIn: 18, wallIn: 1 / 2, lbPerFt: 93.3 },
  { type: 'V', diameterIn: 20, wallIn: 1 / 2, lbPerFt: 104 },
  { type: 'VI', diameterIn: 24, wallIn: 1 / 2, lbPerFt: 125.4 },
  { type: 'VII', diameterIn: 24, wallIn: 3 / 4, lbPerFt: 186 },
  { type: 'VIII', diameterIn: 24, wallIn: 31 / 32, lbPerFt: 237.9 },
  { type: 'IX', diameterIn: 24, wallIn: 1, lbPerFt: 237.9 },
]

type RatedPost = (typeof POSTS)[number] & { modulusIn3: number; limitLbFt: number }

/** With the user's chart, only the types that it lists: a chart's limit and an estimate are never mixed. */
export function ratedPosts(chartLimitsLbFt: Partial<Record<string, number>> | null): RatedPost[] {
  return POSTS.flatMap((post) => {
    const { diameterIn, wallIn, type } = post
    const modulusIn3 = (Math.PI * (diameterIn ** 4 - (diameterIn - 2 * wallIn) ** 4)) / (32 * diameterIn)
    const limitLbFt = chartLimitsLbFt ? chartLimitsLbFt[type] : (modulusIn3 * ESTIMATE_KSI * 1000) / 12
    return limitLbFt === undefined ? [] : [{ ...post, modulusIn3, limitLbFt }]
  })
}
