const LAYERS = ['protocols', 'machines', 'actors', 'io', 'sim', 'inspector', 'cli', 'api'];

/** What each layer may import besides itself. */
const MAY_IMPORT = {
  protocols: [],
  machines: ['protocols'],
  actors: ['protocols', 'machines'],
  io: ['protocols', 'machines', 'actors'],
  sim: ['protocols', 'machines', 'actors'],
  inspector: ['protocols'],
  cli: ['protocols', 'machines', 'actors', 'io', 'sim'],
};

const layerRules = Object.entries(MAY_IMPORT).map(([layer, allowed]) => ({
  name: `${layer}-imports-one-way`,
  severity: 'error',
  from: { path: `^${layer}/` },
  to: {
    path: `^(${LAYERS.filter((other) => other !== layer && !allowed.includes(other)).join('|')})/`,
    // The page shows actors' contexts, so it may name their types.
    ...(layer === 'inspector' && { dependencyTypesNot: ['type-only'] }),
  },
}));

module.exports = {
  forbidden: [
    ...layerRules,
    { name: 'no-cycle', severity: 'error', from: {}, to: { circular: true } },
    {
      name: 'pure-layers-do-no-io',
      severity: 'error',
      from: { path: '^(protocols|machines)/' },
      to: {
        dependencyTypes: ['core'],
        pathNot: '^(node:)?(crypto|buffer|util|string_decoder|zlib)$',
      },
    },
    {
      name: 'protocols-know-no-actors',
      severity: 'error',
      from: { path: '^protocols/' },
      to: { path: 'node_modules/(xstate|rxjs)/' },
    },
    {
      name: 'domains-meet-through-events',
      severity: 'error',
      from: { path: '^machines/([^/]+)/' },
      to: { path: '^machines/[^/]+/', pathNot: ['^machines/($1|kernel)/', 'events\\.ts$'] },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'node', 'default'],
    },
  },
};
