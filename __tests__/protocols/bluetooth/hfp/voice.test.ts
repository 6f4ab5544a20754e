import { expect, test } from '@jest/globals';

import { voiceScaler } from '../../../../protocols/bluetooth/hfp/voice.js';

const bytes = (...samples: number[]) => Buffer.from(Int16Array.from(samples).buffer);

test.each([
  [15, [32_767, -32_768]],
  [5, [3_277, -3_277]],
  [0, [0, 0]],
])('gain %i scales samples that arrive cut in half', (level, scaled) => {
  const scale = voiceScaler();
  const input = bytes(32_767, -32_768);
  const output = [scale(input.subarray(0, 1), level), scale(input.subarray(1), level)];
  expect(Buffer.concat(output)).toEqual(bytes(...scaled));
});
