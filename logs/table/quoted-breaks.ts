// A quoted cell may hold line breaks. Its row is made one line, followed by blanks that keep the lines' numbers.
import type { LogText } from '../types.ts'

const MOST_LINES_A_ROW = 20
const OPENS = /(^|[,;\t|])"[^"]*(""[^"]*)*$/
const CLOSES = /^[^"]*(""[^"]*)*"([,;\t|]|$)/

function hasOddQuotes(line: string): boolean {
  let odd = false
  for (let at = line.indexOf('"'); at >= 0; at = line.indexOf('"', at + 1)) odd = !odd
  return odd
}

async function* joined(batches: AsyncIterable<string[]> | string[][]): AsyncGenerator<string[]> {
  let held: string[] = []
  for await (const lines of batches) {
    const done: string[] = []
    for (const line of lines) {
      if (held.length > 0 && held.length < MOST_LINES_A_ROW) {
        const closes = CLOSES.test(line)
        if (closes || !line.replaceAll('""', '').includes('"')) {
          held.push(line)
          if (closes && !hasOddQuotes(held.join(''))) {
            done.push(held.join(' '), ...held.slice(1).fill(''))
            held = []
          }
          continue
        }
      }
      // A quote that nothing closes is only a row cut short, and must not swallow the next.
      if (held.length > 0) done.push(...held.splice(0))
      if (hasOddQuotes(line) && OPENS.test(line)) held.push(line)
      else done.push(line)
    }
    yield done
  }
  yield held
}

export async function joinQuotedBreaks(text: LogText): Promise<LogText> {
  const head: string[] = []
  for await (const lines of joined([text.head])) head.push(...lines)
  return { ...text, head, lines: () => joined(text.lines()) }
}
