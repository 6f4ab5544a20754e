import { expect } from '@jest/globals';

import { connectionMachine } from '../../../../machines/bluetooth/catalogue.js';
import { A, adapter, up } from '../samples.js';

export const models = [
  {
    machine: connectionMachine,
    inputs: [{ id: `hfp:${A}` }, { id: 'nonsense' }],
    events: [
      ...[adapter(), adapter([])],
      ...['connection.open', 'connection.close', 'stack.up'].map((type) => ({ type })),
      { type: 'stack.down', reason: 'lost' },
      ...['connecting', 'connected', 'disconnecting'].map((state) => up('hfp', A, state)),
    ],
    rests: ['connected'],
    check({ before, event, after, sent }) {
      const reported = sent('connection.changed').map(({ state }) => state);
      const hasMoved = before.value !== after.value && after.status === 'active';
      expect(reported).toEqual(hasMoved ? [after.value] : []);
      expect(sent('connection.closed')).toHaveLength(after.matches('closed') ? 1 : 0);
      if (event.type === 'connection.open' && !before.context.enabled) {
        expect(sent('stack.connect')).toEqual([]);
      }
    },
  },
];
