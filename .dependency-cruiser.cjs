// What each folder of src may import besides itself.
const layers = {
  kernels: [],
  values: ['kernels/'],
  graph: ['kernels/random\\.ts$'],
  formats: ['values/', 'kernels/'],
  nodes: ['graph/', 'values/', 'kernels/'],
  report: ['graph/', 'values/'],
  experiments: ['graph/', 'values/', 'kernels/', 'nodes/', 'report/'],
};

module.exports = {
  forbidden: [
    ...Object.entries(layers).map(([layer, allowed]) => ({
      name: `${layer}-layer`,
      severity: 'error',
      from: { path: `^src/${layer}/` },
      to: { path: '^src/', pathNot: [`${layer}/`, ...allowed].map((path) => `^src/${path}`) },
    })),
    {
      name: 'cli-is-a-leaf',
      severity: 'error',
      from: { pathNot: '^src/cli/' },
      to: { path: '^src/cli/' },
    },
    {
      name: 'browser-safe',
      severity: 'error',
      from: { pathNot: '^src/(host|cli)/' },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'entry-without-host',
      severity: 'error',
      from: { path: '^src/index' },
      to: { path: '^src/host/' },
    },
    {
      name: 'kernels-are-numbers-only',
      severity: 'error',
      from: { path: '^src/kernels/' },
      to: { path: 'node_modules/(rxjs|chalk|immer)/' },
    },
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^src/kernels/assembly/' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'node', 'default'],
    },
  },
};
