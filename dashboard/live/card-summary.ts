import { css } from 'lit'

/** A line at the foot of a card that makes the whole card a button, and the details that it opens. */
export const cardSummary = css`
  :host {
    display: block;
  }
  .summary {
    display: block;
    min-height: 0;
    padding: 0;
    border: 0;
    background: none;
    color: var(--muted);
    font-size: 1rem;
    line-height: 1.2;
    text-align: left;
    text-decoration: underline dotted;
    text-underline-offset: 0.2em;
    transform: none !important;
  }
  .summary::after {
    content: '';
    position: absolute;
    inset: 0;
  }
  .warning {
    color: var(--warn-ink);
  }
  h3 {
    font-size: 1.25rem;
  }
`
