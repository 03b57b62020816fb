// How any component asks the shell to act. The shell signs the person in where needed and shows a refusal.
import type { Source } from './api.ts'

export interface Action {
  path: string
  body: object
  source: Source
}

export class ActionEvent extends Event {
  /** Set by the shell. */
  done = Promise.resolve(false)

  /** With no action, it asks only that someone be signed in. */
  constructor(readonly action: Action | null) {
    super('hwap-action', { bubbles: true, composed: true })
  }
}

declare global {
  interface HTMLElementEventMap {
    'hwap-action': ActionEvent
  }
}

function ask(from: EventTarget, action: Action | null): Promise<boolean> {
  const event = new ActionEvent(action)
  from.dispatchEvent(event)
  return event.done
}

/** POSTs the body. True once the server has accepted it; false if refused or if the person gave up signing in. */
export function act(from: EventTarget, path: string, body: object = {}): Promise<boolean> {
  return ask(from, { path, body, source: 'site' })
}

/** For a request that the component makes itself, such as an upload. True once someone is signed in. */
export function requireSignIn(from: EventTarget): Promise<boolean> {
  return ask(from, null)
}
