import { writeMembers } from './goal-post/members-sheet.ts'
import type { Members } from './goal-post/members.ts'
import type { Structure } from './index.ts'
import { Workings } from './sheet/workings.ts'

const known = new WeakMap<Members, string[]>()

/** The names of the member checks that fail. They do not depend on the wind, so they are worked out once. */
export function failedMemberChecks(structure: Structure): string[] {
  if (!('members' in structure) || !structure.members) return []
  const { members } = structure
  let failed = known.get(members)
  if (!failed) {
    const sheet = new Workings()
    writeMembers(sheet, members)
    failed = sheet.results.filter(({ passed }) => !passed).map(({ name }) => name)
    known.set(members, failed)
  }
  return failed
}
