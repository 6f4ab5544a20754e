import { spawn } from 'node:child_process';
import { text } from 'node:stream/consumers';

import { expect, test } from '@jest/globals';

import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { pipeFrom, startProgram } from '../../../io/kernel/program.js';
import { linesOf } from '../../../io/kernel/stream-lines.js';
import { MissingProgram } from '../../../io/kernel/find-program.js';
import { eventually } from '../../support/eventually.js';
import { describeNeeding } from '../../support/needs.js';
import { childrenOf, isRunning } from '../../support/processes.js';

test('arguments reach the program as they are', async () => {
  const words = ['two words', '$HOME', '"; echo', '-n', ''];
  const { child } = startProgram('printf', ['%s|', ...words], { stdio: 'pipe' });
  expect(await text(child.stdout!)).toBe(`${words.join('|')}|`);
});

test('a missing program is named', () => {
  expect(() => startProgram('no-such-player', [])).toThrow(new MissingProgram('no-such-player'));
});

test('its exit gives the end of what it complained of, however much that was', async () => {
  const exit = await startProgram('sh', ['-c', 'seq 100000 >&2; exit 3']).exit;

  expect(exit).toMatchObject({ status: 3, signal: null, wasStopped: false });
  expect(exit.summary).toBe('sh ended with status 3: 99998 99999 100000');
  expect(exit.errorLines.length).toBeLessThan(400);
});

test('the limit or an abort stops it, and leaves no timer', async () => {
  const [clock, abort] = [new VirtualClock(), new AbortController()];
  const exits = [
    startProgram('sleep', ['600'], { limit: { clock, milliseconds: 50 } }).exit,
    startProgram('sleep', ['600'], { limit: { clock, milliseconds: 99 }, signal: abort.signal })
      .exit,
  ];
  clock.advance(50);
  abort.abort();

  expect(await Promise.all(exits)).toMatchObject([{ wasStopped: true }, { wasStopped: true }]);
  expect(clock.pending).toBe(0);
});

test('its lines wait for a slow reader, and the last needs no ending', async () => {
  const program = startProgram('sh', ['-c', 'seq 99; printf Köln'], { stdio: 'pipe' });
  const lines = linesOf(pipeFrom(program, 1), 10);
  await eventually(() => expect(program.child.exitCode).toBe(0));

  expect((await lines.toArray()).slice(97)).toEqual(['98', '99', 'Köln']);
});

describeNeeding(['setpriv'], 'a tied child', () => {
  test('dies with a parent that is killed outright', async () => {
    const script = `import('./io/kernel/program.ts').then((m) => m.startProgram('sleep', ['600']))`;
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
