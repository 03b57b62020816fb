import { Markup } from '../../core/markup.ts'

/** The dashboard's colours, so that a stage looks the same in the office as on site. */
export const STYLE = new Markup(`
  :root { color-scheme: light dark; --page: #e3e6ea; --card: #fbfcfd; --line: #c6ccd4; --ink: #12161c; --muted: #4d5765;
    --normal: #cdd2d9; --warn: #8a4b00; --danger: #b3121d;
    font: max(16px, 100vw / 90) / 1.3 -apple-system, 'Segoe UI', Roboto, 'Liberation Sans', system-ui, sans-serif }
  @media (prefers-color-scheme: dark) {
    :root { --page: #0a0c10; --card: #161a21; --line: #39414e; --ink: #e4e8ee; --muted: #9aa5b4;
      --normal: #252b35; --warn: #ffb454; --danger: #ff7a80 }
  }
  * { box-sizing: border-box; margin: 0; padding: 0; min-width: 0; overflow-wrap: anywhere }
  body { background: var(--page); color: var(--ink) }
  h2, h3, p, li { unicode-bidi: isolate }
  header { display: flex; flex-wrap: wrap; align-items: baseline; justify-content: space-between; gap: 0 1em }
  header p, li p, small { color: var(--muted) }
  .top { padding: 1rem 1rem 0 }
  h1 { font-size: 1.6rem }
  .tally, .notice { font-size: 1.15rem }
  .notice { margin: 1rem; padding: 1rem; border: 0.15rem dashed; border-radius: 0.7rem; font-weight: 700 }

  .sites { display: grid; gap: 0.9em; padding: 1rem; grid-template-columns: repeat(auto-fill, minmax(min(24em, 100%), 1fr)) }
  .many { font-size: max(15px, 0.7rem) }
  article { background: var(--card); border-radius: 0.7em; overflow: hidden; box-shadow: 0 1px 3px #0003 }
  article header { padding: 0.7em 1em }
  h2 { font-size: 1.4em }
  h3 { font-size: 1em }
  ul { list-style: none }
  li { margin: 0 1em; padding: 0.6em 0 }
  li + li { border-top: 1px solid var(--line) }
  .fact { display: inline-block }
  li p { font-size: 0.85em }
  .structure { display: flex; align-items: center; justify-content: space-between; gap: 1em }
  .gust { flex: none; font-size: 2em; font-weight: 700; font-variant-numeric: tabular-nums }
  small { font-size: 0.45em; font-weight: 400 }
  .alert { color: var(--warn); font-size: 0.9em; font-weight: 700; margin: 0 1.1em }
  .unanswered { color: var(--danger) }

  .band { padding: 0.8em 1em }
  .band b { display: block; font-size: 1.9em; line-height: 1.1; letter-spacing: -0.02em }
  .band b.long { font-size: 1.25em }
  .normal { background: var(--normal) }
  .standby { background: #ffd53d; color: #171200 }
  .lower { background: #ff8a1f; color: #1a0c00 }
  .evacuate { background: #cf1322; color: #fff }
  .keep-clear { background: #690a14; color: #fff }
  .unknown, .cut { background: repeating-linear-gradient(135deg, #5b2bb5 0 1em, #4f239f 1em 2em); color: #fff }

  .cut { position: sticky; top: 0; z-index: 1; min-height: 30vh; padding: 1rem; display: grid; place-content: center; text-align: center }
  .cut b { font-size: max(2.4rem, 5.5vw); line-height: 1.05 }
  .cut p { font-size: 1.4rem; margin-top: 0.4em }
  body:not(.lost) .if-lost, .lost main .cut, .lost .normal, .lost .gust, .lost .tally { display: none }
  .lost .cut { min-height: 55vh }
  .lost main { opacity: 0.55 }`)
