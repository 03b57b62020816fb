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
  // Most gusts belong near the low end, so the search starts there.
  let place = peaks.length
  for (let i = place - 1; i >= 0; i--) {
    const other = peaks[i] ?? peak
    if (covers(other, peak)) return peaks
    if (other.gustMph <= peak.gustMph) place = i
    // Of the higher ordinary gusts this is the latest, so none of the rest can cover an ordinary one.
    else if (other.label === undefined && peak.label === undefined) break
  }
  const added = peaks.toSpliced(place, peaks.length, peak)
  for (let i = place; i < peaks.length; i++) {
    const other = peaks[i] ?? peak
    if (!covers(peak, other)) added.push(other)
  }
  return added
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
  for (const peak of peaks) if (peak.dataMs > afterMs) return peak
  return undefined
}

/** With none later than that time on the data clock. */
export function rewound(peaks: Peaks, dataMs: number): Peaks {
  return peaks.map((peak) => ({ ...peak, dataMs: Math.min(peak.dataMs, dataMs) }))
}
