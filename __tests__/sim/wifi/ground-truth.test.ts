import { expect, test } from '@jest/globals';

import { compareWithReceiver } from '../../../scripts/wifi-truth/ground-truth.js';

const air = { loss: 0.2, reordering: 0.02, duplication: 0.05 };

test.each([
  [0, 0.99],
  [0.2, 0.93],
])('with a sniffer loss of %d, the replay tells what the receiver did', (snifferLoss, least) => {
  const result = compareWithReceiver({ air, snifferLoss, bursts: 30, seed: 1 });
  const { real, reported } = result.missedBySniffer;

  expect(result.held).toBeGreaterThan(result.packets / 3);
  expect(result.sameOutcome / result.packets).toBeGreaterThanOrEqual(least);
  expect(result.falseTimeouts).toBe(0);
  expect([reported, real > 0]).toEqual([real, snifferLoss > 0]);
});
