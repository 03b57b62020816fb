import type { Message } from './channel.ts'
import { cut } from './wording.ts'

// The alphabet of 3GPP TS 23.038. One character outside it cuts a segment from 160 characters to 70.
const BASIC = /[\n !-Z_a-z£¥èéùìòÇØøÅåΔΦΓΛΩΠΨΣΘΞÆæßÉ¤¡ÄÖÑÜ§¿äöñüà]/
const DOUBLE = /[[\\\]^{|}~€]/
const SEGMENT = 160
/** Each part of a longer text gives up some room to the header that joins them. */
const JOINED_SEGMENT = 153
const SHORTEST_SUBJECT = 24
/** Room for the orders of several structures, and for the link within Twilio's 1,600. */
const LONGEST_ORDER = 1200
const LOOK_ALIKES: [RegExp, string][] = [
  [/[‘’`′]/g, "'"],
  [/[“”″]/g, '"'],
  [/[‐-―−·]/g, '-'],
  [/°/g, ' deg'],
  [/×/g, 'x'],
]

function inAlphabet(text: string): boolean {
  return [...text].every((character) => BASIC.test(character) || DOUBLE.test(character))
}

/** Plain stand-ins for typographic marks and accents. Another script is kept: a name matters more than a segment. */
function plain(text: string): string {
  const marked = LOOK_ALIKES.reduce((sum, [marks, standIn]) => sum.replace(marks, standIn), text)
  return marked.replace(/./gu, (character) => {
    const bare = character.normalize('NFKD').replace(/\p{M}/gu, '')
    return !inAlphabet(character) && inAlphabet(bare) ? bare : character
  })
}

function size(text: string): number {
  return [...text].reduce((sum, character) => sum + (DOUBLE.test(character) ? 2 : 1), 0)
}

/** From the middle, since names tend to differ at the end: "… left", "… right". */
function shortened(name: string, room: number): string {
  if (size(name) <= room) return name
  const kept = [...name]
  while (size(kept.join('')) > room - 2) kept.splice(kept.length >> 1, 1)
  return kept.toSpliced((kept.length + 1) >> 1, 0, '..').join('')
}

/** One segment where that can be. Only the name of a place is cut for it, and the link is what spills over. */
export function smsText(
  message: Pick<Message, 'headline' | 'subject' | 'detail' | 'link'>,
  takesReplies = false,
): string {
  const order = (subject: string): string =>
    `${plain(message.headline)}: ${subject}, ${plain(message.detail)}`
  const link = message.link ? `\n${takesReplies ? 'Reply OK or tap' : 'Ack'}: ${message.link}` : ''
  const fixed = size(order(''))
  const room = [SEGMENT - fixed - size(link), JOINED_SEGMENT - fixed].find((each) => each >= SHORTEST_SUBJECT)
  // Each of several structures is named, since one answer covers them all.
  const subject = plain(message.subject)
    .split(', ')
    .map((name) => shortened(name, room ?? SHORTEST_SUBJECT))
    .join(', ')
  const whole = order(subject)
  // Outside the alphabet, a character can count twice.
  return cut(whole, inAlphabet(whole) ? LONGEST_ORDER : LONGEST_ORDER / 2) + link
}
