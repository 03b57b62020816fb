import { html, nothing, type TemplateResult } from 'lit'
import { customElement } from 'lit/decorators.js'
import { AskingPart, type Question } from '../asking.ts'
import { card } from '../page.ts'

const HANDOVER: Question = {
  heading: 'Hand over',
  text: 'The handover goes on the record. To give an all-clear, they must sign in with the responsible person’s link.',
  fields: [{ name: 'to', label: 'Who is responsible from now on?', maxLength: 60 }],
  confirm: 'Record the handover',
  path: '/api/event/handover',
}

/** The event that is running, and who answers for it. */
@customElement('hwap-event-card')
export class EventCard extends AskingPart {
  override render(): TemplateResult {
    const { event, responsible } = this.context.view.operations
    const disabled = this.isCrew
    const content = html`<ul class="list">
        <li class="item">
          <div>
            <p class="figure">${event?.name ?? 'No event is running'}</p>
            <p class="muted">
              ${event ? `Started ${this.when(event.startedAtMs)}` : 'Start one when the build begins. The wind is watched either way.'}
            </p>
          </div>
          ${
            event
              ? this.askButton('End event', this.end(event.name), { disabled })
              : this.askButton('Start event', this.start(), { disabled, look: 'primary' })
          }
        </li>
        <li class="item">
          <div>
            <p class="label">Responsible now</p>
            <p class="figure">${responsible ?? 'Nobody is named'}</p>
          </div>
          ${this.askButton(responsible ? 'Hand over' : 'Name someone', HANDOVER, { disabled })}
        </li>
      </ul>
      ${disabled ? html`<p class="muted">Only the responsible person can change these.</p>` : nothing}`
    return html`${card('Event', content)}${this.questionSheet()}`
  }

  private start(): Question {
    const { view, person } = this.context
    const initial = view.operations.responsible ?? person?.name
    return {
      heading: 'Start an event',
      text: 'An event runs from the start of the build to the end of the strike.',
      fields: [
        { name: 'name', label: 'Name of the event', maxLength: 100 },
        { name: 'responsible', label: 'Responsible person', maxLength: 60, initial },
      ],
      confirm: 'Start the event',
      path: '/api/event/start',
    }
  }

  private end(name: string): Question {
    return {
      heading: 'End the event?',
      text: `End “${name}” only when the strike is over. It cannot be opened again. Daily checks stop; the record is kept, and the wind is still watched.`,
      confirm: 'End the event',
      danger: true,
      path: '/api/event/end',
    }
  }
}
