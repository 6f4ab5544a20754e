import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

import { describe, test } from '@jest/globals';

import { findProgram as findOnPath } from '../../io/kernel/find-program.js';

/** A path in the folder of public logs, captures and videos, which lies beside the repository. */
export const shared = (...parts: string[]) => resolve('../shared', ...parts);

/** Debian keeps servers in /usr/sbin, which is not on a user's PATH. */
export const findProgram = (name: string) => findOnPath(name, `${process.env.PATH}:/usr/sbin`);

function isAtHand(want: string) {
  if (want === 'root') return process.getuid?.() === 0;
  return want === 'shared' ? existsSync(shared()) : findProgram(want) !== undefined;
}

/**
 * A suite that wants programs, `'shared'` for the shared folder, or `'root'`. Without them it is reported as
 * skipped, and its body is never run, so it may read files while it defines tests.
 */
export function describeNeeding(wants: string[], title: string, suite: () => void) {
  const missing = wants.filter((want) => !isAtHand(want));
  if (missing.length === 0) return describe(title, suite);
  const names = missing.map((want) => (want === 'shared' ? '../shared' : want));
  describe.skip(`${title} (needs ${names.join(', ')})`, () => test('not run', () => undefined));
}
