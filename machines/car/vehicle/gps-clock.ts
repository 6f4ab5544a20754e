import { and, assertEvent, assign, enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import { toInstant, toLocalTime, undoRollOver } from '../../../protocols/ibus/gps-time.js';
import { type Received, type Send, sendMessage } from '../../ibus/events.js';
import type { Settings } from '../display/events.js';
import type { Ignition } from '../radio/events.js';
import { isIgnitionOn } from './ignition-on.js';

export interface GpsClockInput {
  /** An IANA name. Without one, this machine's zone is used. */
  timeZone: string | undefined;
}

/** The cluster takes its clock from the graphics stage's settings page. */
const ROUTE = { src: Address.GT, dst: Address.IKE };

/** Sets the car's clock and date from GPS, once a drive. */
export const gpsClockMachine = setup({
  types: {
    input: {} as GpsClockInput,
    context: {} as GpsClockInput & { enabled: boolean },
    events: {} as Ignition | Settings | Received<'gpsTime'>,
    emitted: {} as Send,
  },
  actions: {
    noteSettings: assign(({ event }) => {
      assertEvent(event, 'car.settings');
      return { enabled: event.settings.gps_clock };
    }),
    setClock: enqueueActions(({ context, event, enqueue }) => {
      assertEvent(event, 'ibus.gpsTime');
      const reported = toInstant(event);
      if (!reported) return;
      const { hour, minute, ...date } = toLocalTime(undoRollOver(reported), context.timeZone);
      enqueue.emit(sendMessage({ type: 'setTime', ...ROUTE, hour, minute }));
      enqueue.emit(sendMessage({ type: 'setDate', ...ROUTE, ...date }));
    }),
  },
  guards: {
    isIgnitionOn,
    isEnabled: ({ context }) => context.enabled,
    isRealTime: ({ event }) => {
      assertEvent(event, 'ibus.gpsTime');
      return toInstant(event) !== undefined;
    },
  },
}).createMachine({
  id: 'gpsClock',
  context: ({ input }) => ({ ...input, enabled: false }),
  initial: 'switchedOff',
  on: {
    'car.settings': { actions: 'noteSettings' },
    'car.ignition': { guard: not('isIgnitionOn'), target: '.switchedOff' },
  },
  states: {
    switchedOff: { on: { 'car.ignition': { guard: 'isIgnitionOn', target: 'waitingForFix' } } },
    waitingForFix: {
      description: 'Only a fresh report will do: the retained time may be hours old.',
      on: {
        'ibus.gpsTime': {
          guard: and(['isEnabled', 'isRealTime']),
          target: 'set',
          actions: 'setClock',
        },
      },
    },
    set: {},
  },
});
