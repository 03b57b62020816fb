import type { ReactiveController, ReactiveControllerHost } from 'lit'

/** Redraws its host when the host's box changes, for drawings whose text must not stretch with them. */
export class Size implements ReactiveController {
  width = 0
  height = 0
  remPx = 16

  private readonly observer = new ResizeObserver(([entry]) => {
    if (!entry) return
    this.width = entry.contentRect.width
    this.height = entry.contentRect.height
    this.remPx = parseFloat(getComputedStyle(document.documentElement).fontSize)
    this.host.requestUpdate()
  })

  constructor(private readonly host: ReactiveControllerHost & Element) {
    host.addController(this)
  }

  hostConnected(): void {
    this.observer.observe(this.host)
  }

  hostDisconnected(): void {
    this.observer.disconnect()
  }
}
