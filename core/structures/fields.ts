// The parts that structure files of every kind are made of.
import { z } from 'zod'
import type { Plan } from '../plan.ts'
import { quantity } from '../quantity.ts'

/** Something wrong with a file, and the key that it is at. */
export interface Problem {
  path: (string | number)[]
  message: string
}

export function report(context: z.RefinementCtx, problems: (Problem | false)[]): void {
  for (const problem of problems) if (problem) context.addIssue({ code: 'custom', ...problem })
}

export const length = quantity('length')
export const lengthOrZero = quantity('length', { zero: true })
export const weight = quantity('weight')
export const weightOrZero = quantity('weight', { zero: true })

export const label = z
  .string()
  .trim()
  // Not `regex`, which would put a Unicode class in the JSON Schema, where some editors misread it.
  .refine((text) => /^\P{Cc}{1,80}$/u.test(text), 'expected 1 to 80 characters on one line, saved as UTF-8')

/** A person's own words. Line breaks, as a long text in YAML has, become spaces. */
export function line(most: number): z.ZodType<string, string> {
  return z
    .string()
    .transform((text) => text.replace(/[\s\u202a-\u202e\u2066-\u2069]+/g, ' ').trim())
    .refine(
      (text) => /^\P{Cc}+$/u.test(text) && [...text].length <= most,
      `expected 1 to ${most} characters, saved as UTF-8`,
    )
}

export function between(least: number, most: number): z.ZodNumber {
  const error = `expected a number from ${least} to ${most}`
  return z.number({ error }).min(least, { error }).max(most, { error })
}

export function count(least: number, most: number): z.ZodNumber {
  const error = `expected a whole number from ${least} to ${most}`
  return z.number({ error }).int({ error }).min(least, { error }).max(most, { error })
}

/** A structure as its file gives it. */
export type Draft<S> = S extends { plan: Plan } ? Omit<S, 'plan'> & { plan: Plan | null } : never
