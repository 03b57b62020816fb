/** Something a person supplied is wrong. The message names the cause and is shown as it is, with no stack. */
export class InputError extends Error {
  override name = 'InputError'
}

/** A well-formed request that the rules do not allow just now, such as an all-clear in a gale. */
export class Refusal extends Error {
  override name = 'Refusal'
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
