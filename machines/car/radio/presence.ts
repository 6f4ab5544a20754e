import { and, assertEvent, emit, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import { type BusState, type Received, type Send, sendMessage } from '../../ibus/events.js';
import type { Ignition } from './events.js';

/** A radio that knows of a changer pings it every 7.5 to 10 s, or asks for its status every 20 s. */
const UNPOLLED_MS = 21_000;

const pong = { type: 'pong', src: Address.CDC, variant: 0 } as const;

/** Makes the radio believe in a CD changer: announces one, and answers pings for it. */
export const changerPresenceMachine = setup({
  types: {
    events: {} as Received<'ping' | 'pong' | 'changerRequest'> | BusState | Ignition,
    emitted: {} as Send,
  },
  actions: {
    announce: emit(
      sendMessage(
        { ...pong, dst: Address.LOC, justStarted: true },
        { replace: 'changer.announce' },
      ),
    ),
    answer: emit(({ event }) => {
      assertEvent(event, 'ibus.ping');
      return sendMessage({ ...pong, dst: event.src, justStarted: false }, { priority: 'answer' });
    }),
  },
  guards: {
    isForChanger: ({ event }) => {
      assertEvent(event, ['ibus.ping', 'ibus.changerRequest']);
      return event.dst === Address.CDC;
    },
    isAwake: ({ event }) => {
      assertEvent(event, 'ibus.state');
      return event.state === 'awake';
    },
    isOff: ({ event }) => {
      assertEvent(event, 'car.ignition');
      return event.position === 'off';
    },
    isInferred: ({ event }) => {
      assertEvent(event, 'car.ignition');
      return event.inferred === true;
    },
    hasRadioRestarted: ({ event }) => {
      assertEvent(event, 'ibus.pong');
      return event.src === Address.RAD && event.justStarted;
    },
  },
  delays: { unpolled: UNPOLLED_MS },
}).createMachine({
  id: 'changerPresence',
  initial: 'starting',
  on: { 'ibus.ping': { guard: 'isForChanger', actions: 'answer' } },
  states: {
    starting: {
      description: 'No cluster has reported the key, so an announce is never repeated.',
      on: {
        'ibus.state': { guard: 'isAwake', actions: 'announce' },
        'car.ignition': [
          { guard: 'isOff', target: 'parked' },
          { guard: not('isInferred'), target: 'driving', actions: 'announce' },
        ],
      },
    },
    driving: {
      on: {
        'ibus.ping': { guard: 'isForChanger', target: 'driving', reenter: true, actions: 'answer' },
        'ibus.changerRequest': { guard: 'isForChanger', target: 'driving', reenter: true },
        'ibus.state': { guard: 'isAwake', actions: 'announce' },
        'ibus.pong': { guard: 'hasRadioRestarted', actions: 'announce' },
        'car.ignition': { guard: 'isOff', target: 'parked' },
      },
      after: { unpolled: { target: 'driving', reenter: true, actions: 'announce' } },
    },
    parked: {
      description: 'Answers only: anything periodic would keep the car awake.',
      on: {
        'car.ignition': [
          { guard: and(['isInferred', not('isOff')]), target: 'starting', actions: 'announce' },
          { guard: not('isOff'), target: 'driving', actions: 'announce' },
        ],
      },
    },
  },
});
