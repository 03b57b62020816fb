// The edits of one part of a site. Each is refused if that part has changed since the person saw it.
import { isDeepStrictEqual } from 'node:util'
import { InputError, Refusal } from '../../../core/errors.ts'
import { dataOf, withData, type Data } from '../../../system/yaml-edit.ts'
import { idFrom, isInside, rowsOf, structurePath, type Draft } from './draft.ts'
import type { EditOf } from './edit.ts'

type List = 'sensors' | 'structures' | 'recipients'

export function checkUnchanged(now: unknown, before: unknown): void {
  if (isDeepStrictEqual(now ?? null, before ?? null)) return
  throw new Refusal(
    'Somebody else has changed this since you opened it, so nothing was saved. Open it again to see their change.',
  )
}

function setRow(draft: Draft, list: List, before: Data | null, row: Data | null, place?: number): void {
  const rows = rowsOf(draft.data, list)
  const label = list === 'recipients' ? 'name' : 'id'
  const index = before ? rows.findIndex((each) => each[label] === before[label]) : rows.length
  checkUnchanged(rows[index], before)
  rows.splice(index, 1)
  if (row) rows.splice(place ?? index, 0, row)
  draft.data[list] = rows
  if (rows.length === 0 && draft.data.setting_up) delete draft.data[list]
}

/** An id never changes, since devices and the record know a thing by it. */
function idOf(draft: Draft, list: List, before: Data | null, name: unknown): string {
  const taken = rowsOf(draft.data, list).map(({ id }) => id)
  return before ? String(before.id) : idFrom(name, list.slice(0, -1), (id) => taken.includes(id))
}

/** Takes an id out of each row's list. A row left with none has them all, which is the cautious side. */
function unlist(rows: Data[], key: List, id: unknown): void {
  for (const row of rows) {
    const left = Array.isArray(row[key]) ? row[key].filter((each) => each !== id) : []
    if (left.length > 0) row[key] = left
    else delete row[key]
  }
}

export function editSite(draft: Draft, { before, values }: EditOf<'site'>): void {
  for (const [key, value] of Object.entries(draft.take(values))) {
    if (['sensors', 'structures', 'setting_up'].includes(key))
      throw new InputError(`"${key}" is not saved with the site's own keys.`)
    checkUnchanged(draft.data[key], before[key])
    if (value === null) delete draft.data[key]
    else draft.data[key] = value
  }
}

export function editSensor(draft: Draft, { before, values, governs }: EditOf<'sensors'>): void {
  const id = idOf(draft, 'sensors', before, values?.name)
  const structures = rowsOf(draft.data, 'structures')
  const others = rowsOf(draft.data, 'sensors').map((each) => each.id)
  setRow(draft, 'sensors', before, values && Object.assign({ id }, draft.take(values), { id }))
  if (!values) unlist(structures, 'sensors', id)
  for (const row of before ? [] : structures) {
    const isGoverned = governs?.includes(String(row.id)) ?? true
    if (isGoverned && Array.isArray(row.sensors)) row.sensors = [...row.sensors, id]
    if (!isGoverned) row.sensors ??= others
  }
}

export function editRecipient(draft: Draft, { before, values, place }: EditOf<'recipients'>): void {
  setRow(draft, 'recipients', before, values && draft.take(values), place)
}

export function editStructure(draft: Draft, { before, values, file }: EditOf<'structures'>): void {
  const { site } = draft
  if (!values) {
    setRow(draft, 'structures', before, null)
    return unlist(rowsOf(draft.data, 'recipients'), 'structures', before?.id)
  }
  if (!draft.data.sensors)
    throw new InputError('Add an anemometer first: a structure is watched by its wind.')
  if (!before && !file) throw new InputError('A new structure needs its figures.')
  const id = idOf(draft, 'structures', before, file?.data.name)
  const row: Data = Object.assign({ id }, draft.take(values), { id })
  setRow(draft, 'structures', before, row)
  if (before?.file === undefined) delete row.file
  else row.file = before.file
  if (!file) return

  const path = before && structurePath(site, before)
  const old = path === null ? undefined : site.texts.get(path)
  checkUnchanged(old && dataOf(old, path ?? ''), file.before)
  const text = withData(file.text ?? old ?? '', file.data)
  if (text === old) return
  draft.toConfirm.push(id)
  const users = rowsOf(draft.data, 'structures').filter((each) => structurePath(site, each) === path)
  // A file that another structure, or another site, may be using is left as it is.
  if (path !== null && users.length === 1 && isInside(site.dir, path)) draft.put(path, text)
  else row.file = draft.add(id, text)
}
