import { spawn } from 'node:child_process';
import { fstatSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect, test } from '@jest/globals';

import { CLI } from '../../support/cli.js';
import { eventually } from '../../support/eventually.js';
import { scratchFolder } from '../../support/scratch.js';

test.each([
  ['the journal', 0, /^<4>\w+: .*\/no\/ada pter is not there/m],
  ['anything else', 1, /^ +\d+\.\ds {2}\w+ +warning: .*\/no\/ada pter is not there/m],
])(
  'a line logged to %s has its form, and outside text cannot break it',
  async (_where, inodeOffset, line) => {
    const folder = scratchFolder();
    const log = openSync(join(folder, 'log'), 'w');
    const { dev, ino } = fstatSync(log);
    const words = [
      'run',
      '--port',
      '/no/ada\npter',
      '--phone',
      'none',
      '--listen',
      'off',
      '--state-dir',
      folder,
    ];
    const env = { ...process.env, JOURNAL_STREAM: `${dev}:${ino + inodeOffset}` };
    const daemon = spawn(process.execPath, [CLI, ...words], {
      env,
      stdio: ['ignore', 'ignore', log],
    });
    try {
      await eventually(() => expect(readFileSync(join(folder, 'log'), 'utf8')).toMatch(line));
    } finally {
      daemon.kill('SIGKILL');
    }
  },
);
