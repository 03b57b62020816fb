import { css } from 'lit'
import { TABLET } from '../styles.ts'

export const appStyles = css`
  :host {
    display: flex;
    flex-direction: column;
    min-height: 100vh;
    min-height: 100dvh;
  }
  .screen {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: var(--gap);
    min-height: 0;
    padding: var(--gap);
  }
  .watch {
    position: sticky;
    top: 0;
    z-index: 11;
  }
  /* Signing in may be asked for from within another sheet. */
  hwap-sheet {
    z-index: 15;
  }
  .page {
    min-height: 0;
  }
  hwap-device {
    position: sticky;
    bottom: 0;
  }
  hwap-not-connected hwap-device {
    position: static;
  }
  .refusal {
    position: fixed;
    inset: auto var(--gap) 1rem;
    z-index: 20;
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 1rem;
    max-width: 44rem;
    margin: auto;
    border: 3px solid var(--danger-ink);
    box-shadow: 0 0.3rem 2rem #0007;
    font-size: 1.15rem;
  }
  @media ${TABLET} {
    :host {
      height: 100vh;
      height: 100dvh;
    }
    hwap-live {
      flex: 1;
      min-height: 0;
    }
    .page {
      flex: 1;
      overflow: auto;
    }
  }
`
