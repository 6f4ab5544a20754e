import { expect, test } from '@jest/globals';

import { cachedByFrame } from '../../../cli/ibus/frame-cache.js';
import { toHex } from '../../../protocols/kernel/hex.js';
import { withChecksum } from '../../support/frames.js';

test('a repeated frame is worked out once', () => {
  let calls = 0;
  const count = cachedByFrame(() => ++calls);
  expect([1, 1, 2, 1].map((command) => count(withChecksum(0x68, 0x18, command, [])))).toEqual([
    1, 1, 2, 1,
  ]);
});

test("no frame gets another's result, even with more frames than slots", () => {
  const hexOf = cachedByFrame(toHex);
  const frames = Array.from({ length: 10_000 }, (_, count) =>
    withChecksum(0x80, 0xbf, 0x18, [count >> 8, count & 0xff]),
  );
  expect([...frames, ...frames].filter((frame) => hexOf(frame) !== toHex(frame))).toEqual([]);
});
