import { css } from 'lit'
import { shared, TABLET } from '../styles.ts'

const THUMB = css`
  width: 2.4rem;
  height: 2.4rem;
  border: 0;
  border-radius: 50%;
  background: var(--ink);
`

/** The dashboard's look, with targets large enough for a glove. */
export const pageStyles = [
  shared,
  css`
    :host {
      display: block;
      min-width: 0;
      line-height: 1.3;
      overflow-wrap: anywhere;
    }
    h2 {
      font-size: 1.4rem;
    }
    h3 {
      font-size: 1.2rem;
    }
    header {
      display: flex;
      flex-wrap: wrap;
      align-items: baseline;
      justify-content: space-between;
      gap: 0 1rem;
    }
    button,
    .button,
    select,
    input:not([type='range'], [type='file']) {
      min-height: 3.25rem;
    }
    button,
    .button {
      font-size: 1.2rem;
      text-align: center;
      overflow-wrap: normal;
    }
    input[type='range'] {
      width: 100%;
      height: 3rem;
      margin: 0;
      background: linear-gradient(var(--line), var(--line)) center / 100% 0.5rem no-repeat;
      touch-action: pan-y;
      -webkit-appearance: none;
      appearance: none;
    }
    input::-webkit-slider-thumb {
      ${THUMB}
      -webkit-appearance: none;
    }
    input::-moz-range-thumb {
      ${THUMB}
    }
    .columns {
      display: grid;
      grid-template-columns: minmax(0, 1fr);
      align-items: start;
      gap: var(--gap);
    }
    .buttons {
      display: flex;
      flex-wrap: wrap;
      gap: 0.5rem;
    }
    .buttons > * {
      flex: 1 1 auto;
      min-width: 3.25rem;
      padding-inline: 0.5rem;
    }
    .item .buttons > * {
      min-width: 4.2rem;
    }
    .list {
      list-style: none;
    }
    .item {
      display: flex;
      flex-wrap: wrap;
      align-items: center;
      gap: 0.4rem 0.7rem;
      padding: 0.5rem 0;
      border-top: 1px solid var(--line);
    }
    .item > :first-child {
      flex: 1 1 10rem;
    }
    .item:last-child {
      padding-bottom: 0;
    }
    .figure {
      font-size: 1.7rem;
      line-height: 1.1;
    }
    .tag {
      padding: 0.1rem 0.5rem;
      border-radius: 0.3rem;
      font: 600 1rem / 1.4 var(--display);
      white-space: nowrap;
    }
    .notice {
      padding: 0.6rem 0.8rem;
      border-radius: 0.5rem;
    }
    .warning {
      color: var(--warn-ink);
      font-weight: 600;
    }
    @media ${TABLET} {
      .columns {
        grid-template-columns: repeat(2, minmax(0, 1fr));
      }
    }
  `,
]
