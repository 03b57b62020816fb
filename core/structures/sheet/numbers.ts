/** Three decimals, as engineers' sheets print them, and none from 10,000 up. */
export function numberText(value: number): string {
  return value.toLocaleString('en-US', { maximumFractionDigits: Math.abs(value) < 10_000 ? 3 : 0 })
}
