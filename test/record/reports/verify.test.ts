import { createHash } from 'node:crypto'
import { describe, expect, it } from 'vitest'
import { openRecord } from '../../../record/reports/index.ts'
import { opened, query, reading } from '../store/support.ts'
import { recording } from './support.ts'

/** Journal: 1 site, 2 seal of readings 1–60, 3 height, 4 seal of 61–120, 5 height. Readings 121–130 are unsealed. */
function written() {
  const made = recording()
  made.blow(0, 70, 20, { everyS: 1, speedMph: 19, directionDeg: 90 })
  made.confirm(70, 25)
  made.blow(70, 130, 40, { everyS: 1 })
  made.confirm(130, 12)
  return made
}

const copyOf = (id: number) =>
  `INSERT INTO readings SELECT ${id}, sensor, at_ms, 1, speed, direction, late, checksum FROM readings WHERE id = 1`

describe('verifying the record', () => {
  it('passes one that is untouched, while it is written and after a restart', async () => {
    const { record, store, dir, blow } = written()
    const checking = record.verify()
    blow(130, 200, 5, { everyS: 1 })
    expect((await checking).fault).toBeNull()
    store.close()
    // Three events, and five seals: minute 2 is in two batches, since it stood unsealed for too long.
    expect(await openRecord(dir).verify()).toMatchObject({ fault: null, readings: 200, entries: 8 })
  })

  it.each([
    [
      'UPDATE readings SET gust = 2900 WHERE id IN (77, 90)',
      'Reading 77 (sensor tower, 2026-06-13T19:01:16.000Z) has been altered.',
    ],
    ['UPDATE readings SET at_ms = at_ms + 1 WHERE id = 5', 'Reading 5 '],
    ['UPDATE readings SET speed = NULL WHERE id = 6', 'Reading 6 '],
    ['UPDATE readings SET direction = 91 WHERE id = 7', 'Reading 7 '],
    ['UPDATE readings SET late = 1 WHERE id = 8', 'Reading 8 '],
    ['UPDATE readings SET gust = 0 WHERE id = 125', 'Reading 125 '],
    ["UPDATE sensors SET name = 'roof'", 'Reading 1 (sensor roof'],
    ['DELETE FROM readings WHERE id = 61', 'Reading 61 is missing.'],
    ['DELETE FROM readings WHERE id > 127', 'Reading 128 is missing.'],
    [copyOf(500), 'Reading 500 (2026-06-13T19:00:00.000Z) has been added'],
    [copyOf(-1), 'Reading -1 '],
    [
      "UPDATE journal SET body = replace(body, 'Rigger', 'Promoter')",
      'Journal entry 3 (height, 2026-06-13T19:01:10.000Z) has been altered',
    ],
    ['UPDATE journal SET at_ms = at_ms - 60000 WHERE id = 5', 'Journal entry 5 '],
    [
      'UPDATE journal SET body = replace(body, \'"ratedGustMph":30\', \'"ratedGustMph":50\')',
      'Journal entry 1 (site',
    ],
    ['DELETE FROM journal WHERE id = 3', 'Journal entry 3 is missing'],
    ['DELETE FROM journal WHERE id > 3', 'Journal entry 4 is missing'],
    [
      'INSERT INTO journal SELECT 6, at_ms, type, body, hash FROM journal WHERE id = 5',
      'Journal entry 6 has been added',
    ],
    ['INSERT INTO journal SELECT 0, at_ms, type, body, hash FROM journal WHERE id = 5', 'Journal entry 0 '],
    [
      'UPDATE minutes SET peak = 2000',
      'The summary of sensor tower for 2026-06-13T19:01:00.000Z has been altered.',
    ],
    [
      "UPDATE minutes SET seconds = x''",
      'The summary of sensor tower for 2026-06-13T19:00:00.000Z has been altered.',
    ],
    ["UPDATE minutes SET spans = '0,1'", 'has been altered'],
    ['DELETE FROM minutes WHERE first_id = 61', '19:01:00.000Z is missing.'],
    [
      'INSERT INTO minutes SELECT sensor, minute + 9, 1, 2, 2, 0, 1, 0, spans, seconds FROM minutes LIMIT 1',
      '19:09:00.000Z has been added.',
    ],
    ['UPDATE head SET sealed_id = 0, digest = NULL', 'has been'],
  ])('catches %s', async (sql, fault) => {
    const { record, dir } = written()
    query(dir, sql)
    expect((await record.verify()).fault).toContain(fault)
  })

  it('catches a head that hides sealed readings from the report', async () => {
    const { store, record, dir } = written()
    store.close()
    query(dir, 'UPDATE head SET sealed_id = 60')
    expect((await record.verify()).fault).toBe('The mark of where the record ends has been altered.')
  })

  it.each([
    ['DELETE FROM journal WHERE id > 4', 'Journal entry 5 is missing'],
    [copyOf(131), 'Reading 131 '],
  ])('still catches %s after the server has run on', async (sql, fault) => {
    const { store, record, dir } = written()
    store.close()
    query(dir, sql)
    const again = opened(dir).store
    again.addReading(reading(200_000, 5))
    again.close()
    expect(again.problem).toBeNull()
    expect((await record.verify()).fault).toContain(fault)
  })

  it('catches by its printed hash a tail that was cut with care', async () => {
    const { record, dir } = written()
    const { hash } = await record.verify()
    expect((await record.verify({ hash })).anchor?.id).toBe(5)
    query(dir, 'DELETE FROM journal WHERE id = 5')
    query(dir, 'UPDATE head SET entry_id = 4, hash = (SELECT hash FROM journal WHERE id = 4)')
    expect((await record.verify({ hash })).fault).toContain('No entry has that hash')
  })

  it('hashes as the manual says', () => {
    const { store, dir } = opened()
    const sha256 = (text: string) => createHash('sha256').update(text).digest('hex')
    store.addReading(reading(0, 31.2, { directionDeg: 270 }))
    store.close()
    const body = `{"firstId":1,"lastId":1,"sha256":"${sha256('1,tower,1781377200000,3120,,270,0\n')}"}`
    const hash = sha256(`${'0'.repeat(64)}\n1\n1781377200000\nseal\n${body}`)
    expect(query(dir, 'SELECT body, hash FROM journal')).toEqual([{ body, hash }])
  })
})
