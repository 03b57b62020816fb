/** The value that this share of the way up the sorted list reaches, rounding down. NaN for an empty list. */
export function quantile(values: readonly number[], share: number): number {
  return Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))] ?? NaN
}
