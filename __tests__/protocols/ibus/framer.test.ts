import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';

import { encodeFrame, isFrame } from '../../../protocols/ibus/frame.js';
import { flushFrames, NO_BYTES, readFrames } from '../../../protocols/ibus/framer.js';
import { fromHex, toHex } from '../../../protocols/kernel/hex.js';
import { anyFrame, inChunks, joined } from '../../support/frames.js';

const PING = '68 03 18 01 72';
const hexOf = (frames) => frames.map((frame) => toHex(frame));

const chunkSizes = fc.array(fc.integer({ min: 1, max: 80 }), { minLength: 1 });
const damagedTraffic = fc.array(fc.oneof(anyFrame, fc.uint8Array())).map(joined);

function frameAll(chunks) {
  const result = { frames: [], skipped: 0, mostPending: 0 };
  let pending = NO_BYTES;
  for (const chunk of [...chunks, 'silence']) {
    const step = chunk === 'silence' ? flushFrames(pending) : readFrames(pending, chunk);
    ({ pending } = step);
    result.frames.push(...step.frames);
    result.skipped += step.skipped;
    result.mostPending = Math.max(result.mostPending, pending.length);
  }
  return result;
}

describe('the framer', () => {
  test('gives a frame as soon as its last byte is in', () => {
    const first = readFrames(NO_BYTES, fromHex('68 03 18 01'));
    const second = readFrames(first.pending, fromHex('72 50'));
    expect([first.frames, hexOf(second.frames), toHex(second.pending)]).toEqual([[], [PING], '50']);
  });

  test('drops a frame with a wrong checksum, and keeps the next', () => {
    const { frames, skipped } = frameAll([fromHex(`68 03 18 01 73 ${PING}`)]);
    expect([hexOf(frames), skipped]).toEqual([[PING], 5]);
  });

  test('finds after silence the frame that a false length byte held up', () => {
    const stalled = readFrames(NO_BYTES, fromHex(`AA 30 ${PING}`));
    expect(stalled.frames).toEqual([]);
    expect(hexOf(flushFrames(stalled.pending).frames)).toEqual([PING]);
  });

  test('clean traffic comes out whole, however it is chunked', () => {
    fc.assert(
      fc.property(fc.array(anyFrame), chunkSizes, (sent, sizes) => {
        const { frames, skipped } = frameAll(inChunks(joined(sent), sizes));
        expect([hexOf(frames), skipped]).toEqual([hexOf(sent), 0]);
      }),
    );
  });

  test('damaged traffic gives the same frames, however it is chunked', () => {
    fc.assert(
      fc.property(damagedTraffic, chunkSizes, (bytes, sizes) => {
        expect(hexOf(frameAll(inChunks(bytes, sizes)).frames)).toEqual(
          hexOf(flushFrames(bytes).frames),
        );
      }),
    );
  });

  test('every byte is in one valid frame or counted as skipped, and little is held back', () => {
    fc.assert(
      fc.property(damagedTraffic, chunkSizes, (bytes, sizes) => {
        const { frames, skipped, mostPending } = frameAll(inChunks(bytes, sizes));
        expect(frames.every(isFrame)).toBe(true);
        expect(joined(frames).length + skipped).toBe(bytes.length);
        expect(mostPending).toBeLessThan(66);
      }),
    );
  });
});

describe('encoding a frame', () => {
  const parts = { src: 0x68, dst: 0x18, command: 0x01, data: [] };

  test('adds the length and the checksum', () => {
    expect(toHex(encodeFrame(parts))).toBe(PING);
  });

  test('refuses more data than a graphics stage is safe with', () => {
    expect(encodeFrame({ ...parts, data: Array(32).fill(1) })).toHaveLength(37);
    expect(() => encodeFrame({ ...parts, data: Array(33).fill(1) })).toThrow('at most 32');
  });

  test.each([256, -1, 1.5, NaN])('refuses %d as a byte', (value) => {
    expect(() => encodeFrame({ ...parts, data: [value] })).toThrow('does not fit in a byte');
  });
});
