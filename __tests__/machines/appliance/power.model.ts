import { expect } from '@jest/globals';

import { powerMachine } from '../../../machines/appliance/catalogue.js';

export const models = [
  {
    machine: powerMachine,
    inputs: [{ delayMs: 2_000 }],
    events: ['awake', 'asleep', 'unplugged'].map((state) => ({ type: 'ibus.state', state })),
    rests: ['up', 'down'],
    check({ before, event, after, sent }) {
      expect(sent('command.run')).toHaveLength(
        before.matches('drowsy') && after.matches('down') ? 1 : 0,
      );
      if (event.state === 'awake') expect(after.value).toBe('up');
    },
  },
];
