import { expect } from '@jest/globals';

import { powerMachine } from '../../../machines/appliance/catalogue.js';

export const models = [
  {
    machine: powerMachine,
    inputs: [{ delayMs: 2_000, unpluggedMs: 900_000 }],
    events: [
      ...['awake', 'asleep', 'unplugged'].map((state) => ({ type: 'ibus.state', state })),
      ...['received', 'sent'].map((kind) => ({ type: 'ibus.traffic', kind })),
    ],
    rests: ['up', 'down'],
    check({ before, event, after, sent }) {
      expect(sent('command.run')).toHaveLength(
        !before.matches('down') && after.matches('down') ? 1 : 0,
      );
      const endsTheWait = before.matches('cutOff')
        ? event.kind === 'received'
        : event.state === 'awake';
      if (endsTheWait) expect(after.value).toBe('up');
      if (event.state === 'unplugged') expect(after.value).not.toBe('up');
    },
  },
];
