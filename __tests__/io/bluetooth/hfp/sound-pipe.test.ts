import { closeSync, readSync } from 'node:fs';

import { afterEach, beforeEach, expect, test } from '@jest/globals';

import { openPipe, SoundPipe } from '../../../../io/bluetooth/hfp/sound-pipe.js';
import { bytesWaitingIn } from '../../../support/fake-bluealsa.js';

const FRAME_BYTES = 160;
let readEnd, pipe, next;

beforeEach(() => {
  const ends = openPipe();
  [readEnd, pipe, next] = [ends.readEnd, new SoundPipe(ends.writeEnd), 0];
});
afterEach(() => pipe.close());

/** Each frame holds its own number. Gives those that were taken. */
const write = (count: number) =>
  pipe
    .write(Array.from({ length: count }, () => new Int16Array(80).fill(next++)))
    .map(([number]) => number);
const read = (count: number) => readSync(readEnd, Buffer.alloc(count * FRAME_BYTES));
const waiting = () => bytesWaitingIn(readEnd) / FRAME_BYTES;

test("a reader that keeps up loses nothing, even of a device's long periods", () => {
  for (const burst of [1, 2, 13, 12, 13]) {
    expect(write(burst)).toHaveLength(burst);
    read(burst);
  }
  closeSync(readEnd);
});

test('of what a stalled writer has heaped up, only the newest is sent', () => {
  expect(write(200)).toEqual(Array.from({ length: 16 }, (_, at) => 184 + at));
  closeSync(readEnd);
});

test('after a stall of the reader, one gap brings the delay back down', () => {
  for (let frame = 0; frame < 200; frame++) write(1);
  expect(waiting()).toBe(8);

  const taken = Array.from({ length: 12 }, () => read(1) && write(1).length);

  expect([taken.join(''), waiting()]).toEqual(['000000111111', 2]);
  closeSync(readEnd);
});

test('a reader that has gone is noticed', async () => {
  closeSync(readEnd);
  expect(write(1)).toEqual([]);
  await expect(pipe.broken).resolves.toBeUndefined();
});
