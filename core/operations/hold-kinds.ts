/** Why an event may be suspended, other than by the wind. */
export const HOLD_KINDS = ['earthquake', 'lightning', 'other'] as const
