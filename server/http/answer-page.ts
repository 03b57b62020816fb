import type { Alert } from '../../core/alerts.ts'
import { markup, Markup } from '../../core/markup.ts'
import { isDrillId } from '../../notify/drill.ts'

const STYLE = new Markup(`
  body { font: 1.2rem/1.4 system-ui, sans-serif; margin: 0 auto; padding: 1.5rem; max-width: 32rem; color: #14181d }
  h1 { font-size: 2.4rem; line-height: 1.05; margin: 0.3em 0 }
  button { font: inherit; font-weight: 700; width: 100%; padding: 1.3rem; border: 0; border-radius: 0.6rem;
    background: #14181d; color: #fff }
  .done { padding: 1rem; border: 3px solid; border-radius: 0.6rem; font-weight: 700 }
  li { margin: 0.5em 0 }`)

interface Answer {
  siteName: string
  /** Undefined for a link that was not signed here. */
  link: { alertId: string; name: string } | undefined
  /** Undefined once the alert has closed or been overtaken, and for a drill. */
  alert: Alert | undefined
  alerts: Alert[]
  pressed: boolean
}

function main({ link, alert, pressed }: Answer): Markup {
  if (!link) return markup`<h1>This link does not work</h1><p>Open the live view to answer the alert.</p>`
  const drill = isDrillId(link.alertId)
  if (!alert && !drill)
    return markup`<h1>That message is out of date</h1><p>Its alert has closed, or a later one has taken its place.</p>`
  const answeredBy = alert?.acknowledgedBy ?? (pressed ? link.name : null)
  return markup`
    <h1>${alert ? `${alert.active ? '' : 'Ended: '}${alert.headline}` : 'DRILL: this is a test'}</h1>
    ${alert && markup`<p>${alert.subject}, ${alert.detail}</p>`}
    ${alert?.active && alert.instruction && markup`<p><b>${alert.instruction}</b></p>`}
    ${
      answeredBy === null
        ? markup`<form method="post"><button>Acknowledge as ${link.name}</button></form>`
        : markup`<p class="done">Acknowledged by ${answeredBy}</p>`
    }`
}

/** The page that a message's link opens on a phone. It needs no script, and always shows what else is in force. */
export function answerPage(answer: Answer): string {
  const others = answer.alerts.filter((alert) => alert.active && alert !== answer.alert)
  return markup`<!doctype html>
    <html lang="en">
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="robots" content="noindex">
    <title>Wind alert: ${answer.siteName}</title>
    <style>${STYLE}</style>
    <p>${answer.siteName}</p>
    ${main(answer)}
    ${others.length > 0 && markup`<h2>In force now</h2><ul>${others.map(({ text }) => markup`<li>${text}</li>`)}</ul>`}
    <p><a href="/">Open the live view</a></p>`.text
}
