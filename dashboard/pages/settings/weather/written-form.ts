import { css, html, LitElement, type TemplateResult } from 'lit'
import { property } from 'lit/decorators.js'
import { live } from 'lit/directives/live.js'
import { shared } from '../../../styles.ts'
import { valueAt, withValue, type Written } from './written.ts'

const typed = ({ target }: Event): string => (target as HTMLInputElement).value.trim()

/** Fields over settings as a file has them. Sends `change` with the new object, or with null once nothing is left. */
export class WrittenForm extends LitElement {
  @property({ attribute: false }) value: Written | null | undefined

  static override styles = [
    shared,
    css`
      .fields {
        display: grid;
        grid-template-columns: repeat(auto-fit, minmax(min(100%, 13rem), 1fr));
        align-items: end;
        gap: var(--gap);
      }
      h3 {
        margin-top: 0.6rem;
      }
      .tick {
        display: flex;
        align-items: center;
        gap: 0.6rem;
        min-height: 2.75rem;
      }
      .tick input {
        flex: none;
        width: 1.4rem;
        height: 1.4rem;
      }
    `,
  ]

  protected field(
    label: string,
    path: string,
    hint: string,
    read = (text: string): unknown => text,
  ): TemplateResult {
    return this.input(label, this.get(path), hint, (text) => this.set({ [path]: read(text) }))
  }

  protected input(label: string, value: unknown, hint: string, take: (text: string) => void): TemplateResult {
    return html`<label class="field">
      ${label}
      <input
        .value=${String(value === false ? '' : (value ?? ''))}
        placeholder=${hint}
        autocapitalize="off"
        @change=${(event: Event) => take(typed(event))}
      />
    </label>`
  }

  protected select(
    label: string,
    names: Record<string, string>,
    chosen: string,
    choose: (id: string) => void,
  ): TemplateResult {
    return html`<label class="field">
      ${label}
      <select @change=${(event: Event) => choose(typed(event))}>
        ${Object.entries(names).map(([id, name]) => html`<option value=${id} .selected=${live(id === chosen)}>${name}</option>`)}
      </select>
    </label>`
  }

  protected tick(label: string, on: boolean, turn: (on: boolean) => void): TemplateResult {
    return html`<label class="tick"
      ><input type="checkbox" .checked=${live(on)} @change=${() => turn(!on)} />${label}</label
    >`
  }

  protected get(path: string): unknown {
    return valueAt(this.value, path)
  }

  protected list<T>(path: string): T[] {
    return [this.get(path) ?? []].flat() as T[]
  }

  protected set(changes: Written): void {
    this.value = Object.entries(changes).reduce<Written | undefined>(
      (value, [path, to]) => withValue(value, path, to),
      this.value ?? undefined,
    )
    this.dispatchEvent(new CustomEvent('change', { detail: this.value ?? null, bubbles: true }))
  }
}
