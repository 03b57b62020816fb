import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { packagePath } from '../../../server/files/package-root.ts'
import { start } from '../../support/process.ts'

it("runs the manual's example through the package's own name", async () => {
  const [, script] = /```js\n(.*?)```/s.exec(readFileSync(packagePath('docs', 'structures.md'), 'utf8'))
  const { exited, output } = start(process.execPath, ['--input-type=module', '-e', script], {
    cwd: packagePath(),
  })
  expect([await exited, output]).toEqual([0, { stdout: '25 1.639\n', stderr: '' }])
})
