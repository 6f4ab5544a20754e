import { assertEvent, assign, emit, not, setup } from 'xstate';

import { type Received, type Send, sendMessage } from '../../../machines/ibus/events.js';
import { actorTime } from '../../../machines/kernel/actor-time.js';
import { Address } from '../../../protocols/ibus/address.js';
import { isPowered, type SimIgnition } from '../events.js';

/** 31 January 2026, 13:30 UTC, as a receiver that missed the week roll-over has it. */
const BELIEVED_START = Date.UTC(2006, 5, 17, 13, 30);
const FIRST_FIX_MS = 8_000;
const REPORT_EVERY_MS = 60_000;

/** The navigation computer: its GPS receiver, and its map's scale. */
export const simGpsMachine = setup({
  types: {
    context: {} as { mapMetres: number },
    events: {} as SimIgnition | Received<'mapScale'>,
    emitted: {} as Send,
  },
  actions: {
    zoom: assign(({ event }) => {
      assertEvent(event, 'ibus.mapScale');
      return event.src === Address.SES && event.dst === Address.NAV
        ? { mapMetres: event.metres }
        : {};
    }),
    sendTime: emit(({ self }) => {
      const now = new Date(BELIEVED_START + actorTime(self));
      return sendMessage({
        type: 'gpsTime',
        src: Address.NAV,
        dst: Address.IKE,
        year: now.getUTCFullYear(),
        month: now.getUTCMonth() + 1,
        day: now.getUTCDate(),
        hour: now.getUTCHours(),
        minute: now.getUTCMinutes(),
      });
    }),
  },
  guards: { isPowered: ({ event }) => isPowered(event) },
  delays: { firstFix: FIRST_FIX_MS, report: REPORT_EVERY_MS },
}).createMachine({
  id: 'simGps',
  context: { mapMetres: 500 },
  initial: 'off',
  on: {
    'ibus.mapScale': { actions: 'zoom' },
    'sim.ignition': { guard: not('isPowered'), target: '.off' },
  },
  states: {
    off: { on: { 'sim.ignition': { guard: 'isPowered', target: 'searching' } } },
    searching: { after: { firstFix: 'fixed' } },
    fixed: { entry: 'sendTime', after: { report: { target: 'fixed', reenter: true } } },
  },
});
