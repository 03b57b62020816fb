// A file's keys and values, as a form holds them.

export type Data = Record<string, unknown>

export function isData(value: unknown): value is Data {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

export function rowsOf(data: Data, key: string): Data[] {
  return Array.isArray(data[key]) ? (data[key] as Data[]) : []
}

/** The keys under this one, made where they are missing. */
export function partOf(data: Data, key: string): Data {
  if (!isData(data[key])) data[key] = {}
  return data[key] as Data
}

export function isSame(a: unknown, b: unknown): boolean {
  return JSON.stringify(a ?? null) === JSON.stringify(b ?? null)
}

function filled(value: unknown): unknown {
  if (typeof value === 'string') return value.trim() || undefined
  if (typeof value !== 'object' || value === null) return value
  const entries = Object.entries(value)
    .map(([key, each]) => [key, filled(each)] as const)
    .filter(([, each]) => each !== undefined)
  if (entries.length === 0) return undefined
  return Array.isArray(value) ? entries.map(([, each]) => each) : Object.fromEntries(entries)
}

/** A copy without the fields and rows that were left empty. */
export function filledIn(data: Data): Data {
  return (filled(data) ?? {}) as Data
}

/** A bare number takes the unit that its field's label names. */
export function withUnit(unit: string): (text: string) => string {
  return (text) => (/^(over |at )?\s*[\d.,]+$/i.test(text.trim()) ? `${text.trim()} ${unit}` : text)
}

export function asLimit(unit: string): (text: string) => string {
  return (text) => withUnit(unit)(/^\s*[\d.]/.test(text) ? `over ${text.trim()}` : text)
}

export function asNumber(text: string): string | number {
  return /^-?[\d.]+$/.test(text.trim()) && Number.isFinite(Number(text)) ? Number(text) : text
}

export function labelOf(key: string): string {
  return key.charAt(0).toUpperCase() + key.slice(1).replaceAll('_', ' ')
}

/** The figures that are still as a template had them, such as `base 4 m`. */
export function keptFigures(template: unknown, now: unknown, key = ''): string[] {
  if (typeof template !== 'object' || template === null)
    return template === now && /^(over |at )?\d/.test(String(now)) && key !== 'version'
      ? [`${key.replaceAll('_', ' ')} ${now}`]
      : []
  return Object.entries(template).flatMap(([each, value]) =>
    keptFigures(value, (now as Data | undefined)?.[each], Array.isArray(template) ? key : each),
  )
}
