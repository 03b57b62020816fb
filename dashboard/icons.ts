import { html, type TemplateResult } from 'lit'

/** Each stage has a shape of its own, so that nothing is told by colour alone. */
const PATHS = {
  normal: 'M3 9h11a3 3 0 1 0-3-3M3 14h15a3 3 0 1 1-3 3',
  standby: 'M12 3 2 21h20zM12 10v5m0 3h0',
  lower: 'M12 2v14m-6-6 6 6 6-6M4 21h16',
  evacuate: 'M10 3H4v18h6M9 12h13m-5-5 5 5-5 5',
  'keep-clear': 'M8 2h8l6 6v8l-6 6H8l-6-6V8zM7 12h10',
  unknown: 'M12 2a10 10 0 1 0 0 20 10 10 0 0 0 0-20M9 9a3 3 0 1 1 4.5 2.6c-1 .6-1.5 1.2-1.5 2.4m0 3.5h0',
  done: 'm4 13 5 5L20 6',
  hold: 'M8 4v16m8-16v16',
  storm: 'M13 2 4 14h7l-1 8 10-13h-7z',
  play: 'M7 4v16l13-8z',
  back: 'm15 5-7 7 7 7',
  close: 'M5 5l14 14m0-14L5 19',
  menu: 'M3 6h18M3 12h18M3 18h18',
  muted: 'M3 9v6h4l5 5V4L7 9zm13 0 6 6m0-6-6 6',
  arrow: 'M12 3v18m-6-6 6 6 6-6',
}

export type IconName = keyof typeof PATHS

export function icon(name: IconName): TemplateResult {
  return html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${PATHS[name]}></path></svg>`
}
