import { assertEvent, assign, emit, setup } from 'xstate';

import { type HfpConnection, type HfpStatus, type Report, send, type Send } from './events.js';
import { isAtServiceLevel, isLinkDown } from './link-guards.js';

type Context = Omit<HfpStatus, 'type'>;

const UNKNOWN: Context = {
  service: 0,
  signal: 0,
  roaming: 0,
  battery: 0,
  operator: '',
  inBandRing: false,
};

/** Gathers the phone's network, signal and battery into one fact. */
export const hfpStatusMachine = setup({
  types: {
    context: {} as Context,
    events: {} as HfpConnection | Report<'hfp.indicators' | 'hfp.operator' | 'hfp.inBandRing'>,
    emitted: {} as HfpStatus | Send,
  },
  guards: {
    isAtServiceLevel,
    isLinkDown,
    changesNetwork: ({ context, event }) => {
      assertEvent(event, 'hfp.indicators');
      const { service, roaming } = { ...context, ...event.values };
      return service !== context.service || roaming !== context.roaming;
    },
  },
  actions: {
    forget: assign(UNKNOWN),
    note: assign(({ context, event }) => {
      if (event.type === 'hfp.operator') return { operator: event.operator };
      if (event.type === 'hfp.inBandRing') return { inBandRing: event.provided };
      if (event.type === 'hfp.connection') {
        return { inBandRing: event.features.includes('inBandRing') };
      }
      const { service, signal, roaming, battery } = { ...context, ...event.values };
      return { service, signal, roaming, battery };
    }),
    report: emit(({ context }) => ({ type: 'hfp.status' as const, ...context })),
    askIndicators: emit(send({ kind: 'readIndicators' })),
    askOperator: emit(send({ kind: 'readOperator' })),
  },
}).createMachine({
  id: 'hfpStatus',
  context: UNKNOWN,
  initial: 'offline',
  states: {
    offline: {
      entry: ['forget', 'report'],
      on: { 'hfp.connection': { guard: 'isAtServiceLevel', target: 'online', actions: 'note' } },
    },
    online: {
      entry: 'askIndicators',
      on: {
        'hfp.connection': { guard: 'isLinkDown', target: 'offline' },
        'hfp.indicators': [
          { guard: 'changesNetwork', actions: ['note', 'report', 'askOperator'] },
          { actions: ['note', 'report'] },
        ],
        'hfp.operator': { actions: ['note', 'report'] },
        'hfp.inBandRing': { actions: ['note', 'report'] },
      },
    },
  },
});
