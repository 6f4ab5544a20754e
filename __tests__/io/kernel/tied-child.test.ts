import { spawn } from 'node:child_process';
import { text } from 'node:stream/consumers';

import { expect, test } from '@jest/globals';

import { MissingProgram, spawnTied } from '../../../io/kernel/tied-child.js';
import { eventually } from '../../support/eventually.js';
import { describeNeeding } from '../../support/needs.js';
import { childrenOf, isRunning } from '../../support/processes.js';

test('arguments reach the program as they are', async () => {
  const words = ['two words', '$HOME', '"; echo', '-n', ''];
  const child = spawnTied('printf', ['%s|', ...words]);
  expect(await text(child.stdout!)).toBe(`${words.join('|')}|`);
});

test('a missing program is named', () => {
  expect(() => spawnTied('no-such-player', [])).toThrow(new MissingProgram('no-such-player'));
});

describeNeeding(['setpriv'], 'a tied child', () => {
  test('dies with a parent that is killed outright', async () => {
    const script = `import('./io/kernel/tied-child.ts').then((m) => m.spawnTied('sleep', ['600']))`;
    const parent = spawn(process.execPath, ['--import', 'tsx', '-e', script]);
    const child = await eventually(() => {
      const children = childrenOf(parent.pid!, 'sleep');
      expect(children).toHaveLength(1);
      return children[0];
    });

    parent.kill('SIGKILL');

    await eventually(() => expect(isRunning(child)).toBe(false));
  });
});
