import { html, nothing, type TemplateResult } from 'lit'
import { customElement } from 'lit/decorators.js'
import { durationText } from '../../../core/display.ts'
import type { DrillView } from '../../../core/view.ts'
import { icon } from '../../icons.ts'
import { AskingPart, type Question } from '../asking.ts'
import { card } from '../page.ts'

const DRILL: Question = {
  heading: 'Send a drill?',
  text: 'Every recipient gets a message marked TEST ONLY, on every channel. Phones ring, and any siren sounds briefly.',
  confirm: 'Send the drill',
  path: '/api/drill',
}

const DELIVERIES = {
  queued: ['waiting to be sent', 'muted'],
  accepted: ['accepted by the service', 'muted'],
  retrying: ['not sent yet, trying again', 'warning'],
  failed: ['failed', 'problem'],
} as const

@customElement('hwap-drill')
export class Drill extends AskingPart {
  override render(): TemplateResult {
    const { drill } = this.context.view
    const content = html`<p>
        A drill sends a test alert to everyone on the site’s list, and shows who answers.
      </p>
      ${this.askButton('Send a drill', DRILL, { look: 'primary' })} ${drill ? this.results(drill) : nothing}`
    const last = drill ? `Last sent ${this.when(drill.startedAtMs)} by ${drill.by}` : 'None sent yet'
    return html`${card('Drill', content, last)}${this.questionSheet()}`
  }

  private results({ recipients, startedAtMs }: DrillView): TemplateResult {
    if (recipients.length === 0)
      return html`<p class="problem">It went to nobody: the site file lists no recipients.</p>`
    const people = recipients.filter(({ canAnswer }) => canAnswer)
    const answered = people.filter(({ answeredAtMs }) => answeredAtMs !== null)
    return html`<p class="figure" role="status">
        ${people.length > 0 ? `${answered.length} of ${people.length} answered` : 'No person is on the list'}
      </p>
      <ul class="list">
        ${recipients.map(
          ({ name, answeredAtMs, canAnswer, channels }) =>
            html`<li class="item">
              <div>
                <h3>${name}</h3>
                ${channels.map(({ channel, status, detail }) => {
                  const [words, look] = DELIVERIES[status]
                  const why = status !== 'accepted' && detail ? `, ${detail}` : ''
                  return html`<p class=${look}>${channel}: ${words}${why}</p>`
                })}
              </div>
              <span class="tag" data-tone=${canAnswer && answeredAtMs === null ? 'standby' : 'normal'}>
                ${
                  answeredAtMs !== null
                    ? html`${icon('done')} Answered in ${durationText(answeredAtMs - startedAtMs)}`
                    : canAnswer
                      ? 'No answer yet'
                      : 'Cannot answer'
                }
              </span>
            </li>`,
        )}
      </ul>`
  }
}
