import { css } from 'lit'

/** Buttons, fields, cards and tones. Every component starts from these; the colours are in theme.css. */
export const shared = css`
  *,
  ::before,
  ::after {
    box-sizing: border-box;
  }
  [hidden] {
    display: none !important;
  }
  h1,
  h2,
  h3,
  p,
  ul,
  ol {
    margin: 0;
    padding: 0;
  }
  h1,
  h2,
  h3,
  .figure,
  .label,
  button,
  .button {
    font-family: var(--display);
    font-weight: 600;
    font-variant-numeric: tabular-nums;
  }
  a {
    color: inherit;
  }
  :focus-visible {
    outline: 3px solid var(--ink);
    outline-offset: 2px;
  }
  .card {
    min-width: 0;
    padding: 0.75rem 0.9rem;
    border-radius: var(--radius);
    background: var(--card);
  }
  .label {
    color: var(--muted);
    font-size: 0.9rem;
    letter-spacing: 0.07em;
    text-transform: uppercase;
  }
  .muted {
    color: var(--muted);
  }
  .problem {
    color: var(--danger-ink);
    font-weight: 600;
  }
  .row {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--gap);
  }
  .stack {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: var(--gap);
  }
  .one-line {
    min-width: 0;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .icon {
    flex: none;
    width: 1.15em;
    height: 1.15em;
    vertical-align: -0.2em;
    fill: none;
    stroke: currentColor;
    stroke-width: 2.2;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  button,
  .button {
    display: inline-flex;
    align-items: center;
    justify-content: center;
    gap: 0.4em;
    min-height: 2.75rem;
    padding: 0 0.9rem;
    border: 1px solid var(--line);
    border-radius: 0.5rem;
    background: var(--well);
    color: var(--ink);
    font-size: 1.1rem;
    line-height: 1.1;
    text-decoration: none;
    cursor: pointer;
    touch-action: manipulation;
  }
  .primary,
  button[aria-pressed='true'] {
    border-color: var(--ink);
    background: var(--ink);
    color: var(--card);
  }
  button.danger {
    border-color: var(--evacuate);
    background: var(--evacuate);
    color: var(--on-evacuate);
  }
  button:active {
    transform: translateY(1px);
  }
  button:disabled {
    opacity: 0.45;
    cursor: default;
  }
  .field {
    display: grid;
    gap: 0.3rem;
    color: var(--muted);
  }
  input:not([type='range'], [type='checkbox'], [type='radio']),
  select,
  textarea {
    min-width: 0;
    min-height: 2.75rem;
    padding: 0.4rem 0.7rem;
    border: 1px solid var(--line);
    border-radius: 0.5rem;
    background: var(--card);
    color: var(--ink);
    font: inherit;
    /* Below 16 px an iPhone zooms in on the field. */
    font-size: max(16px, 1.05rem);
  }
  input {
    accent-color: var(--ink);
  }
  [data-tone] {
    background: var(--tone);
    color: var(--on-tone);
  }
  [data-tone='normal'] {
    --tone: var(--normal);
    --on-tone: var(--on-normal);
  }
  [data-tone='standby'] {
    --tone: var(--standby);
    --on-tone: var(--on-standby);
  }
  [data-tone='lower'] {
    --tone: var(--lower);
    --on-tone: var(--on-lower);
  }
  [data-tone='evacuate'] {
    --tone: var(--evacuate);
    --on-tone: var(--on-evacuate);
  }
  [data-tone='keep-clear'] {
    --tone: var(--keep-clear);
    --on-tone: var(--on-keep-clear);
  }
  [data-tone='unknown'] {
    --tone: var(--unknown);
    --on-tone: var(--on-unknown);
  }
`

/** Matches theme.css: anything smaller is a phone, whose page scrolls. */
export const TABLET = css`(min-width: 700px) and (min-height: 560px)`
