import { and, assertEvent, assign, emit, setup } from 'xstate';

import { type Received, type Send, sendMessage } from '../../machines/ibus/events.js';
import { Address } from '../../protocols/ibus/address.js';
import type { ClusterKind, IgnitionPosition } from '../../protocols/ibus/messages/cluster.js';
import type { SimIgnition, TurnKey } from './events.js';

const route = { src: Address.IKE, dst: Address.GLO };

const FACTORS = { ones: 1, tens: 10, hundreds: 100 };

/** The ignition lock, and the cluster that reports it. A high one shows text, and a low one a number. */
export const simClusterMachine = setup({
  types: {
    input: {} as { kind: ClusterKind | null },
    context: {} as { kind: ClusterKind | null; position: IgnitionPosition; text: string },
    events: {} as
      | TurnKey
      | Received<
          'ignitionRequest' | 'codingRequest' | 'titleText' | 'clusterNumber' | 'ping' | 'pong'
        >,
    emitted: {} as Send | SimIgnition,
  },
  actions: {
    turn: assign(({ event }) => {
      assertEvent(event, 'sim.turnKey');
      return { position: event.position };
    }),
    power: emit(({ context }) => ({ type: 'sim.ignition' as const, position: context.position })),
    sendIgnition: emit(({ context }) =>
      sendMessage({ type: 'ignition', ...route, position: context.position }),
    ),
    sendCoding: emit(({ context }) =>
      sendMessage({
        type: 'coding',
        ...route,
        cluster: context.kind ?? 'high',
        language: 'britishEnglish',
        units: [],
        extra: [0, 0],
      }),
    ),
    show: assign(({ event }) => {
      assertEvent(event, ['ibus.titleText', 'ibus.clusterNumber']);
      if (event.type === 'ibus.titleText') return { text: event.text.slice(0, 20) };
      return { text: event.scale === 'clear' ? '' : String(event.digits * FACTORS[event.scale]) };
    }),
    pong: emit(sendMessage({ type: 'pong', ...route, justStarted: false, variant: 0 })),
    blank: assign({ text: '' }),
  },
  guards: {
    isOff: ({ context }) => context.position === 'off',
    isOn: ({ context }) => context.position !== 'off',
    isOnBus: ({ context }) => context.kind !== null,
    isHigh: ({ context }) => context.kind === 'high',
    isLow: ({ context }) => context.kind === 'low',
    isForCluster: ({ event }) => {
      assertEvent(event, ['ibus.titleText', 'ibus.clusterNumber', 'ibus.ping']);
      return event.dst === Address.IKE;
    },
    isAnnounce: ({ event }) => {
      assertEvent(event, 'ibus.pong');
      return event.justStarted;
    },
  },
}).createMachine({
  id: 'simCluster',
  context: ({ input }) => ({ ...input, position: 'off', text: '' }),
  initial: 'dark',
  on: {
    'sim.turnKey': [
      { guard: 'isOnBus', actions: ['turn', 'sendIgnition', 'power'] },
      { actions: ['turn', 'power'] },
    ],
    'ibus.ignitionRequest': { guard: 'isOnBus', actions: 'sendIgnition' },
    'ibus.codingRequest': { guard: 'isOnBus', actions: 'sendCoding' },
    'ibus.ping': { guard: and(['isOnBus', 'isForCluster']), actions: 'pong' },
    'ibus.pong': {
      description: 'A module that has just started is told of the ignition.',
      guard: and(['isOnBus', 'isAnnounce']),
      actions: 'sendIgnition',
    },
  },
  states: {
    dark: { entry: 'blank', always: { guard: 'isOn', target: 'lit' } },
    lit: {
      always: { guard: 'isOff', target: 'dark' },
      on: {
        'ibus.titleText': { guard: and(['isHigh', 'isForCluster']), actions: 'show' },
        'ibus.clusterNumber': { guard: and(['isLow', 'isForCluster']), actions: 'show' },
      },
    },
  },
});
