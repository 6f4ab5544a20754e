import { assertEvent, assign, enqueueActions, not, setup } from 'xstate';

import type { Address } from '../../../protocols/bluetooth/address.js';
import { type Notice, notice } from '../../kernel/events.js';
import type { TapReport } from './events.js';

/** Who reads the I-Bus over SPP, and what the limits cost them. The frames go past it. */
export const ibusTapMachine = setup({
  types: {
    context: {} as {
      readers: Address[];
      counters: { refusedReaders: number; droppedFrames: number };
    },
    events: {} as TapReport,
    emitted: {} as Notice,
  },
  guards: { hasReaders: ({ context }) => context.readers.length > 0 },
  actions: {
    noteReaders: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'ibusTap.readers');
      for (const address of event.addresses.filter((each) => !context.readers.includes(each))) {
        enqueue.emit(notice('info', `${address} reads the I-Bus`));
      }
      enqueue.assign({ readers: event.addresses });
    }),
    countRefusal: assign({
      counters: ({ context: { counters } }) => ({
        ...counters,
        refusedReaders: counters.refusedReaders + 1,
      }),
    }),
    countDrops: assign(({ context: { counters }, event }) => {
      assertEvent(event, 'ibusTap.dropped');
      return { counters: { ...counters, droppedFrames: counters.droppedFrames + event.frames } };
    }),
  },
}).createMachine({
  id: 'ibusTap',
  context: { readers: [], counters: { refusedReaders: 0, droppedFrames: 0 } },
  initial: 'unread',
  on: {
    'ibusTap.readers': { actions: 'noteReaders' },
    'ibusTap.refused': { actions: 'countRefusal' },
    'ibusTap.dropped': { actions: 'countDrops' },
  },
  states: {
    unread: { always: { guard: 'hasReaders', target: 'read' } },
    read: { always: { guard: not('hasReaders'), target: 'unread' } },
  },
});
