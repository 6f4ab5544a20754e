import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

import { beforeAll, describe, expect, test } from '@jest/globals';

import { scratchFolder } from '../support/scratch.js';
import { install, run, tarball } from './install.js';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

const CONSUMER = `
import { EventBus, Rtos } from 'dashbridge';
import { timerMachine } from 'dashbridge/machines';
import { decodeMessage, fromHex } from 'dashbridge/protocols';
import * as sim from 'dashbridge/sim';
import { simulatedBridge } from 'dashbridge/testing';

const { car, phone, clock } = simulatedBridge({ car: 'e46-cd53', strict: true });
car.ignition('on');
car.radio.select('changer');
clock.advance(1_000);
const track: number = phone.player.trackNumber;
console.log(decodeMessage(fromHex('68 03 18 01 72')).type, timerMachine.id, track, Object.keys(sim).length > 0);

export function wrongUsesDoNotCompile(): void {
  // @ts-expect-error no such key position
  car.ignition('sideways');
  // @ts-expect-error no such event
  new EventBus<{ type: 'a' }>().trigger({ type: 'b' });
  // @ts-expect-error a queue of numbers
  new Rtos(clock).createQueue<number>({ capacity: 1 }).tryPush('one');
}
`;

/** The work tree as it stands, so that uncommitted changes are tested too. */
function gitUrl() {
  const folder = scratchFolder();
  const files = run(
    '.',
    'git',
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  ).split('\0');
  for (const file of files.filter(existsSync)) cpSync(file, join(folder, file));
  const git = (...words) =>
    run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', ...words);
  git('init');
  git('add', '.');
  git('commit', '-m', 'test');
  return `git+file://${folder}`;
}

describe.each([
  ['a tarball', tarball],
  ['a git URL', gitUrl],
])('installed elsewhere from %s', (_source, makeSource) => {
  const project = scratchFolder();
  const dashbridge = (...words) => run(project, 'node_modules/.bin/dashbridge', ...words);

  beforeAll(() => install(project, makeSource()), 600_000);

  test('the command runs', () => {
    writeFileSync(join(project, 'bus.log'), '68 03 18 01 72\n');

    expect(dashbridge('--version').trim()).toBe(version);
    expect(JSON.parse(dashbridge('ibus', 'decode', '--json', 'bus.log')).raw).toBe(
      '68 03 18 01 72',
    );
  });

  test('every export imports, with its types', () => {
    writeFileSync(join(project, 'consumer.ts'), CONSUMER);
    const options = [
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2023',
      '--types',
      'node',
      '--skipLibCheck',
    ];
    run(project, resolve('node_modules/.bin/tsc'), ...options, 'consumer.ts');

    expect(run(project, 'node', 'consumer.js')).toBe('ping timer 1 true\n');
  });

  test.each(['add-an-actor.mjs', 'drive-a-machine.mjs', 'spp-echo.mjs'])(
    'the example %s runs',
    (example) => {
      cpSync('examples', join(project, 'examples'), { recursive: true });

      // Each example asserts its own result, so a wrong one ends it with an error.
      expect(() => run(project, 'node', join('examples', example))).not.toThrow();
    },
  );
});
