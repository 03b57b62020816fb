/** Linear between the points of a table whose `xs` rise; level beyond either end. */
export function interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
  const above = xs.findIndex((edge) => edge >= x)
  if (above <= 0) return ys.at(above) ?? NaN
  const [x0 = NaN, x1 = NaN] = xs.slice(above - 1)
  const [y0 = NaN, y1 = NaN] = ys.slice(above - 1)
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0)
}

/** The largest value from zero to `most` that passes a test which, once failed, stays failed. Zero if none does. */
export function largestWhere(holds: (x: number) => boolean, most: number): number {
  let [low, high] = [0, most]
  for (let i = 0; i < 50; i++) {
    const middle = (low + high) / 2
    if (holds(middle)) low = middle
    else high = middle
  }
  return low
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0)
}

export function radians(degrees: number): number {
  return (degrees * Math.PI) / 180
}
