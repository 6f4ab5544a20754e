// Plants small faults one at a time, in a copy of the source, and counts those that the tests notice.
// npm run mutate -- [MUTANTS_PER_AREA] [SEED] [AREA]
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

import { seededRandom } from '../protocols/kernel/random.js';
import { type Area, AREAS } from './mutate/areas.js';
import { type Mutant, mutantsOf, planted } from './mutate/mutants.js';

const LEAST_SHARE_KILLED = 0.9;
/** A fault that hangs the tests has been noticed too. */
const HANG_MS = 300_000;

const [perArea = '17', seed = '1', only] = process.argv.slice(2);
const files = execFileSync('git', ['ls-files'], { encoding: 'utf8' }).trim().split('\n');
const { default: jestConfig } = (await import(pathToFileURL('jest.config.js').href)) as {
  default: object;
};
const scratch = mkdtempSync(join(tmpdir(), 'dashbridge-mutate-'));
const copy = join(scratch, 'project');

function testsPass({ tests, models }: Area): boolean {
  const config = JSON.stringify({ ...jestConfig, rootDir: copy, globalSetup: undefined });
  const jest = ['--experimental-vm-modules', 'node_modules/jest/bin/jest.js', '--config', config];
  return tests.every(
    (patterns) =>
      spawnSync(process.execPath, [...jest, '--runInBand', '--bail', '--forceExit', ...patterns], {
        cwd: copy,
        env: { ...process.env, MODELS: models },
        stdio: 'ignore',
        timeout: HANG_MS,
        killSignal: 'SIGKILL',
      }).status === 0,
  );
}

function sampleOf({ source }: Area): Mutant[] {
  const random = seededRandom(Number(seed));
  return files
    .filter((path) => source.test(path) && path.endsWith('.ts'))
    .flatMap((path) => mutantsOf(path, readFileSync(path, 'utf8')))
    .map((mutant) => ({ mutant, lot: random() }))
    .sort((first, second) => first.lot - second.lot)
    .slice(0, Number(perArea))
    .map(({ mutant }) => mutant);
}

function isKilled(mutant: Mutant, area: Area): boolean {
  const text = readFileSync(mutant.path, 'utf8');
  writeFileSync(join(copy, mutant.path), planted(text, mutant));
  const survives = testsPass(area);
  writeFileSync(join(copy, mutant.path), text);
  if (survives) {
    const change = `${mutant.original} → ${mutant.replacement}`.replace(/\s+/g, ' ');
    console.log(`Survived: ${mutant.path}:${mutant.line}  ${change}`);
  }
  return !survives;
}

try {
  for (const path of files) cpSync(path, join(copy, path));
  symlinkSync(resolve('node_modules'), join(copy, 'node_modules'));
  symlinkSync(resolve('../shared'), join(scratch, 'shared'));
  const results = AREAS.filter(({ name }) => name === (only ?? name)).flatMap((area) => {
    if (!testsPass(area)) throw new Error(`The tests of ${area.name} fail with no fault planted`);
    const outcomes = sampleOf(area).map((mutant) => isKilled(mutant, area));
    console.log(`${area.name}: ${outcomes.filter(Boolean).length} of ${outcomes.length} killed`);
    return outcomes;
  });
  const killed = results.filter(Boolean).length;
  console.log(`In all: ${killed} of ${results.length} killed`);
  if (!(killed / results.length >= LEAST_SHARE_KILLED)) process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true });
}
