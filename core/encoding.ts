type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252'

/** Tells a text file's encoding from its first few kilobytes. TextDecoder then drops any byte-order mark. */
export function sniffEncoding(head: Uint8Array): Encoding {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le'
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be'
  const start = head.subarray(0, 512)
  const zerosAt = (parity: number): number => start.filter((byte, i) => byte === 0 && i % 2 === parity).length
  const [even, odd] = [zerosAt(0), zerosAt(1)]
  if (odd > start.length / 4 && even < odd / 8) return 'utf-16le'
  if (even > start.length / 4 && odd < even / 8) return 'utf-16be'
  // Windows-1252 is all but never valid UTF-8 by chance, so a stray byte among good letters is damage to UTF-8.
  const beyondAscii = new TextDecoder().decode(head, { stream: true }).replace(/\p{ASCII}/gu, '')
  return /^\ufffd+$/.test(beyondAscii) ? 'windows-1252' : 'utf-8'
}
