import { expect, test } from '@jest/globals';

import { FateOrder, MAX_WAITING_FATES } from '../../../actors/wifi/pipeline/replay/fate-order.js';

test('a frame that is held for ever does not keep all later fates in memory', () => {
  const listed = [];
  const order = new FateOrder(({ frame }) => listed.push(frame));
  for (let frame = 2; frame <= MAX_WAITING_FATES + 1; frame++) order.add({ frame });
  expect(listed).toEqual([]);

  order.add({ frame: MAX_WAITING_FATES + 2 });
  order.add({ frame: 1 });
  expect([listed[0], listed.at(-1), listed.length]).toEqual([2, 1, MAX_WAITING_FATES + 2]);
});
