import { setFlagsFromString } from 'node:v8'

/**
 * V8 enlarges its nursery while libraries load, and a quiet server then carries 16 MB or more that it has no use for.
 * Call this before they load. A busy server is better off with the room, so it can be allowed again.
 */
export function letHeapGrow(allowed: boolean): void {
  setFlagsFromString(allowed ? '--no-optimize-for-size' : '--optimize-for-size')
  setFlagsFromString(`--semi-space-growth-factor=${allowed ? 2 : 1}`)
}
