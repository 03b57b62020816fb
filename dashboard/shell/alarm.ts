import { SOUNDS, type SoundName } from './sounds.ts'

const VOLUME = 0.6
const EDGE_S = 0.01

/** The tablet's voice. A browser allows sound only after a tap, and may take it away again at any time. */
export class Alarm {
  private context: AudioContext | null = null
  private wanted: SoundName | null = null
  private timer?: ReturnType<typeof setInterval>
  private output: GainNode | null = null

  constructor(private readonly changed: () => void) {}

  get armed(): boolean {
    return this.context?.state === 'running'
  }

  /** Call within a tap. An interrupted context may never come back, so a new one takes its place. */
  test(name: SoundName): void {
    if (!this.armed) {
      this.disarm()
      // Lets an iPad sound with its mute switch on.
      const { audioSession } = navigator as { audioSession?: { type: string } }
      if (audioSession) audioSession.type = 'playback'
      this.context = new AudioContext()
      this.context.onstatechange = this.changed
      void this.context.resume()
    }
    this.play(name)
    this.changed()
  }

  disarm(): void {
    void this.context?.close().catch(() => {})
    this.context = this.output = null
    this.changed()
  }

  /** Repeats the sound until another, or none, is wanted. */
  want(name: SoundName | null): void {
    if (name === this.wanted) return
    this.wanted = name
    clearInterval(this.timer)
    this.output?.disconnect()
    if (!name) return
    const repeat = (): void => void (this.armed && this.play(name))
    repeat()
    this.timer = setInterval(repeat, SOUNDS[name].everyS * 1000)
  }

  private play(name: SoundName): void {
    const { context } = this
    if (!context) return
    this.output?.disconnect()
    const output = (this.output = context.createGain())
    output.gain.value = 0
    output.connect(context.destination)
    for (const [startS, lengthS, fromHz, toHz = fromHz] of SOUNDS[name].notes) {
      const atS = context.currentTime + 0.05 + startS
      const endS = atS + lengthS
      const oscillator = context.createOscillator()
      oscillator.type = 'square'
      oscillator.frequency.setValueAtTime(fromHz, atS).linearRampToValueAtTime(toHz, endS)
      output.gain.setValueAtTime(0, atS).linearRampToValueAtTime(VOLUME, atS + EDGE_S)
      output.gain.setValueAtTime(VOLUME, endS - EDGE_S).linearRampToValueAtTime(0, endS)
      oscillator.connect(output)
      oscillator.start(atS)
      oscillator.stop(endS)
    }
  }
}
