import type { ChoicesView, ProbeView } from '../../../core/settings-view.ts'
import type { Site } from '../load.ts'

/** The anemometers that the server's own process reads. The command supplies it, since the server knows no device. */
export interface Hardware {
  /** Throws an InputError for a source that could never be read, or gives the way to read this site's sensors. */
  prepare(site: Site): Promise<() => Promise<void>>
  choices(): Promise<Pick<ChoicesView, 'ports' | 'protocols'>>
  /** Listens to the site's first sensor for as long as it is asked again and again. Nothing is recorded. */
  probe(site: Site): Promise<ProbeView>
  /** A wind log of a simulated storm that passes this gust. */
  storm(pastMph: number): Promise<string>
}
