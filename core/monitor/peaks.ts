export interface Peak {
  gustMph: number
  /** On the sensor's data clock, which stands still while the sensor cannot be believed. */
  dataMs: number
  atMs: number
  /** Shared by gusts that a person may set aside together: one spike's, or one sender's. They count like any other. */
  label?: string
}

/** Every gust that may yet be the highest of a hold. Leaving out the rest bounds it by the number of distinct speeds. */
export type Peaks = readonly Peak[]

/** A gust can never govern beside a later one that is as high, unless that one could be set aside without it. */
function covers(a: Peak, b: Peak): boolean {
  return a.gustMph >= b.gustMph && a.dataMs >= b.dataMs && (a.label === undefined || a.label === b.label)
}

export function addPeak(peaks: Peaks, peak: Peak): Peaks {
  const kept: Peak[] = []
  for (const other of peaks) {
    if (covers(other, peak)) return peaks
    if (!covers(peak, other)) kept.push(other)
  }
  kept.push(peak)
  return kept
}

/** Without the gusts from that time on the data clock or before. */
export function dropPeaks(peaks: Peaks, throughMs: number): Peaks {
  return peaks.some((peak) => peak.dataMs <= throughMs)
    ? peaks.filter((peak) => peak.dataMs > throughMs)
    : peaks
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
  let highest: Peak | undefined
  for (const peak of peaks) if (peak.dataMs > afterMs) highest = higherPeak(highest, peak)
  return highest
}
