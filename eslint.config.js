import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import ts from 'typescript-eslint'

const FOLDERS = ['core', 'device', 'server', 'dashboard', 'sim', 'cli', 'bench', 'test']

/** Lets a folder import only the folders named, and refuses any further patterns. */
function layer(folder, allowed, patterns = []) {
  const others = FOLDERS.filter((other) => other !== folder && !allowed.includes(other))
  const message = `${folder}/ may import only: ${allowed.join(', ') || 'itself'}.`
  return {
    files: [`${folder}/**`],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: `^(\\.\\./)+(${others.join('|')})/`, message }, ...patterns] },
      ],
    },
  }
}

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  ts.configs.recommended,
  { files: ['scripts/*.js'], languageOptions: { globals: { process: 'readonly', console: 'readonly' } } },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  layer('core', [], [{ regex: '^node:', message: 'core/ does no I/O.' }]),
  layer('device', ['core']),
  layer('server', ['core']),
  layer('dashboard', ['core']),
  layer(
    'sim',
    ['core', 'device'],
    [{ regex: '^(\\.\\./)+device/(?!protocols/)', message: 'sim/ may import only device/protocols/.' }],
  ),
  {
    files: ['core/**'],
    rules: {
      'no-restricted-globals': ['error', 'performance', 'process', 'setTimeout', 'setInterval', 'fetch'],
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now', message: 'Take the time as an argument.' },
      ],
    },
  },
)
