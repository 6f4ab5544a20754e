import { assign, emit, setup } from 'xstate';

import { type Received, type Send, sendMessage } from '../../machines/ibus/events.js';
import { Address } from '../../protocols/ibus/address.js';
import type { ClusterKind, IgnitionPosition } from '../../protocols/ibus/messages/cluster.js';
import type { SimIgnition, TurnKey } from './events.js';

const route = { src: Address.IKE, dst: Address.GLO };

/** The ignition lock, and the cluster that reports it. Only a high cluster has a line of text. */
export const simClusterMachine = setup({
  types: {
    input: {} as { kind: ClusterKind },
    context: {} as { kind: ClusterKind; position: IgnitionPosition; text: string },
    events: {} as TurnKey | Received<'ignitionRequest' | 'codingRequest' | 'titleText'>,
    emitted: {} as Send | SimIgnition,
  },
  actions: {
    turn: assign(({ event }) => (event.type === 'sim.turnKey' ? { position: event.position } : {})),
    power: emit(({ context }) => ({ type: 'sim.ignition' as const, position: context.position })),
    sendIgnition: emit(({ context }) =>
      sendMessage({ type: 'ignition', ...route, position: context.position }),
    ),
    sendCoding: emit(({ context }) =>
      sendMessage({
        type: 'coding',
        ...route,
        cluster: context.kind,
        language: 'britishEnglish',
        units: [],
        extra: [0, 0],
      }),
    ),
    show: assign(({ event }) => ('text' in event ? { text: event.text.slice(0, 20) } : {})),
    blank: assign({ text: '' }),
  },
  guards: {
    isOff: ({ context }) => context.position === 'off',
    isOn: ({ context }) => context.position !== 'off',
    isForLine: ({ context, event }) =>
      context.kind === 'high' && event.type === 'ibus.titleText' && event.dst === Address.IKE,
  },
}).createMachine({
  id: 'simCluster',
  context: ({ input }) => ({ ...input, position: 'off', text: '' }),
  initial: 'dark',
  on: {
    'sim.turnKey': { actions: ['turn', 'sendIgnition', 'power'] },
    'ibus.ignitionRequest': { actions: 'sendIgnition' },
    'ibus.codingRequest': { actions: 'sendCoding' },
  },
  states: {
    dark: { entry: 'blank', always: { guard: 'isOn', target: 'lit' } },
    lit: {
      always: { guard: 'isOff', target: 'dark' },
      on: { 'ibus.titleText': { guard: 'isForLine', actions: 'show' } },
    },
  },
});
