import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

import { beforeAll, expect, test } from '@jest/globals';

import { SAMPLES, withClaimsChecked } from '../support/samples.js';
import { scratchFolder } from '../support/scratch.js';
import { install, run, tarball } from './install.js';

/** The user's tools are this repository's own, linked in, which spares installing them again. */
const TOOLS = ['jest', 'ts-jest', 'typescript', 'vitest', '@jest/globals', '@types/jest'];
const JEST = resolve('node_modules/jest/bin/jest.js');
const EXAMPLES = readdirSync('examples').filter((name) => name.endsWith('.test.ts'));
/** One in each example, the README's, and two of what is inlined. */
const TEST_COUNT = EXAMPLES.length + 3;

const home = scratchFolder();
const tool = (name) => resolve('node_modules/.bin', name);
let packed;

function project(name: string, files: Record<string, string | object>) {
  const folder = join(home, name);
  mkdirSync(folder);
  for (const [file, content] of Object.entries(files)) {
    writeFileSync(
      join(folder, file),
      typeof content === 'string' ? content : JSON.stringify(content),
    );
  }
  return folder;
}

function projectWithTests(name: string, files: Record<string, string | object>) {
  const [imports, ...body] = withClaimsChecked(SAMPLES[0].code).split('\n\n');
  const readme = `import { expect, test } from '@jest/globals';\n${imports}\ntest('README', () => {\n${body.join('\n')}});`;
  const folder = project(name, { ...files, 'readme.test.ts': readme });
  for (const example of EXAMPLES) cpSync(join('examples', example), join(folder, example));
  cpSync('__tests__/package/consumer/inlined.ts', join(folder, 'inlined.test.ts'));
  return folder;
}

const passedIn = (report: string) => JSON.parse(report.slice(report.indexOf('{'))).numPassedTests;
const JEST_FLAGS = ['--json', '--runInBand', '--testTimeout=120000'];

beforeAll(() => {
  packed = tarball();
  install(home, packed);
  for (const name of TOOLS) {
    const link = join(home, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve('node_modules', name), link);
  }
}, 600_000);

test('Jest with ts-jest, as it comes, checks the types and passes', () => {
  const folder = projectWithTests('commonjs', {
    'package.json': { jest: { preset: 'ts-jest' } },
    'tsconfig.json': {
      compilerOptions: {
        module: 'commonjs',
        target: 'es2022',
        strict: true,
        types: ['node'],
        skipLibCheck: true,
      },
    },
  });

  expect(passedIn(run(folder, 'node', JEST, ...JEST_FLAGS))).toBe(TEST_COUNT);
});

test('Jest with ES modules passes', () => {
  const folder = projectWithTests('esm', {
    'package.json': { type: 'module', jest: { preset: 'ts-jest/presets/default-esm' } },
    'tsconfig.json': {
      compilerOptions: { module: 'nodenext', target: 'es2022', isolatedModules: true },
    },
  });

  const report = run(folder, 'node', '--experimental-vm-modules', JEST, ...JEST_FLAGS);
  expect(passedIn(report)).toBe(TEST_COUNT);
});

test('Vitest passes', () => {
  const options = { alias: { '@jest/globals': 'vitest' }, isolate: false, testTimeout: 120_000 };
  const folder = projectWithTests('vitest', {
    'package.json': { type: 'module' },
    'vitest.config.js': `export default ${JSON.stringify({ test: options })};`,
  });

  expect(passedIn(run(folder, tool('vitest'), 'run', '--reporter=json'))).toBe(TEST_COUNT);
});

test('node:test gets the same objects by require and by import', () => {
  const folder = project('node', {});
  cpSync('__tests__/package/consumer/both-ways.cjs', join(folder, 'both-ways.cjs'));

  const report = run(folder, 'node', '--test', '--test-reporter=tap', 'both-ways.cjs');
  expect(report).toContain('# pass 6\n');
});

test("the manual's samples compile, and what is internal is not in the types", () => {
  const samples = SAMPLES.filter(({ language }) => language === 'ts');
  const folder = project('samples', {
    ...Object.fromEntries(
      samples.map(({ name, code }) => [`${name.replace(/\W+/g, '-')}.mts`, code]),
    ),
    'internal.cts': `
      import type { ActorSystem, Subsystem } from 'dashbridge';
      // @ts-expect-error internal
      export type Feed = Subsystem['feed'];
      // @ts-expect-error internal
      export type Spawner = ActorSystem['spawner'];`,
    'tsconfig.json': {
      compilerOptions: {
        module: 'nodenext',
        target: 'es2023',
        strict: true,
        noEmit: true,
        types: ['node', 'jest'],
        skipLibCheck: true,
      },
    },
  });

  expect(run(folder, tool('tsc'))).toBe('');
});

test('publint and attw find nothing wrong', () => {
  expect(run(home, tool('publint'), 'run', packed, '--strict', '--level=warning')).toContain(
    'All good',
  );
  expect(run(home, tool('attw'), packed, '--no-definitely-typed')).toContain('No problems found');
});
