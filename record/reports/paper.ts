// What the plan and the report share: one self-contained page, in the dashboard's colours, that prints on A4 or Letter.
import { Markup, markup } from '../../core/markup.ts'

const STYLE = `
* { box-sizing: border-box; margin: 0; print-color-adjust: exact; -webkit-print-color-adjust: exact }
html { color-scheme: light; color: #12161c; font: 10pt/1.35 'Helvetica Neue', Arial, 'Liberation Sans', Roboto, sans-serif;
  font-variant-numeric: tabular-nums; overflow-wrap: break-word }
table { width: 100%; border-collapse: collapse }
.muted { color: #4d5765 }
.normal { --fill: #e3e6ea; --on: #12161c }
.standby { --fill: #ffd53d; --on: #171200 }
.lower { --fill: #ff8a1f; --on: #1a0c00 }
.evacuate { --fill: #cf1322; --on: #fff }
.keep-clear { --fill: #690a14; --on: #fff }
@media screen {
  html { background: #e3e6ea }
  .sheet { max-width: 210mm; margin: 6mm auto; padding: min(12mm, 4vw); background: #fff; box-shadow: 0 1px 6px #0003; overflow-x: auto }
}`

/** `style` is the product's own CSS, never a user's text. */
export function paper(title: string, style: string, body: Markup): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Markup(STYLE + style)}</style>
</head>
<body>${body}</body>
</html>
`.text
}
