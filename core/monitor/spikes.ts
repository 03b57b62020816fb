// An isolated spike counts like any gust. It is only labelled, so that a person may set it aside.
import { addPeak, highestPeak, unlabel, type Peak, type Peaks } from './peaks.ts'

const JUMP_MPH = 15
/** Spikes that keep coming are not isolated, so past this many readings of them they are ordinary gusts. */
const MOST_SPIKE_READINGS = 64

/** Readings far above the mean, while it is not yet clear whether they will fall straight back. */
interface Jump {
  label: string
  fromMs: number
  overMph: number
}

export interface Gusts {
  peaks: Peaks
  jump: Jump | null
  /** Of about the last minute, leaving out any jump. */
  meanMph: number
}

export function spikeLabel(fromMs: number): string {
  return `spike ${fromMs}`
}

function spikesOf({ peaks, jump }: Gusts): Peaks {
  return peaks.filter(({ label }) => label !== jump?.label && label?.startsWith('spike'))
}

export function highestSpike(gusts: Gusts): Peak | undefined {
  return highestPeak(spikesOf(gusts))
}

/** Takes a jump for real wind. */
export function acceptJump(draft: Gusts): void {
  if (draft.jump) draft.peaks = unlabel(draft.peaks, draft.jump.label)
  draft.jump = null
}

/** Holds a gust, as part of a spike where it leaps from the mean and falls back within `spikeMs`. */
export function holdGust(draft: Gusts, peak: Peak, spikeMs: number): void {
  const { jump, meanMph } = draft
  const leapMph = Math.max(JUMP_MPH, meanMph)
  if (!jump && peak.gustMph - meanMph >= leapMph) {
    draft.jump = { label: spikeLabel(peak.dataMs), fromMs: peak.dataMs, overMph: meanMph + leapMph / 2 }
  } else if (jump && peak.dataMs - jump.fromMs > spikeMs) {
    acceptJump(draft)
    draft.meanMph = peak.gustMph
  } else if (jump && peak.gustMph <= jump.overMph) {
    if (spikesOf(draft).length >= MOST_SPIKE_READINGS) acceptJump(draft)
    draft.jump = null
  }
  draft.peaks = addPeak(draft.peaks, draft.jump ? { ...peak, label: draft.jump.label } : peak)
}
