// The slips of someone who has never heard of YAML, in words that say what to retype.
import { isScalar, Lexer, visit, type Document, type ErrorCode, type YAMLError } from 'yaml'
import { InputError } from '../core/errors.ts'

const LAYOUT =
  'check that this line and the one above line up with their neighbours, with a space after each ":" and "-"'
const QUOTE = 'put a value that contains ": " or starts with a symbol in quotes'

const ADVICE: Partial<Record<ErrorCode, string>> = {
  TAB_AS_INDENT: 'indent with spaces, not tabs',
  DUPLICATE_KEY: 'this key is given twice; each must be unique',
  BAD_DQ_ESCAPE: "put text with a backslash in 'single quotes'",
  BAD_SCALAR_START: QUOTE,
  BLOCK_AS_IMPLICIT_KEY: `${LAYOUT}; and ${QUOTE}`,
  MULTILINE_IMPLICIT_KEY: LAYOUT,
  BAD_INDENT: `${LAYOUT}, and that each bracket is closed`,
  MISSING_CHAR: `${LAYOUT}, and that each quote and bracket is closed`,
}

const WORDS = ['name', 'what', 'who', 'unless_done']

interface Slip {
  offset: number
  advice: string
}

/** `name: Screen #2` is valid YAML for "Screen", which would leave an order naming the wrong screen. */
function cutName(document: Document): Slip | undefined {
  let slip: Slip | undefined
  visit(document, {
    Pair(_, { key, value }) {
      if (!isScalar(key) || !WORDS.includes(String(key.value)) || !isScalar(value) || value.type !== 'PLAIN')
        return
      if (/^\d/.test(value.comment ?? ''))
        slip ??= {
          offset: value.range?.[0] ?? 0,
          advice: `a "#" starts a comment, so put this ${key.value === 'name' ? 'name' : 'text'} in quotes`,
        }
    },
  })
  return slip
}

function explain({ code, message, pos }: YAMLError): Slip {
  return { offset: pos[0], advice: ADVICE[code] ?? message }
}

export function firstSlip(document: Document): Slip | undefined {
  const [error] = document.errors
  return error ? explain(error) : cutName(document)
}

const MOST_NESTING = 50

/** Found before parsing, which would run out of memory on it. */
export function refuseDeepNesting(text: string, fileName: string): void {
  let [brackets, dashes, line] = [0, 0, 1]
  const lines = text.split('\n')
  /** Those of the keys and lists that are still open. */
  let indents: number[] = []
  for (const token of new Lexer().lex(text)) {
    if (token === '[' || token === '{') brackets++
    else if (token === ']' || token === '}') brackets = Math.max(0, brackets - 1)
    else if (token === '-' || token === '?' || (token === ':' && brackets === 0)) {
      if (dashes++ === 0) {
        const indent = lines[line - 1]?.search(/\S/) ?? 0
        indents = [...indents.filter((outer) => outer < indent), indent]
      }
    } else if (token.includes('\n')) [dashes, line] = [0, line + token.split('\n').length - 1]
    if (brackets + dashes + indents.length - 1 > MOST_NESTING)
      throw new InputError(
        `${fileName}:${line}: brackets, lists or keys are nested more than ${MOST_NESTING} deep`,
      )
  }
}

/** Text pasted from a web page or an email is often indented with no-break spaces, which look no different. */
export function plainLayout(text: string): string {
  return text.replace(/\r\n?/g, '\n').replace(/\u00a0/g, ' ')
}
