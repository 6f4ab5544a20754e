export default {
  roots: ['<rootDir>/__tests__', '<rootDir>/examples'],
  testMatch: ['**/*.test.ts'],
  // They install the built package, which takes minutes: npm run test:package.
  testPathIgnorePatterns: ['/__tests__/package/'],
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: {
    '^dashbridge$': '<rootDir>/api/index.ts',
    '^dashbridge/(.*)$': '<rootDir>/api/$1.ts',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
  transform: {
    '\\.ts$': [
      'ts-jest',
      {
        useESM: true,
        diagnostics: false,
        tsconfig: {
          module: 'ESNext',
          moduleResolution: 'Bundler',
          target: 'ES2023',
          isolatedModules: true,
          esModuleInterop: true,
        },
      },
    ],
  },
  globalSetup: '<rootDir>/__tests__/support/bundle-first.js',
  setupFiles: ['<rootDir>/__tests__/support/seed-properties.ts'],
  reporters: ['default', '<rootDir>/__tests__/support/skip-reporter.js'],
  // Only what runs inside Jest counts, so the built command's own tests add nothing.
  collectCoverageFrom: ['{protocols,machines,actors,io,sim,cli}/**/*.ts'],
  coverageProvider: 'v8',
  coverageReporters: ['text-summary', 'html'],
  // Many suites mostly wait for a real process, so the core that Jest would spare is better used.
  maxWorkers: '100%',
  // No test measures time, so this only has to outlast a slow, busy machine.
  testTimeout: 120_000,
};
