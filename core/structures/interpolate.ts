/** Linear between the points of a table whose `xs` rise; level beyond either end. */
export function interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
  const above = xs.findIndex((edge) => edge >= x)
  if (above <= 0) return ys.at(above) ?? NaN
  const [x0 = NaN, x1 = NaN] = xs.slice(above - 1)
  const [y0 = NaN, y1 = NaN] = ys.slice(above - 1)
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0)
}
