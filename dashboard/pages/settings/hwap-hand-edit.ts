import { html, nothing, type PropertyValues } from 'lit'
import { customElement } from 'lit/decorators.js'
import { card } from '../page.ts'
import { lines } from './fields.ts'
import { Step } from './step.ts'

/** Files that were changed by hand, and are not in force. */
@customElement('hwap-hand-edit')
export class HandEdit extends Step {
  override willUpdate(changed: PropertyValues): void {
    if (changed.has('settings')) this.needsReason = this.settings.edited?.needsReason ?? false
  }

  override render(): unknown {
    const { edited, problem, revision, earlier } = this.settings
    const undo = (): unknown => this.save({ part: 'earlier', revision, id: earlier[0]?.id })
    const undoButton = earlier[0]
      ? html`<button type="button" @click=${undo}>Put the files back as they were</button>`
      : nothing
    const apply = (): unknown => this.send('/api/site/reload', {})
    const words = edited
      ? html`${lines(edited.changes)}
        ${lines([...edited.looser.map((text) => `Looser: ${text}.`), ...edited.notes], 'warning')}`
      : html`${lines(problem?.split('\n') ?? [], 'problem')}
          <p>Mend it or put it back: hwap would not start again with it.</p>`
    return card(
      'The files were changed by hand',
      this.formOf(words, edited ? 'Apply the change' : 'Try again', apply, undoButton),
      'The old settings are still in force',
    )
  }
}
