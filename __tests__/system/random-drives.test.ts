import { rmSync } from 'node:fs';

import { expect, test } from '@jest/globals';

import { RandomDrive } from '../../scripts/soak/random-drive.js';
import { loadRecording } from '../../io/recording/recordings.js';

const HOUR = 3_600_000;

test.each([1, 2, 3, 4, 5])('random drives keep every promise, with seed %d', (offset) => {
  const drive = new RandomDrive(Number(process.env.SEED ?? 1) * 5 + offset);

  drive.until(HOUR);

  expect(drive.referee.counts.answersTimed).toBeGreaterThan(10);
});

test.each([
  [
    'a slow changer',
    /was not answered within 100 ms/,
    ({ bridge, clock }) => {
      for (let time = 0; time < HOUR; time += 20_000)
        clock.setTimeout(() => bridge.crash('changer'), time);
    },
  ],
  [
    'chatter with the key out',
    /was sent unasked/,
    ({ bridge, clock }) => {
      const frame = Uint8Array.of(0x18, 0x04, 0xff, 0x02, 0x01, 0xe0);
      for (let time = 0; time < HOUR; time += 21_000)
        clock.setTimeout(() => bridge.send({ type: 'serial.write', bytes: frame }), time);
    },
  ],
  [
    'a job off the list',
    /is not on the allow-list/,
    ({ bridge, clock }) => {
      const frame = Uint8Array.of(0x3f, 0x05, 0x00, 0x0c, 0x52, 0x01, 0x65);
      clock.setTimeout(() => bridge.send({ type: 'serial.write', bytes: frame }), 8_000);
    },
  ],
  [
    'a mute that stays',
    /still muted/,
    ({ bridge, clock }) => {
      const mute = () => bridge.send({ type: 'command.run', name: 'telephone.mute_command' });
      for (let time = 0; time < HOUR; time += 5_000) clock.setTimeout(mute, time);
    },
  ],
])('%s is caught, with the seed and a recording that replays', (_fault, verdict, sabotage) => {
  const drive = new RandomDrive(1_005);
  sabotage(drive.run);
  let message = '';
  try {
    drive.until(HOUR);
  } catch (error) {
    message = error.message;
  }

  expect(message).toMatch(verdict);
  const [, path] = /seed 1005 .* replay (\S+)/.exec(message);
  expect(loadRecording(path).play().transitions.length).toBeGreaterThan(0);
  rmSync(path);
});
