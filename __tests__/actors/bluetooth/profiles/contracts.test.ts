import { describe, test } from '@jest/globals';

import { hidDeviceContract, hidHostContract } from './hid-contract.js';
import { running, simulatedRig } from './rig.js';
import { streamsContract } from './streams-contract.js';

describe.each([
  ['SPP and L2CAP', streamsContract],
  ['the HID device', hidDeviceContract],
  ['the HID host', hidHostContract],
])('%s, on the simulated stack', (_, contract) => {
  const rig = simulatedRig();

  contract(
    (title, run) => test(title, () => running(rig.clock, run)),
    () => rig,
  );
});
