import { assign, emit, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import { type BusState, type Received, type Send, sendMessage } from '../../ibus/events.js';
import { notice, type Notice } from '../../kernel/events.js';
import type { Settings } from '../display/events.js';
import type { Ignition } from '../radio/events.js';
import type { TelephoneOn } from './events.js';

/** That of BMW's own Bluetooth unit, for which a monitor offers every page. */
const VARIANT = 0x38;

const PONG = { type: 'pong', src: Address.TEL, variant: VARIANT } as const;

/** Makes the car believe in a telephone: announces one, and answers pings for it. */
export const telephonePresenceMachine = setup({
  types: {
    context: {} as { isKeyIn: boolean },
    events: {} as Received<'ping' | 'pong'> | BusState | Ignition | Settings,
    emitted: {} as Send | TelephoneOn | Notice,
  },
  guards: {
    isEnabled: ({ event }) => 'settings' in event && event.settings.hands_free,
    isKeyIn: ({ context }) => context.isKeyIn,
    isAwake: ({ event }) => 'state' in event && event.state === 'awake',
    isForTelephone: ({ event }) => 'dst' in event && event.dst === Address.TEL,
    isOtherTelephone: ({ event }) =>
      event.type === 'ibus.pong' && event.src === Address.TEL && event.variant !== VARIANT,
  },
  actions: {
    noteKey: assign({ isKeyIn: ({ event }) => 'position' in event && event.position !== 'off' }),
    announce: emit(
      sendMessage(
        { ...PONG, dst: Address.LOC, justStarted: true },
        { replace: 'telephone.announce' },
      ),
    ),
    answer: emit(({ event }) => {
      const dst = 'src' in event ? event.src : Address.LOC;
      return sendMessage({ ...PONG, dst, justStarted: false }, { priority: 'answer' });
    }),
    report: emit((_, on: boolean) => ({ type: 'telephone.on' as const, on })),
    reportRival: emit(
      notice('warn', "The car's own telephone is on the bus; unplug it to use the car's call keys"),
    ),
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
        'ibus.pong': { guard: 'isOtherTelephone', target: 'yielding', actions: 'reportRival' },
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
      on: { 'car.settings': { guard: not('isEnabled'), target: 'disabled' } },
    },
  },
});
