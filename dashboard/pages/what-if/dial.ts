import { html, type TemplateResult } from 'lit'
import { live } from 'lit/directives/live.js'
import { round } from '../../../core/units.ts'
import { valueOf } from '../page.ts'

export interface Dial {
  label: string
  unit: string
  /** As typed, so that a half-typed figure is never rewritten. */
  text: string
  step: number
  sliderMax: number
  max: number
  change(text: string): void
}

/** Null unless the text is a figure within the dial's range. */
export function readDial({ text, max }: Dial): number | null {
  const value = text.trim() === '' ? NaN : Number(text)
  return value >= 0 && value <= max ? value : null
}

/** A figure that can be typed, stepped or slid. */
export function renderDial(dial: Dial): TemplateResult {
  const { label, unit, text, step, sliderMax, max, change } = dial
  const value = readDial(dial)
  const nudge = (by: number): void => change(String(round(Math.max(0, Math.min(max, (value ?? 0) + by)), 1)))
  const input = (event: Event): void => change(valueOf(event))
  return html`<div role="group" aria-label=${label}>
    <div class="dial">
      <h3>${label}, ${unit}</h3>
      <button aria-label="Less" @click=${() => nudge(-step)}>−</button>
      <input
        type="number"
        inputmode="decimal"
        step="any"
        min="0"
        aria-label="${label} in ${unit}"
        .value=${live(text)}
        @input=${input}
      />
      <button aria-label="More" @click=${() => nudge(step)}>+</button>
    </div>
    <input
      type="range"
      aria-label="Slider"
      max=${sliderMax}
      step=${step}
      .value=${String(value ?? 0)}
      @input=${input}
    />
    <p class="problem" ?hidden=${value !== null}>Enter a figure from 0 to ${max} ${unit}.</p>
  </div>`
}
