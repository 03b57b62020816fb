export interface Peak {
  gustMph: number
  /** On the sensor's data clock, which stands still while there is no data. */
  dataMs: number
  atMs: number
}

/**
 * Every gust that may yet be the highest of a hold: oldest and highest first. A gust with a later one at least as high
 * can never govern, so it is dropped. That bounds the list by the number of distinct speeds.
 */
export type Peaks = readonly Peak[]

export function addPeak(peaks: Peaks, peak: Peak): Peaks {
  let higher = peaks.length
  while (higher > 0 && (peaks[higher - 1]?.gustMph ?? 0) <= peak.gustMph) higher--
  const added = peaks.slice(0, higher)
  if (
    (peaks.at(-1)?.dataMs ?? -Infinity) <= peak.dataMs &&
    (added.at(-1)?.dataMs ?? -Infinity) < peak.dataMs
  ) {
    added.push(peak)
    return added
  }
  // A late reading belongs somewhere in the middle.
  if (peaks.some((other) => other.gustMph >= peak.gustMph && other.dataMs >= peak.dataMs)) return peaks
  return [...added, peak, ...peaks.slice(higher).filter((other) => other.dataMs > peak.dataMs)]
}

/** Without the gusts from that time on the data clock or before. */
export function dropPeaks(peaks: Peaks, throughMs: number): Peaks {
  return (peaks[0]?.dataMs ?? Infinity) > throughMs ? peaks : peaks.filter((peak) => peak.dataMs > throughMs)
}

export function higherPeak(a: Peak | undefined, b: Peak | undefined): Peak | undefined {
  return a && b ? (b.gustMph > a.gustMph ? b : a) : (a ?? b)
}
