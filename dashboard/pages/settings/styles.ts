import { css } from 'lit'
import { pageStyles } from '../styles.ts'

export const settingsStyles = [
  pageStyles,
  css`
    .fields {
      display: grid;
      grid-template-columns: repeat(auto-fit, minmax(min(100%, 9.5rem), 1fr));
      align-items: end;
      gap: var(--gap);
    }
    .field > input,
    .field > select,
    textarea {
      width: 100%;
    }
    .wide {
      grid-column: span 2;
    }
    ::placeholder {
      color: var(--muted);
      font-style: italic;
      opacity: 0.85;
    }
    fieldset {
      min-width: 0;
      margin: 0;
      padding: 0;
      border: 0;
    }
    legend {
      padding: 0 0 0.3rem;
      font: 600 1.15rem var(--display);
    }
    .level {
      padding: 0.3rem 0 0.3rem 0.7rem;
      border-left: 0.5rem solid var(--tone, var(--line));
    }
    .tick {
      display: flex;
      align-items: center;
      gap: 0.6rem;
      min-height: 3rem;
      padding-right: 0.6rem;
    }
    .tick input[type='checkbox']:not([hidden]) {
      flex: none;
      width: 1.7rem;
      height: 1.7rem;
      min-height: 0;
      margin: 0;
    }
    summary {
      padding: 0.7rem 0;
      font: 600 1.15rem var(--display);
      cursor: pointer;
    }
    .file {
      position: relative;
    }
    .file input {
      position: absolute;
      inset: 0;
      width: 100%;
      opacity: 0;
      cursor: pointer;
    }
    .file:focus-within {
      outline: 3px solid var(--ink);
    }
    .lines {
      padding-left: 1.2rem;
    }
    .well {
      padding: 0.6rem 0.8rem;
      border-radius: 0.5rem;
      background: var(--well);
    }
    .choices {
      display: grid;
      grid-template-columns: repeat(auto-fill, minmax(min(100%, 15rem), 1fr));
      gap: 0.5rem;
    }
    .choices > * {
      padding-block: 0.4rem;
    }
    @media (max-width: 380px) {
      .wide {
        grid-column: auto;
      }
    }
  `,
]
