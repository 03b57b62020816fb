const formats: Intl.NumberFormat[] = []

/** Three decimals, as engineers' sheets print them, and none from 10,000 up. */
export function numberText(value: number): string {
  const digits = Math.abs(value) < 10_000 ? 3 : 0
  return (formats[digits] ??= new Intl.NumberFormat('en-US', { maximumFractionDigits: digits })).format(value)
}
