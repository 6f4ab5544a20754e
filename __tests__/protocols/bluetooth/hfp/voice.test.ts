import { expect, test } from '@jest/globals';

import {
  activityDetector,
  atGain,
  bytesOf,
  frameSplitter,
} from '../../../../protocols/bluetooth/hfp/voice.js';

const frames = (count: number, level: number) => Array(count).fill(new Int16Array(80).fill(level));

test.each([
  [15, [32_767, -32_768]],
  [5, [3_277, -3_277]],
  [0, [0, 0]],
])('gain %i scales samples', (level, scaled) => {
  expect(atGain(Int16Array.of(32_767, -32_768), level)).toEqual(Int16Array.from(scaled));
});

test('sound that arrives cut anywhere, even in a sample, comes out as whole frames', () => {
  const sound = Int16Array.from({ length: 170 }, (_, at) => at * 100 - 8_000);
  const split = frameSplitter(8_000);
  const parts = [[0, 1], [1, 161], [161]].map((ends) => split(bytesOf(sound).subarray(...ends)));
  expect(parts).toEqual([[], [sound.slice(0, 80)], [sound.slice(80, 160)]]);
});

test('speech is activity, through its pauses; idle noise and a click are none', () => {
  const detect = activityDetector();
  expect(detect([...frames(100, 100), ...frames(2, 30_000), ...frames(1, 0)])).toBe(false);
  expect(detect(frames(5, 1_000))).toBe(true);
  expect(detect(frames(150, 0))).toBe(true);
  expect(detect(frames(50, 0))).toBe(false);
});
