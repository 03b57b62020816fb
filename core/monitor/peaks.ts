export interface Peak {
  gustMph: number
  /** On the sensor's data clock, which stands still while the sensor cannot be believed. */
  dataMs: number
  atMs: number
  /** Shared by gusts that a person may set aside together: one spike's, or one sender's. They count like any other. */
  label?: string
}

/**
 * Every gust that may yet be the highest of a hold, highest first. Leaving out the rest bounds it by the number of
 * distinct speeds. Only `addPeak` adds to it.
 */
export type Peaks = readonly Peak[]

/** A gust can never govern beside a later one that is as high, unless that one could be set aside without it. */
function covers(a: Peak, b: Peak): boolean {
  return a.dataMs >= b.dataMs && a.gustMph >= b.gustMph && (a.label === undefined || a.label === b.label)
}

export function addPeak(peaks: Peaks, peak: Peak): Peaks {
  if (peaks.some((other) => covers(other, peak))) return peaks
  const higher = peaks.findLastIndex(({ gustMph }) => gustMph > peak.gustMph) + 1
  const kept = peaks.slice(0, higher)
  kept.push(peak)
  for (const other of peaks.slice(higher)) if (!covers(peak, other)) kept.push(other)
  return kept
}

/** Without the gusts from that time on the data clock or before. */
export function dropPeaks(peaks: Peaks, throughMs: number): Peaks {
  const top = peaks[0]
  // An ordinary gust covers every lower one that is older.
  if (!top || (top.label === undefined && top.dataMs > throughMs)) return peaks
  return peaks.filter((peak) => peak.dataMs > throughMs)
}

/** Makes ordinary gusts of those with this label. */
export function unlabel(peaks: Peaks, label: string): Peaks {
  return peaks
    .map((peak) =>
      peak.label === label ? { gustMph: peak.gustMph, dataMs: peak.dataMs, atMs: peak.atMs } : peak,
    )
    .reduce(addPeak, [])
}

export function higherPeak(a: Peak | undefined, b: Peak | undefined): Peak | undefined {
  return a && b ? (b.gustMph > a.gustMph ? b : a) : (a ?? b)
}

/** Of those after a time on the data clock. */
export function highestPeak(peaks: Peaks, afterMs = -Infinity): Peak | undefined {
  return peaks.find(({ dataMs }) => dataMs > afterMs)
}
