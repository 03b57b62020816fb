const STYLE = `
html { font-size: 9pt }
.sheet > * { min-width: 150mm }
.kicker { font-weight: 700; letter-spacing: .08em; text-transform: uppercase; color: #4d5765 }
h1 { font-size: 19pt; line-height: 1.15; margin-bottom: 1.5mm }
h2 { font-size: 12pt; margin: 4mm 0 2mm; padding-bottom: 1mm; border-bottom: 1.5pt solid; break-after: avoid }
h3 { font-size: 10pt; margin: 3mm 0 .5mm; break-after: avoid }
dl { display: grid; grid-template-columns: max-content minmax(0, 2fr) max-content minmax(0, 3fr); gap: .5mm 3mm }
dt, small, .note, figcaption { color: #4d5765 }
small { display: block; font-size: 8pt; line-height: 1.25 }
.note, figcaption { font-size: 8pt; margin: 1.5mm 0 2mm; break-before: avoid }
time, nobr, code { white-space: nowrap }
ul { padding-left: 5mm }
li { margin-bottom: .2mm }
table + table { margin-top: 3mm }
th { text-align: left; font-size: 8pt; color: #4d5765; border-bottom: .75pt solid #12161c; vertical-align: bottom }
th, td { padding: .6mm 3mm .6mm 0 }
td { vertical-align: baseline; border-bottom: .5pt solid #d5d9df; max-width: 110mm }
td { min-width: 14mm; overflow-wrap: anywhere }
td:first-child { width: 22mm }
.appendices td:first-child:not(:has(time)) { width: auto }
td:has(> time:first-child) { width: 36mm }
tr, figure, .together { break-inside: avoid }
.flag { color: #b3121d; font-weight: 700 }
.stage { display: inline-block; padding: .2mm 1.5mm; border-radius: .8mm; background: var(--fill); color: var(--on); font-size: 8pt }
.tiles { display: grid; grid-auto-flow: column; grid-auto-columns: 1fr; gap: 2mm; margin-bottom: 2mm }
.tile { padding: 1.2mm 2.5mm; background: #f1f3f5; border-radius: 1mm }
.tile small:first-child { white-space: nowrap }
.tile b { display: block; font-size: 13pt; line-height: 1.25 }
.beside { display: grid; grid-template-columns: 2fr 3fr; gap: 8mm; align-items: center; margin-bottom: 3mm }
svg { display: block; width: 100% }
.beside svg { max-height: 60mm }
figure text { font-size: 10px; fill: #4d5765 }
figure .peak { font-size: 11px; font-weight: 700; fill: #12161c; stroke: #fff; stroke-width: 3; paint-order: stroke }
.trace { fill: #c3d3e3; stroke: #24527d; stroke-width: .7; stroke-linejoin: round }
.limit { stroke: var(--fill); stroke-dasharray: 4 3 }
.limit.standby { stroke: #c9a000 }
.mean { fill: none; stroke: #12161c; stroke-width: 1.8; stroke-linecap: round }
.mean-limit { stroke: #12161c; stroke-dasharray: 1 3 }
.notes { height: 14mm; border: .5pt solid #4d5765 }
h2 .muted { font-size: 9pt; font-weight: 400 }
.story th, .story td > .flag { white-space: nowrap }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 6mm }
.story .pair td:first-child:not(:has(time)) { width: 12mm }
.points { columns: 2; column-gap: 6mm }
.points li { break-inside: avoid }
.appendices { break-before: page; counter-reset: appendix }
.appendices h2 { margin-top: 7mm }
.appendices h2::before { counter-increment: appendix; content: 'Appendix ' counter(appendix, upper-alpha) '. ' }
.axis { fill: none; stroke: #4d5765; stroke-width: .8 }
.gap { fill: #d9cbf2 }
.key { display: inline-block; width: 3mm; height: 2.4mm; background: #d9cbf2 }
.order { fill: var(--fill); stroke: #12161c; stroke-width: .5 }
.action { fill: #fff; stroke: #12161c }
code { font: 9pt ui-monospace, Menlo, Consolas, 'Liberation Mono', monospace }
.hash { margin: 2mm 0; padding: 2mm 3mm; background: #f1f3f5; border-radius: 1mm }
.sign { display: grid; grid-template-columns: 2fr 2fr 1fr; gap: 6mm; margin-top: 10mm; font-size: 8pt; color: #4d5765 }
.sign span { border-top: .75pt solid #12161c; padding-top: 1mm }`

/** Each printed page carries its number and the hash, so that a loose page can be matched to its record. */
export function reportStyle(hash: string): string {
  const margin = 'font: 7pt Arial, sans-serif; color: #4d5765'
  return `${STYLE}
@page { margin: 14mm 14mm 16mm;
  @bottom-left { content: "Record hash ${hash.replace(/[^0-9a-f]/g, '')}"; ${margin} }
  @bottom-right { content: "Page " counter(page) " of " counter(pages); ${margin} } }`
}
