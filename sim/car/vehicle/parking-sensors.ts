import { assertEvent, assign, emit, not, setup } from 'xstate';

import type { Received, Send } from '../../../machines/ibus/events.js';
import { Address } from '../../../protocols/ibus/address.js';
import type { PlaceObstacle, Shift } from './events.js';
import { reply } from './replies.js';

const CLEAR = 0xff;
/** As a real module ends its reply while it is off. The lowest bit of the first says active. */
const STATUS = [0xc6, 0x02] as const;

/** Parking sensors that work in reverse, and speak only when asked. */
export const simParkingSensorsMachine = setup({
  types: {
    context: {} as { cm: number | null; frontCm: number | null },
    events: {} as Shift | PlaceObstacle | Received<'diagnosticRequest'>,
    emitted: {} as Send,
  },
  actions: {
    place: assign(({ event }) => {
      assertEvent(event, 'sim.obstacle');
      return event.inFront ? { frontCm: event.cm } : { cm: event.cm };
    }),
    answer: emit(({ context: { cm, frontCm } }, active: boolean) => {
      // Left, right, centre left and centre right: at the rear, and then at the front.
      const seen = [null, null, cm, cm, null, frontCm, null, null];
      const distances = seen.map((each) => (active ? (each ?? CLEAR) : CLEAR));
      return reply(Address.PDC, 'accepted', [
        0,
        ...distances,
        STATUS[0] | Number(active),
        STATUS[1],
      ]);
    }),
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
  context: { cm: 120, frontCm: null },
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
