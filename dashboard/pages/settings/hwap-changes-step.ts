import { html, type TemplateResult } from 'lit'
import { customElement } from 'lit/decorators.js'
import type { SettingsView } from '../../../core/settings-view.ts'
import { card } from '../page.ts'
import { fileButton, lines } from './fields.ts'
import { Step } from './step.ts'

@customElement('hwap-changes-step')
export class ChangesStep extends Step {
  override render(): unknown {
    const { earlier } = this.settings
    return (
      this.checkCard() ??
      html`<div class="stack">
        ${card(
          'Another venue',
          html`<p>
              The download has the structures, anemometers and people, with their phone numbers and no
              secrets. Loading one replaces those here, once you have checked its plans.
            </p>
            <div class="buttons">
              <a class="button" href="/api/settings/download" download>Download this site</a>
              ${fileButton('Load a site', (file) => this.load(file))}
            </div>
            ${this.problemText()}`,
        )}
        ${card(
          'Earlier settings',
          html`<ul class="list">
            ${earlier.map((version, i) => this.item(version, i === 0))}
          </ul>`,
          earlier.length > 0 ? 'Newest first' : 'None yet',
        )}
      </div>`
    )
  }

  private item({ id, atMs, by, changes }: SettingsView['earlier'][number], isNow: boolean): TemplateResult {
    const restore = (): unknown =>
      this.check({ part: 'earlier', revision: this.settings.revision, id }, 'Go back to these')
    return html`<li class="item">
      <div>
        <h3>${this.when(atMs)}, ${by ? `by ${by}` : 'from the files'}</h3>
        ${lines(changes)}
      </div>
      ${isNow ? html`<span class="tag" data-tone="normal">In force</span>` : html`<button @click=${restore}>Restore…</button>`}
    </li>`
  }

  private async load(file: File): Promise<void> {
    const bundle = await file
      .text()
      .then(JSON.parse)
      .catch(() => null)
    if (bundle?.hwapSite === undefined) this.problem = `${file.name} is not a site that hwap downloaded.`
    else
      await this.check(
        { part: 'bundle', revision: this.settings.revision, bundle },
        'Confirm, and put it in force',
      )
  }
}
