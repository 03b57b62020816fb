import { createHash } from 'node:crypto'
import { markup, Markup } from '../../core/markup.ts'
import { STYLE } from './style.ts'

/** The page starts out as lost, so one whose script never runs cannot pass for live. */
const SCRIPT = `
  const main = document.querySelector('main')
  let shown = ''
  let fresh = { monoMs: -Infinity, wallMs: -Infinity }

  // Both clocks, since the monotonic one may stand still while a phone sleeps.
  function judge() {
    const ageMs = Math.max(performance.now() - fresh.monoMs, Date.now() - fresh.wallMs)
    document.body.classList.toggle('lost', ageMs > 4000)
  }

  async function refresh() {
    const asked = { monoMs: performance.now(), wallMs: Date.now() }
    const control = new AbortController()
    const timer = setTimeout(() => control.abort(), 4000)
    try {
      const response = await fetch('board', { signal: control.signal, redirect: 'error' })
      const text = await response.text()
      // A proxy's or a captive portal's page is no news of the sites.
      if (!response.ok || !response.headers.has('hwap-board')) throw new Error('not the board')
      if (text !== shown) main.innerHTML = shown = text
      fresh = asked
    } catch {}
    clearTimeout(timer)
    judge()
    setTimeout(refresh, 1000)
  }

  setInterval(judge, 250)
  document.addEventListener('visibilitychange', judge)
  refresh()`

export const PAGE_POLICY =
  `default-src 'none'; script-src 'sha256-${createHash('sha256').update(SCRIPT).digest('base64')}'; ` +
  "style-src 'unsafe-inline'; connect-src 'self'; img-src data:; base-uri 'none'"

export const PAGE = markup`<!doctype html>
  <html lang="en">
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <link rel="icon" href="data:,">
  <title>All sites: hwap</title>
  <style>${STYLE}</style>
  <body class="lost">
  <div class="cut if-lost" role="alert">
    <b>NOT CONNECTED</b><p>This screen cannot reach the fleet server. Nothing below is current.</p>
  </div>
  <main></main>
  <script>${new Markup(SCRIPT)}</script>`.text
