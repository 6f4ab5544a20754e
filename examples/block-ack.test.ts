import { expect, test } from '@jest/globals';
import { simulatedReceiver } from 'dashbridge/testing';

test('frames wait behind a hole, until a BAR gives it up', () => {
  const rx = simulatedReceiver();
  rx.associate();
  rx.addBlockAck({ tid: 0, start: 0 });
  rx.data({ tid: 0, sequence: 2 });
  rx.data({ tid: 0, sequence: 1 });
  rx.clock.advance(10);
  expect(rx.delivered).toEqual([]);

  rx.blockAckRequest({ tid: 0, start: 1 });

  expect(rx.delivered.map(({ sequence }) => sequence)).toEqual([1, 2]);
});
