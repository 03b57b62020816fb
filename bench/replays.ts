import { replayFile } from '../cli/logs.ts'
import { loadSite } from '../server/site/load.ts'

export type Replayed = Awaited<ReturnType<typeof replayFile>>

export const EXAMPLE = loadSite().description

/** Each log against the example's plan. */
export async function replaysOf(
  paths: string[],
  settings: Partial<typeof EXAMPLE> = {},
): Promise<Replayed[]> {
  const replays: Replayed[] = []
  for (const path of paths) replays.push(await replayFile(path, {}, { ...EXAMPLE, ...settings }))
  return replays
}
