// The form for a structure's file: its levels as a table, and a plain field for each other key that it has.
import { html, nothing, type TemplateResult } from 'lit'
import type { DisplayUnits } from '../../../core/display.ts'
import { valueOf } from '../page.ts'
import { asLimit, asNumber, isData, labelOf, partOf, rowsOf, withUnit, type Data } from './data.ts'
import { choiceField, formButton, more, textField, tick } from './fields.ts'

const STAGES: [string, string][] = [
  ['standby', 'Stand by'],
  ['lower', 'The crew acts'],
  ['evacuate', 'Evacuate'],
  ['keep-clear', 'Keep clear'],
]

/** Where a key's own name would not tell a person what to type. */
const LABELS: Record<string, string> = {
  top: 'Height of its top',
  measured_at: 'Height that the limits refer to',
  base: 'Base, front to back',
  clearance: 'Clearance, ground to bottom edge',
  depth: 'Depth, bottom edge to top edge',
  friction: 'Friction, or two materials',
  up_to: 'In gusts up to',
  on_ground: 'On the ground',
  offset: 'Offset of the weight from the middle, if any',
  mean_period: 'Period of the mean, if not 10 min',
  code: 'Wind code',
}

const CHOICES: Record<string, [string, string][]> = {
  code: [
    ['', 'ASCE 7-05'],
    ['asce-7-16', 'ASCE 7-16'],
    ['asce-7-22', 'ASCE 7-22'],
    ['en-1991', 'EN 1991'],
  ],
  exposure: [
    ['', 'Not stated: open country'],
    ['B', 'B: town or woods'],
    ['C', 'C: open country'],
    ['D', 'D: shore or flats'],
  ],
  terrain: [
    ['', 'Not stated: open country'],
    ['0', '0: sea'],
    ['I', 'I: flat and bare'],
    ['II', 'II: open country'],
    ['III', 'III: suburb'],
    ['IV', 'IV: city'],
  ],
}

/** By kind: keys that have a field even where the file leaves them out. */
const OFFERED: Record<string, string[]> = { ballasted: ['friction', 'offset'], 'goal-post': ['friction'] }
/** Groups of figures that an engineer's package may not give. */
const OPTIONAL = ['members', 'foundation', 'design', 'bare']
const SHORT_FORM = ['standby_over', 'heights', 'evacuate_over', 'keep_clear_over']

function rowsField(key: string, rows: Data[]): TemplateResult {
  const keys = [...new Set(rows.flatMap((row) => Object.keys(row)))]
  const isFlag = (name: string): boolean => rows.some((row) => typeof row[name] === 'boolean')
  const field = (row: Data, name: string): unknown =>
    isFlag(name) ? flagField(row, name) : anyField(row, name)
  return html`<fieldset class="stack">
    <legend>${labelOf(key)}</legend>
    ${rows.map(
      (row, i) =>
        html`<div class="fields">
          ${keys.map((name) => field(row, name))}
          ${rows.length > 1 ? formButton('Remove', () => rows.splice(i, 1), `Remove row ${i + 1}`) : nothing}
        </div>`,
    )}
    <div>${formButton('Add a row', () => rows.push({}))}</div>
  </fieldset>`
}

function flagField(data: Data, key: string): TemplateResult {
  return tick(LABELS[key] ?? labelOf(key), data[key] === true, (on) => (data[key] = on))
}

function anyField(data: Data, key: string): unknown {
  const value = data[key]
  const label = LABELS[key] ?? labelOf(key)
  if (typeof value === 'boolean') return flagField(data, key)
  if (isData(value))
    return html`<fieldset class="stack">
      <legend>${labelOf(key)}</legend>
      ${OPTIONAL.includes(key) ? html`<div>${formButton(`Leave out ${key}`, () => delete data[key])}</div>` : nothing}
      ${otherFields(value)}
    </fieldset>`
  if (CHOICES[key]) return choiceField(label, data, key, CHOICES[key])
  if (!Array.isArray(value)) return textField(label, data, key, { tidy: asNumber })
  if (value.some(isData)) return rowsField(key, value)
  const changed = (event: Event): unknown => (data[key] = valueOf(event).split('\n').map(asNumber))
  return html`<label class="field">
    ${label}, one to a line
    <textarea rows=${value.length + 1} .value=${value.join('\n')} @change=${changed}></textarea>
  </label>`
}

/** Each code has its own key for the ground, and refuses the other's. */
function windFields(wind: Data, kind: unknown): TemplateResult {
  const follow = (): unknown => delete wind[wind.code === 'en-1991' ? 'exposure' : 'terrain']
  return html`<fieldset class="stack" @change=${follow}>
    <legend>Wind</legend>
    <div class="fields">
      ${anyField(wind, 'code')} ${anyField(wind, wind.code === 'en-1991' ? 'terrain' : 'exposure')}
    </div>
    ${otherFields(wind, Object.keys(CHOICES), kind === 'goal-post' && wind.code === 'en-1991' ? ['truss_cf'] : [])}
  </fieldset>`
}

function otherFields(data: Data, skipped: string[] = [], offered: string[] = []): TemplateResult {
  const keys = [...new Set([...Object.keys(data), ...offered])].filter((key) => !skipped.includes(key))
  const isWhole = (key: string): boolean => typeof data[key] === 'object' && data[key] !== null
  const plain = keys.filter((key) => !isWhole(key))
  return html`${plain.length > 0 ? html`<div class="fields">${plain.map((key) => anyField(data, key))}</div>` : nothing}
  ${keys.filter(isWhole).map((key) => anyField(data, key))}`
}

function actionFields(actions: Data[]): unknown {
  return actions.map(
    (action, i) =>
      html`<div class="fields" role="group" aria-label="Action ${i + 1}">
        ${textField('Who', action, 'who', { hint: 'A role, such as riggers', list: 'roles' })}
        ${textField('Within (min)', action, 'within', { hint: 'Not timed', tidy: withUnit('min') })}
        ${textField('Does what', action, 'what', { wide: true })}
        ${formButton('Remove', () => actions.splice(i, 1), `Remove action ${i + 1}`)}
      </div>`,
  )
}

function levelFields(
  levels: Data[],
  level: Data,
  index: number,
  { speed, length }: DisplayUnits,
): TemplateResult {
  const until = partOf(level, 'until')
  const actions = (level.do = rowsOf(level, 'do'))
  const earlier = levels.slice(0, index).flatMap(({ name }) => (name ? String(name) : []))
  const terms = [
    level.height && `down to ${level.height}`,
    level.unless_done && `unless “${level.unless_done}” is done`,
    until.under && `until under ${until.under}`,
    until.for && `for ${until.for}`,
  ].filter(Boolean)
  return html`<fieldset
    class="level stack"
    style="--tone: var(--${STAGES.find(([stage]) => stage === level.stage)?.[0] ?? 'line'})"
  >
    <legend>Level ${index + 1}</legend>
    <div class="fields">
      ${textField('The order, in the plan’s words', level, 'name', { wide: true, required: true })}
      ${textField(`Gust (${speed})`, level, 'gust', { hint: 'over … or at …', tidy: asLimit(speed) })}
      ${textField(`Or mean (${speed})`, level, 'mean', { hint: 'None', tidy: asLimit(speed) })}
      ${choiceField('It means', level, 'stage', STAGES)}
    </div>
    ${actionFields(actions)}
    ${more(
      terms.length > 0 ? `More: ${terms.join(', ')}` : 'More: a height, an exception, when it ends',
      html`<div class="fields">
          ${textField(`Lower it to (${length})`, level, 'height', { tidy: withUnit(length) })}
          ${choiceField('Unless this is done', level, 'unless_done', [['', 'It always applies'], ...earlier])}
          ${textField(`Until gusts are under (${speed})`, until, 'under', { tidy: withUnit(speed) })}
          ${textField('For (min)', until, 'for', { tidy: withUnit('min') })}
        </div>
        ${level.height ? tick('At that height it is on the ground', level.on_ground === true, (on) => (level.on_ground = on || undefined)) : nothing}`,
    )}
    <div class="row">
      ${formButton('Add an action', () => actions.push({}))}
      ${formButton('Add a level above', () => levels.splice(index, 0, { stage: level.stage }))}
      ${levels.length > 1 ? formButton('Remove the level', () => levels.splice(index, 1)) : nothing}
    </div>
  </fieldset>`
}

/** Every `who` of these plans. */
export function rolesIn(structures: Data[]): string[] {
  const plans = structures.map(({ plan }) => plan).filter(isData)
  const actions = plans.flatMap((plan) => rowsOf(plan, 'levels')).flatMap((level) => rowsOf(level, 'do'))
  return [
    ...new Set(
      [...actions.map(({ who }) => who), ...plans.map((plan) => plan.lowered_by)].filter(Boolean).map(String),
    ),
  ]
}

export function structureFields(data: Data, units: DisplayUnits): TemplateResult {
  const plan = partOf(data, 'plan')
  const levels = rowsOf(plan, 'levels')
  const next = (): Data => {
    const last = STAGES.findIndex(([stage]) => stage === levels.at(-1)?.stage)
    return { stage: (STAGES[last + 1] ?? STAGES[last])?.[0] }
  }
  const lists = ['opening_checklist', 'daily_checks']
  const own = lists.filter((key) => key in data)
  const offered = OFFERED[String(data.kind)]
  const apart = [...(data.kind === 'table' ? ['top'] : []), ...(offered ? ['wind'] : [])]
  const terms = levels.length > 0 ? ['measured_at', 'mean_period'] : ['measured_at']
  const toLevels = (): void => {
    for (const key of SHORT_FORM) delete plan[key]
    plan.levels = [{ stage: 'standby' }]
  }
  return html`${otherFields(data, ['version', 'kind', 'name', 'plan', ...lists, ...apart], offered)}
    ${offered ? windFields(partOf(data, 'wind'), data.kind) : nothing}
    <h3>The plan${levels.length > 0 ? ', mildest level first' : ''}</h3>
    ${otherFields(plan, ['levels', ...terms])}
    ${levels.map((level, i) => levelFields(levels, level, i, units))}
    ${levels.length > 0 ? formButton('Add a level', () => levels.push(next())) : formButton('Type in the engineer’s own levels instead', toLevels)}
    ${more(
      ['How its limits are measured', ...terms.flatMap((key) => plan[key] || [])].join(': '),
      html`<div class="fields">${terms.map((key) => anyField(plan, key))}</div>`,
    )}
    ${
      own.length > 0
        ? more(
            'Its checklists',
            own.map((key) => anyField(data, key)),
          )
        : nothing
    }
    <datalist id="roles">${rolesIn([data]).map((role) => html`<option value=${role}></option>`)}</datalist>`
}
