import type { ReactiveController, ReactiveControllerHost } from 'lit'
import { Size } from '../chart/size.ts'

const PRECISION = 1.04

/**
 * Gives each `[data-fit="LARGEST SMALLEST"]` of its host the largest type, in rem, that its parent has room for. It is
 * measured, since the words depend on the plan, the names and the units. Where nothing fits, the parent is `.overfull`.
 */
export class Fit implements ReactiveController {
  private readonly size: Size
  private fitted = ''

  constructor(private readonly host: ReactiveControllerHost & Element) {
    this.size = new Size(host)
    host.addController(this)
    void document.fonts.load('600 1em Barlow').then(() => this.fit())
  }

  hostUpdated(): void {
    const { width, height } = this.size
    // A clock that counts down changes no layout.
    const words = this.host.shadowRoot?.textContent?.replace(/\d/g, '0')
    const content = [width, height, words, ...this.texts().map(({ dataset }) => dataset.fit)].join()
    if (content !== this.fitted) this.fit()
    this.fitted = content
  }

  private texts(): HTMLElement[] {
    return [...(this.host.shadowRoot?.querySelectorAll<HTMLElement>('[data-fit]') ?? [])]
  }

  private fit(): void {
    for (const text of this.texts()) {
      const room = text.parentElement as HTMLElement
      const [largest = 1, smallest = 1] = (text.dataset.fit ?? '').split(' ').map(Number)
      const fitsAt = (rem: number): boolean => {
        text.style.fontSize = `${rem}rem`
        return text.offsetHeight <= room.clientHeight && text.scrollWidth <= room.clientWidth
      }
      room.classList.remove('overfull')
      if (fitsAt(largest)) continue
      if (!fitsAt(smallest)) {
        room.classList.add('overfull')
        continue
      }
      // Each try lays the page out again, so the range is halved.
      let [fits, tooLarge] = [smallest, largest]
      while (tooLarge > fits * PRECISION) {
        const rem = Math.sqrt(fits * tooLarge)
        if (fitsAt(rem)) fits = rem
        else tooLarge = rem
      }
      fitsAt(fits)
    }
  }
}
