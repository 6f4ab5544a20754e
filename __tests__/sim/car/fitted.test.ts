import { expect, test } from '@jest/globals';

import { simulatedBridge } from '../../../sim/simulated-bridge.js';

test('a display that is not fitted names the cars that have one', () => {
  const { monitor, mid } = simulatedBridge({ car: 'e46-cd53', strict: true }).car;

  expect(() => monitor.rows).toThrow(/^The e46-cd53 has no board monitor; .*: e39-mk4, /);
  expect(() => monitor.turn(1)).toThrow('e39-mk4');
  expect(() => mid.labels).toThrow('The e46-cd53 has no MID; choose a car that has one: e39-mid');
});
