import { existsSync, readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { parseLogOptions } from '../../logs/index.ts'
import { lacks, recorded } from '../support/needs.ts'
import { asksFor, readPath } from './read.ts'

const list = recorded('failing', 'expected.json')
const cases = Object.entries(existsSync(list) ? JSON.parse(readFileSync(list, 'utf8')) : {})

function open(name, args) {
  const flags = args.flatMap((arg, i) => (i % 2 === 0 ? [[arg.slice(2), args[i + 1]]] : []))
  return readPath(recorded('failing', name), parseLogOptions(Object.fromEntries(flags)))
}

describe.skipIf(lacks('recordings'))('awkward exports', () => {
  it.each(cases.filter(([, { rows }]) => rows > 0))('%s gives its known peak', async (name, expected) => {
    const { gusts, times, lines } = await open(name, expected.args)
    expect(gusts).toHaveLength(expected.rows)
    expect(Math.max(...gusts)).toBe(expected.peak_mph)
    expect(times[gusts.indexOf(expected.peak_mph)]).toContain(expected.peak_time)
    expect(lines.skipped).toBe(0)
  })

  it('a wind run is no speed', async () => {
    await expect(open('weewx-windrun.csv', ['--unit', 'mph'])).rejects.toMatchObject(asksFor('column'))
  })
})
