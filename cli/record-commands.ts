// What report, backup and restore share.
import { Refusal } from '../core/errors.ts'
import type { Verdict } from '../record/reports/verify.ts'

/** A record that is damaged or altered is a failed check: its sentence, and exit 1. */
export async function failingCheck(work: Promise<void>): Promise<void> {
  try {
    await work
  } catch (error) {
    if (!(error instanceof Refusal)) throw error
    console.error(error.message)
    process.exitCode = 1
  }
}

export function verdictText({ entries, readings, hash }: Verdict): string {
  const [inJournal, ofWind] = [entries, readings ?? 0].map((count) => count.toLocaleString('en-US'))
  return `${inJournal} journal entries and ${ofWind} readings match their hashes.\nLast hash: ${hash}`
}
