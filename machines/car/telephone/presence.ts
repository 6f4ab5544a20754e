import { assertEvent, assign, emit, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import {
  type BusState,
  type Received,
  type Send,
  sendMessage,
  type Withdraw,
} from '../../ibus/events.js';
import type { Settings } from '../display/events.js';
import type { Ignition, Rivals } from '../radio/events.js';
import type { TelephoneOn } from './events.js';

/** That of BMW's own Bluetooth unit, for which a monitor offers every page. */
const VARIANT = 0x38;

const PONG = { type: 'pong', src: Address.TEL, variant: VARIANT } as const;

/** Makes the car believe in a telephone: announces one, and answers pings for it. */
export const telephonePresenceMachine = setup({
  types: {
    context: {} as { isKeyIn: boolean },
    events: {} as Received<'ping'> | Rivals | BusState | Ignition | Settings,
    emitted: {} as Send | TelephoneOn | Withdraw,
  },
  guards: {
    isEnabled: ({ event }) => {
      assertEvent(event, 'car.settings');
      return event.settings.hands_free;
    },
    isKeyIn: ({ context }) => context.isKeyIn,
    isAwake: ({ event }) => {
      assertEvent(event, 'ibus.state');
      return event.state === 'awake';
    },
    isForTelephone: ({ event }) => {
      assertEvent(event, 'ibus.ping');
      return event.dst === Address.TEL;
    },
    hasOtherTelephone: ({ event }) => {
      assertEvent(event, 'car.rivals');
      return event.rivals.includes('telephone');
    },
  },
  actions: {
    noteKey: assign(({ event }) => {
      assertEvent(event, 'car.ignition');
      return { isKeyIn: event.position !== 'off' };
    }),
    announce: emit(
      sendMessage(
        { ...PONG, dst: Address.LOC, justStarted: true },
        { replace: 'telephone.announce' },
      ),
    ),
    answer: emit(({ event }) => {
      assertEvent(event, 'ibus.ping');
      return sendMessage({ ...PONG, dst: event.src, justStarted: false }, { priority: 'answer' });
    }),
    report: emit((_, on: boolean) => ({ type: 'telephone.on' as const, on })),
    withdraw: emit({ type: 'ibus.withdraw', prefix: 'telephone.' }),
  },
}).createMachine({
  id: 'telephonePresence',
  context: { isKeyIn: false },
  initial: 'disabled',
  on: { 'car.ignition': { actions: 'noteKey' } },
  states: {
    disabled: {
      entry: { type: 'report', params: false },
      on: { 'car.settings': { guard: 'isEnabled', target: 'enabled' } },
    },
    enabled: {
      initial: 'parked',
      on: {
        'car.settings': { guard: not('isEnabled'), target: 'disabled' },
        'ibus.ping': { guard: 'isForTelephone', actions: 'answer' },
        'car.rivals': { guard: 'hasOtherTelephone', target: 'yielding', actions: 'withdraw' },
      },
      states: {
        parked: {
          description: 'Answers only: whatever it began would keep the car awake.',
          entry: { type: 'report', params: false },
          always: { guard: 'isKeyIn', target: 'on' },
        },
        on: {
          entry: ['announce', { type: 'report', params: true }],
          always: { guard: not('isKeyIn'), target: 'parked' },
          on: { 'ibus.state': { guard: 'isAwake', actions: 'announce' } },
        },
      },
    },
    yielding: {
      description: 'Two telephones would fight over the displays, and both act on each key.',
      entry: { type: 'report', params: false },
      on: {
        'car.settings': { guard: not('isEnabled'), target: 'disabled' },
        'car.rivals': { guard: not('hasOtherTelephone'), target: 'enabled' },
      },
    },
  },
});
