import { and, assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import { type Notice, notice } from '../../kernel/events.js';
import { type Failed, failed } from '../outcome.js';
import { type CallStack, callStack } from '../stack-port.js';
import type {
  AdapterChanged,
  DevicesChanged,
  PairingFinished,
  PairingWindow,
  PairingWindowCommand,
} from './events.js';

export const PAIRING_WINDOW_MS = 180_000;

function hasPairedPhone({ devices }: DevicesChanged): boolean {
  return devices.some(({ paired, kind }) => paired && kind === 'phone');
}

/** Decides when the car can be found, and when it takes a new device. */
export const pairingWindowMachine = setup({
  types: {
    context: {} as { hasPhone: boolean | null },
    events: {} as PairingWindowCommand | AdapterChanged | DevicesChanged | PairingFinished | Failed,
    emitted: {} as PairingWindow | CallStack | Failed | Notice,
  },
  guards: {
    hasAdapter: ({ event }) => event.type === 'bluetooth.adapter' && event.adapter !== undefined,
    lacksAdapter: ({ event }) => event.type === 'bluetooth.adapter' && !event.adapter,
    hasPhone: ({ context }) => context.hasPhone === true,
    hasNoPhone: ({ context }) => context.hasPhone === false,
    listsNoPhone: ({ event }) => event.type === 'bluetooth.devices' && !hasPairedPhone(event),
    wasRefused: ({ event }) =>
      event.type === 'bluetooth.failed' &&
      event.call === 'gap.setPairable' &&
      event.error !== 'invalid-state',
    succeeded: ({ event }) => event.type === 'pairing.finished' && !event.error,
  },
  actions: {
    noteDevices: assign(({ event }) => {
      assertEvent(event, 'bluetooth.devices');
      return { hasPhone: hasPairedPhone(event) };
    }),
    setAdapter: enqueueActions(({ enqueue }, open: boolean) => {
      const discoverable = open ? 'general' : 'no';
      enqueue.emit(callStack({ type: 'gap.setPairable', pairable: open }));
      enqueue.emit(callStack({ type: 'gap.setScanMode', connectable: true, discoverable }));
    }),
    report: emit((_, open: boolean) => ({ type: 'pairing.window' as const, open })),
    announce: emit(notice('info', 'Bluetooth is open for pairing: choose the car on the phone')),
    complain: emit(({ event }) => {
      assertEvent(event, 'bluetooth.failed');
      return notice('warn', `The adapter does not follow the pairing window: ${event.detail}`);
    }),
    refuse: emit(failed({ type: 'pairing.open' }, 'invalid-state', 'There is no adapter')),
  },
  delays: { window: PAIRING_WINDOW_MS },
}).createMachine({
  id: 'pairingWindow',
  context: { hasPhone: null },
  meta: { ownerEvents: ['pairing.open', 'pairing.close'] },
  initial: 'unavailable',
  on: { 'bluetooth.devices': { actions: 'noteDevices' } },
  states: {
    unavailable: {
      entry: { type: 'report', params: false },
      on: {
        'bluetooth.adapter': { guard: 'hasAdapter', target: 'available' },
        'pairing.open': { actions: 'refuse' },
      },
    },
    available: {
      initial: 'deciding',
      on: {
        'bluetooth.adapter': { guard: 'lacksAdapter', target: 'unavailable' },
        'pairing.open': '.open.onRequest',
        'bluetooth.failed': { guard: 'wasRefused', actions: 'complain' },
      },
      states: {
        deciding: {
          description: 'It waits for the list of devices.',
          always: [
            { guard: 'hasPhone', target: 'closed' },
            { guard: 'hasNoPhone', target: 'open' },
          ],
        },
        closed: {
          entry: [
            { type: 'setAdapter', params: false },
            { type: 'report', params: false },
          ],
          on: {
            'bluetooth.devices': {
              description: 'The last phone has been forgotten.',
              guard: and(['hasPhone', 'listsNoPhone']),
              target: 'open',
              actions: 'noteDevices',
            },
          },
        },
        open: {
          entry: [
            { type: 'setAdapter', params: true },
            { type: 'report', params: true },
            'announce',
          ],
          on: { 'pairing.close': 'closed' },
          initial: 'forFirstPhone',
          states: {
            forFirstPhone: {
              always: { guard: 'hasPhone', target: '#pairingWindow.available.closed' },
            },
            onRequest: {
              on: {
                'pairing.finished': {
                  guard: 'succeeded',
                  target: '#pairingWindow.available.deciding',
                },
              },
              after: { window: '#pairingWindow.available.deciding' },
            },
          },
        },
      },
    },
  },
});
