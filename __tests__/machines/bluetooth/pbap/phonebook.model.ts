import { expect } from '@jest/globals';

import {
  MAX_DOWNLOAD_ATTEMPTS,
  MAX_UNANSWERED_ATTEMPTS,
  phonebookMachine,
} from '../../../../machines/bluetooth/pbap/phonebook.js';
import { bare, callState, DOWN, UP } from '../hfp/samples.js';

export const models = [
  {
    machine: phonebookMachine,
    events: [
      ...[
        UP,
        DOWN,
        ...bare('phonebook.refresh', 'phonebook.pullFailed'),
        { type: 'phonebook.pullFailed', unanswered: true },
        callState('active'),
        callState('idle'),
      ],
      {
        type: 'phonebook.pulled',
        folder: 'pb',
        sizes: { contacts: 1, top: 0, recent: 0 },
        refused: 0,
      },
    ],
    rests: ['empty', 'connected.failed', 'connected.ready.current', 'connected.ready.inCall'],
    check({ before, event, after, sent }) {
      if (after.context.attempts > before.context.attempts)
        expect(after.context.attempts).toBeLessThanOrEqual(
          event.unanswered ? MAX_UNANSWERED_ATTEMPTS : MAX_DOWNLOAD_ATTEMPTS,
        );
      expect(sent('phonebook.clear')).toHaveLength(
        Number(after.matches('empty') && !before.matches('empty')),
      );
      if (after.matches('empty'))
        expect([after.context.sizes.contacts, sent('phonebook.pull')]).toEqual([0, []]);
    },
  },
];
