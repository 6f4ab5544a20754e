import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { scratchFolder } from '../support/scratch.js';

/** Gives its standard output. If it fails, the error has all that it wrote. */
export function run(cwd: string, program: string, ...words: string[]) {
  const { status, stdout, stderr, error } = spawnSync(program, words, { cwd, encoding: 'utf8' });
  if (status === 0) return stdout;
  throw error ?? new Error(`${[program, ...words].join(' ')} failed:\n${stdout}${stderr}`);
}

/** Of the build that is in dist/. */
export function tarball() {
  const folder = scratchFolder();
  run('.', 'npm', 'pack', '--ignore-scripts', '--pack-destination', folder);
  return join(folder, readdirSync(folder)[0]);
}

export function install(project: string, source: string) {
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  // Our lock file pins the versions to those that `npm ci` has already put in the cache.
  cpSync('package-lock.json', join(project, 'package-lock.json'));
  const flags = ['--offline', '--no-audit', '--allow-git=all'];
  run(project, 'npm', 'install', ...flags, source, '@types/node@20');
}
