import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect, test } from '@jest/globals';

import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { commandPort } from '../../../io/kernel/command-port.js';
import { eventually } from '../../support/eventually.js';
import { scratchFolder } from '../../support/scratch.js';

function running(commands, ...names) {
  const clock = new VirtualClock();
  const port = commandPort(clock, commands);
  const events = [];
  port.events.subscribe((event) =>
    events.push(event.message ?? `${event.name} ${event.ok ? 'ok' : 'failed'}`),
  );
  for (const name of names) port.commands['command.run']({ type: 'command.run', name });
  return { clock, port, events };
}

test('commands run one at a time, and the last wish comes last', async () => {
  const log = join(scratchFolder(), 'log');
  const append = (word) => ['sh', '-c', `echo ${word} >> "$0"`, log];
  const { port } = running(
    { mute: append('mute'), unmute: append('unmute') },
    'mute',
    'unmute',
    'mute',
    'unmute',
    'other',
  );

  await port.close();

  expect(readFileSync(log, 'utf8')).toBe('mute\nmute\nunmute\n');
});

test('an argument is never read by a shell', async () => {
  const path = join(scratchFolder(), '$(echo x); y');
  await running({ touch: ['touch', path] }, 'touch').port.close();

  expect(existsSync(path)).toBe(true);
});

test.each([
  [
    ['no-such-program'],
    'mute failed: The program no-such-program was not found; install it, or put it on the PATH',
  ],
  [['sh', '-c', 'echo no pin >&2; exit 3'], 'mute failed: sh ended with status 3: no pin'],
])('a failure of %j is named', async (words, message) => {
  const { port, events } = running({ mute: words }, 'mute');
  await port.close();

  expect(events).toEqual([message, 'mute failed']);
});

test('a command that hangs is stopped, and the next one runs', async () => {
  const { clock, port, events } = running(
    { hang: ['sleep', '1000'], next: ['true'] },
    'hang',
    'next',
  );
  await eventually(() => expect(clock.pending).toBe(1));
  clock.advance(10_000);
  await port.close();

  expect(events).toEqual(['hang failed: sleep was stopped after 10 s', 'hang failed', 'next ok']);
});
