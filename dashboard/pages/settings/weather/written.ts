// Settings as a file has them, reached by a path such as `lightning.hold`.

export type Written = Record<string, unknown>

export function valueAt(written: unknown, path: string): unknown {
  return path.split('.').reduce((inner, key) => (inner as Written | undefined)?.[key], written)
}

/** A copy with the value put in. What is blank is left out, and so is a group that it leaves empty. */
export function withValue(written: Written | undefined, path: string, value: unknown): Written | undefined {
  const [key = '', ...rest] = path.split('.')
  const inner =
    rest.length > 0 ? withValue(written?.[key] as Written | undefined, rest.join('.'), value) : value
  const isBlank = inner === undefined || inner === '' || (Array.isArray(inner) && inner.length === 0)
  const entries = Object.entries({ ...written, [key]: inner }).filter(([name]) => name !== key || !isBlank)
  return entries.length > 0 ? Object.fromEntries(entries) : undefined
}
