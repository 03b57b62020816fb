import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { parse } from 'yaml'
import * as library from '../../core/index.ts'
import { MAX_MESSAGE_BYTES } from '../../core/messages.ts'
import { readTextFile } from '../../system/yaml-file.ts'
import { FLEET_LIMITS } from '../../server/fleet/limits.ts'
import { LIMITS } from '../../server/limits.ts'
import { MAX_WAITING_READINGS } from '../../record/store/queue.ts'
import { scratchFile } from '../support/scratch.ts'
import { ROOT } from './checkout.ts'

const read = (path) => readFileSync(join(ROOT, path), 'utf8')

it('docs/api.md states each limit as it is', () => {
  const rows = read('docs/api.md')
    .split('## Limits')[1]
    .matchAll(/^\| (.+?) +\| ([\d,]+) ?(kB|MB)? +\|/gm)
  const stated = Object.fromEntries(
    [...rows].map(([, what, digits, unit]) => [
      what,
      Number(digits.replaceAll(',', '')) * ({ kB: 2 ** 10, MB: 2 ** 20 }[unit] ?? 1),
    ]),
  )
  const { 'Site or structure file': fileBytes, ...rest } = stated
  expect(rest).toEqual({
    'Request body': LIMITS.requestBytes,
    'Request body for settings': LIMITS.settingsBytes,
    'Uploaded log': LIMITS.uploadBytes,
    'Requests from one address, a second': LIMITS.requestsPerAddressPerSecond,
    'Wrong keys or tokens from one address, a minute': LIMITS.failedSignInsPerAddressPerMinute,
    'Sign-ins': LIMITS.signIns,
    'Connections to one port': LIMITS.connections,
    'Connections from one address': LIMITS.connectionsPerAddress,
    'WebSocket message from a client': LIMITS.socketMessageBytes,
    'Unsent to one WebSocket': LIMITS.socketBacklogBytes,
    'Packet to the built-in broker': LIMITS.mqttPacketBytes,
    'Wind message': MAX_MESSAGE_BYTES,
    'Messages from one sensor, a second': LIMITS.messagesPerSensorPerSecond,
    'Messages from one sensor, a minute': LIMITS.messagesPerSensorPerMinute,
    'Readings that wait for a failed disk': MAX_WAITING_READINGS,
    'Fleet: sites': FLEET_LIMITS.sites,
    'Fleet: summary': FLEET_LIMITS.summaryBytes,
    'Fleet: structures of one site': FLEET_LIMITS.structures,
    'Fleet: alerts of one site': FLEET_LIMITS.alerts,
    'Fleet: characters of one text': FLEET_LIMITS.textCharacters,
  })
  expect(Object.keys(rest)).toHaveLength(Object.keys(LIMITS).length + Object.keys(FLEET_LIMITS).length + 2)
  expect(readTextFile(scratchFile('site.yaml', '#'.repeat(fileBytes)))).toHaveLength(fileBytes)
  expect(() => readTextFile(scratchFile('site.yaml', '#'.repeat(fileBytes + 1)))).toThrow(/larger/)
})

it('docs/library.md lists exactly what the library exports', () => {
  const cells = [...read('docs/library.md').matchAll(/^\| (`.+?) +\|/gm)].map(([, cell]) => cell)
  const listed = cells.flatMap((cell) => [...cell.matchAll(/`(\w+)[^`]*`/g)].map(([, name]) => name))
  expect(listed.sort()).toEqual(Object.keys(library).sort())
})

it('the library names the key of bad data, and takes a structure with no plan only as a draft', () => {
  const data = { ...parse(read('examples/goal-post.yaml')), plan: undefined }
  expect(() => library.parseStructure(data)).toThrow(library.InputError)
  expect(() => library.parseStructure(data)).toThrow(/^plan: missing/)
  const draft = library.parseDraft(data)
  expect(library.proposePlan(draft, { heightsFt: [30, 25] }).plan.heights[0]).toMatchObject({
    heightFt: 30,
    ratedGustMph: 30,
  })
})
