import { secretSchema } from '../../system/secret.ts'
import { defineChannel } from '../channel.ts'
import { call, checkedUrl, strangeReply } from '../http.ts'
import { cut } from '../wording.ts'

/** Unescaped, a structure named `<!channel>` would call everyone. */
function escaped(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')
}

export const slack = defineChannel({
  machine: false,
  address: secretSchema,
  open(address, { secret }) {
    const url = checkedUrl(secret(address))
    return {
      async send(message, signal) {
        // A section holds 3,000 characters, and escaping can make five of one.
        const text = cut(escaped(message.text), 1500).replace(/&\w*(?=\.{3}$)/, '')
        const sections = [
          { type: 'plain_text', text, emoji: false },
          ...(message.link ? [{ type: 'mrkdwn', text: `<${escaped(message.link)}|Acknowledge>` }] : []),
        ]
        const body = JSON.stringify({
          text,
          mrkdwn: false,
          unfurl_links: false,
          blocks: sections.map((section) => ({ type: 'section', text: section })),
        })
        if ((await call(url, { signal, body })).text.trim() !== 'ok') throw strangeReply()
      },
    }
  },
})
