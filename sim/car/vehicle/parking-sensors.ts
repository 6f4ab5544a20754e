import { assertEvent, assign, emit, not, setup } from 'xstate';

import { type Received, type Send, sendMessage } from '../../../machines/ibus/events.js';
import { Address } from '../../../protocols/ibus/address.js';
import type { PlaceObstacle, Shift } from './events.js';

const CLEAR = { left: null, centreLeft: null, centreRight: null, right: null };

/** Parking sensors that work in reverse, and speak only when asked. */
export const simParkingSensorsMachine = setup({
  types: {
    context: {} as { cm: number | null },
    events: {} as Shift | PlaceObstacle | Received<'diagnosticRequest'>,
    emitted: {} as Send,
  },
  actions: {
    place: assign(({ event }) => {
      assertEvent(event, 'sim.obstacle');
      return { cm: event.cm };
    }),
    answer: emit(({ context: { cm } }, active: boolean) =>
      sendMessage({
        type: 'parkingDistances',
        src: Address.PDC,
        dst: Address.DIA,
        active,
        rear: active ? { ...CLEAR, centreLeft: cm, centreRight: cm } : CLEAR,
        front: CLEAR,
      }),
    ),
  },
  guards: {
    isReverse: ({ event }) => {
      assertEvent(event, 'sim.shift');
      return event.gear === 'reverse';
    },
    isPoll: ({ event }) => {
      assertEvent(event, 'ibus.diagnosticRequest');
      return event.dst === Address.PDC && event.job === 'readStatus';
    },
  },
}).createMachine({
  id: 'simParkingSensors',
  context: { cm: 120 },
  initial: 'off',
  on: { 'sim.obstacle': { actions: 'place' } },
  states: {
    off: {
      on: {
        'sim.shift': { guard: 'isReverse', target: 'active' },
        'ibus.diagnosticRequest': { guard: 'isPoll', actions: { type: 'answer', params: false } },
      },
    },
    active: {
      on: {
        'sim.shift': { guard: not('isReverse'), target: 'off' },
        'ibus.diagnosticRequest': { guard: 'isPoll', actions: { type: 'answer', params: true } },
      },
    },
  },
});
