import { expect, test } from 'vitest'
import { readTextFile } from '../../system/yaml-file.ts'
import { loadSite } from '../../server/site/load.ts'
import { scratchFile } from '../support/scratch.ts'

const load = (content) => loadSite(scratchFile('site.yaml', content))
const bytes = (text) => Buffer.from(text, 'latin1')

test.each([
  ['between lines of backticks', '```yaml\nid: park\nname: Pääkenttä\n```\n'],
  ['in Windows-1252', bytes('id: park\nname: Pääkenttä\n')],
])('a site file is read %s', (_, content) => {
  expect(load(content).description.name).toBe('Pääkenttä')
})

test('lines that end in CR alone are lines', () => {
  expect(readTextFile(scratchFile('site.yaml', '# A\rid: park\r'))).toBe('# A\nid: park\n')
})

test.each([
  [
    'Cyrillic in Windows-1251',
    bytes('id: park\nname: \xd1\xf6\xe5\xed\xe0\n'),
    /line 2 .*Windows-1251.*UTF-8/,
  ],
  ['a version in quotes', 'version: "1"\n', /version: write 1 without quotes/],
  [
    'a number in quotes',
    'sensors: [{ id: a, gust_factor: "1.1" }]\n',
    /gust_factor: write 1.1 without quotes/,
  ],
  ['only a comment', '# id: park\n', /:1: the file is empty/],
  ['a later version', 'version: 2\n', /later release/],
  ['deep brackets', `id: park\nname: ${'['.repeat(200_000)}`, /:2: .*nested more than 50 deep/],
  [
    'deep keys',
    Array.from({ length: 999 }, (_, i) => `${' '.repeat(i)}a:`).join('\n'),
    /:51: .*nested more than 50 deep/,
  ],
  ['deep lists', '- '.repeat(200_000), /nested more than 50 deep/],
  ['a picture', bytes('\x89PNG\r\n\x1a\n\0\0\0\rIHDR'), /not text/],
])('%s is refused with its cause', (_, content, cause) => {
  expect(() => load(content)).toThrow(cause)
})
