// A file in an older encoding does not say which, but only the right one spells the wind in its own script.
import { sniffEncoding } from '../core/encoding.ts'
import { wordsOf } from './table/names.ts'
import { GUST, SPEED } from './table/words.ts'

const OTHER_SCRIPTS = ['windows-1251', 'shift_jis', 'euc-kr', 'gbk']
const HEAD_BYTES = 8192

export function encodingOf(start: Uint8Array): string {
  const sniffed = sniffEncoding(start)
  const head = start.subarray(0, HEAD_BYTES)
  const namesWind = (encoding: string): boolean => {
    const foreign = wordsOf(new TextDecoder(encoding).decode(head).replace(/\p{ASCII}+/gu, ' '))
    return GUST.test(foreign) || SPEED.test(foreign)
  }
  if (sniffed.startsWith('utf-16') || !new TextDecoder().decode(head, { stream: true }).includes('\ufffd'))
    return sniffed
  return [sniffed, ...OTHER_SCRIPTS].find(namesWind) ?? sniffed
}
