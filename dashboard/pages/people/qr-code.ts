import { css, html, type TemplateResult } from 'lit'

export const qrStyles = css`
  img {
    justify-self: center;
    width: min(15rem, 100%);
    image-rendering: pixelated;
  }
  .link {
    padding: 0.5rem;
    border-radius: 0.5rem;
    background: var(--well);
    -webkit-user-select: all;
    user-select: all;
  }
`

/** `image` is a data: URL. */
export function qrCode(image: string, link: string, purpose: string): TemplateResult {
  return html`<img src=${image} alt="QR code to ${purpose}" />
    <p class="link">${link}</p>`
}
