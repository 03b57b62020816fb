/** Sets a key in a bounded map, which forgets the key that was set longest ago. */
export function remember<T>(map: Map<string, T>, key: string, value: T, most = 256): void {
  map.delete(key)
  map.set(key, value)
  const [stalest = ''] = map.keys()
  if (map.size > most) map.delete(stalest)
}
