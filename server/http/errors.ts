import { InputError, messageOf, Refusal } from '../../core/errors.ts'
import { NoSuchStructure } from '../../core/monitor/layout.ts'
import { NoSuchAction } from '../../core/monitor/duties.ts'

export class HttpError extends Error {
  constructor(
    readonly statusCode: number,
    message: string,
  ) {
    super(message)
  }
}

export function statusOf(error: unknown): number {
  if (error instanceof NoSuchStructure || error instanceof NoSuchAction) return 404
  if (error instanceof InputError) return 400
  if (error instanceof Refusal) return 409
  return (error as { statusCode?: number } | null)?.statusCode ?? 500
}

/** `option` names the query parameter that would settle the matter, where there is one. */
export function bodyOf(error: unknown): { error: string; option?: string } {
  if (statusOf(error) === 500) return { error: 'The server failed at that. Its log has the reason.' }
  return { error: messageOf(error), option: (error as { option?: string }).option }
}
