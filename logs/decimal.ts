const [POINT, ZERO] = [0x2e, 0x30]
/** So many digits are exact in a double. */
const MOST_DIGITS = 15

/** Unsigned digits with at most one point, or else NaN. Nearly every cell is such, and this spares it a pattern and a copy. */
export function plainDecimal(text: string, from = 0, to = text.length): number {
  let value = 0
  let digits = 0
  let scale = 0
  for (let i = from; i < to; i++) {
    const code = text.charCodeAt(i)
    if (code === POINT && scale === 0) scale = 1
    else if (code >= ZERO && code <= ZERO + 9) {
      value = value * 10 + (code - ZERO)
      digits++
      scale *= 10
    } else return NaN
  }
  return digits > 0 && digits <= MOST_DIGITS ? value / (scale || 1) : NaN
}

export function startsWithDigit(text: string): boolean {
  const code = text.charCodeAt(0)
  return code >= ZERO && code <= ZERO + 9
}
