import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

import { describe, test } from '@jest/globals';

/** A path in the folder of public logs, captures and videos, which lies beside the repository. */
export const shared = (...parts: string[]) => resolve('../shared', ...parts);

export function findProgram(name: string) {
  return [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin']
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

/**
 * A suite that wants programs, or `'shared'` for the shared folder. Without them it is reported as
 * skipped, and its body is never run, so it may read files while it defines tests.
 */
export function describeNeeding(wants: string[], title: string, suite: () => void) {
  const missing = wants.filter(
    (want) => !(want === 'shared' ? existsSync(shared()) : findProgram(want)),
  );
  if (missing.length === 0) return describe(title, suite);
  const names = missing.map((want) => (want === 'shared' ? '../shared' : want));
  describe.skip(`${title} (needs ${names.join(', ')})`, () => test('not run', () => undefined));
}
