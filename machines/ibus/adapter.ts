import { assign, emit, setup } from 'xstate';

import { type Notice, notice } from '../kernel/events.js';
import type { SerialCommand, SerialEvent } from '../kernel/serial-port.js';
import type { BusState, Traffic } from './events.js';

/** Modules power down after this much silence; any frame wakes them. */
const SLEEP_AFTER_MS = 60_000;
const REOPEN_AFTER_MS = 500;
const OPEN_LIMIT_MS = 10_000;

type InputEvent =
  Extract<SerialEvent<'serial'>, { type: 'serial.opened' | 'serial.closed' }> | Traffic;

/** Keeps the adapter open, and knows whether the bus behind it is awake. */
export const ibusAdapterMachine = setup({
  types: {
    context: {} as { fault: string | null },
    events: {} as InputEvent,
    emitted: {} as SerialCommand<'serial'> | BusState | Notice,
  },
  actions: {
    open: emit({ type: 'serial.open' }),
    report: emit((_, state: BusState['state']) => ({ type: 'ibus.state' as const, state })),
    noteFault: assign({
      fault: ({ event }) => (event.type === 'serial.closed' ? event.reason : null),
    }),
    tellFault: emit(({ context }) => notice('warn', `Waiting for the adapter. ${context.fault}`)),
    tellRecovery: emit(notice('info', 'The adapter is open')),
  },
  guards: {
    isNewFault: ({ context, event }) =>
      event.type === 'serial.closed' && event.reason !== context.fault,
    hadFault: ({ context }) => context.fault !== null,
    // Own frames do not count, or the bridge could keep itself and the car awake.
    isFromCar: ({ event }) => event.type === 'ibus.traffic' && event.kind === 'received',
  },
  delays: { silence: SLEEP_AFTER_MS, reopen: REOPEN_AFTER_MS, openLimit: OPEN_LIMIT_MS },
}).createMachine({
  id: 'ibusAdapter',
  context: { fault: null },
  initial: 'opening',
  on: {
    'serial.closed': [
      {
        guard: 'isNewFault',
        target: '.waiting',
        actions: ['noteFault', 'tellFault', { type: 'report', params: 'unplugged' }],
      },
      { target: '.waiting' },
    ],
  },
  states: {
    opening: {
      entry: 'open',
      on: {
        'serial.opened': [
          { guard: 'hadFault', target: 'awake', actions: ['noteFault', 'tellRecovery'] },
          { target: 'awake' },
        ],
      },
      after: { openLimit: { target: 'opening', reenter: true } },
    },
    waiting: { after: { reopen: 'opening' } },
    awake: {
      entry: { type: 'report', params: 'awake' },
      initial: 'listening',
      states: {
        listening: {
          on: { 'ibus.traffic': { guard: 'isFromCar', target: 'listening', reenter: true } },
          after: { silence: '#ibusAdapter.asleep' },
        },
      },
    },
    asleep: {
      description: 'Nothing is sent: a single frame would wake the whole car.',
      entry: { type: 'report', params: 'asleep' },
      on: { 'ibus.traffic': { guard: 'isFromCar', target: 'awake' } },
    },
  },
});
