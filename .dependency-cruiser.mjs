/** What each folder may import besides itself and `core/`. `cli/`, `bench/` and `test/` may import anything. */
const LAYERS = {
  core: [],
  system: [],
  device: [],
  dashboard: [],
  sim: ['device/protocols'],
  logs: ['device/protocols'],
  record: ['system'],
  notify: ['system'],
  weather: ['system'],
  server: ['system', 'record', 'notify', 'weather'],
}

const rules = [
  ...Object.entries(LAYERS).map(([folder, allowed]) => ({
    name: `${folder}-keeps-to-its-layer`,
    from: { path: `^${folder}/` },
    to: { dependencyTypes: ['local'], pathNot: `^(${[folder, 'core', ...allowed].join('|')})/` },
  })),
  { name: 'core-does-no-io', from: { path: '^core/' }, to: { dependencyTypes: ['core'] } },
  { name: 'no-circle-even-for-types', from: {}, to: { circular: true } },
  {
    name: 'listed-as-dependency',
    comment: 'A library that runs in the product is a dependency, bundled or not, so that an audit sees it.',
    from: { pathNot: '^(test|bench)/|vite\\.config\\.ts$' },
    to: { dependencyTypes: ['npm-dev', 'npm-no-pkg'], pathNot: 'node_modules/@types/' },
  },
]

export default {
  forbidden: rules.map((rule) => ({ ...rule, severity: 'error' })),
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } },
}
