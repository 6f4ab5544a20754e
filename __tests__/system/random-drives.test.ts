import { rmSync } from 'node:fs';

import { expect, test } from '@jest/globals';

import { RandomDrive } from '../../scripts/soak/random-drive.js';
import { loadRecording } from '../../io/recording/recordings.js';
import { CAR_MODELS } from '../../sim/car/models.js';

const HOUR = 3_600_000;

const CARS = Object.keys(CAR_MODELS);

test.each(CARS)('every invariant holds in random drives of the %s', (car) => {
  const drive = new RandomDrive(Number(process.env.SEED ?? 1) * CARS.length + CARS.indexOf(car));

  drive.until(HOUR / 3);

  expect(drive.run.config.sim.car).toBe(car);
  expect(drive.invariants.counts.answersTimed).toBeGreaterThan(5);
});

test.each([
  [
    'a slow changer',
    /was not answered within 100 ms/,
    ({ bridge, clock }) => {
      for (let time = 0; time < HOUR; time += 20_000)
        clock.setTimeout(() => bridge.actor('changer').ref && bridge.crash('changer'), time);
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
      for (let time = 8_000; time < HOUR; time += 20_000)
        clock.setTimeout(() => bridge.send({ type: 'serial.write', bytes: frame }), time);
    },
  ],
  [
    'a display that is never drawn',
    /titles have not returned/,
    ({ bridge }) => bridge.sendTo('line', { type: 'system.stopping' }),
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
  const drive = new RandomDrive(1_008);
  sabotage(drive.run);
  let message = '';
  try {
    drive.until(HOUR);
  } catch (error) {
    message = error.message;
  }

  expect(message).toMatch(verdict);
  const [, path] = /seed 1008 .* replay (\S+)/.exec(message);
  expect(loadRecording(path).play().transitions.length).toBeGreaterThan(0);
  rmSync(path);
});
