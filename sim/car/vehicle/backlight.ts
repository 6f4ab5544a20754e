import { assertEvent, not, setup } from 'xstate';

import type { Received } from '../../../machines/ibus/events.js';
import { Address } from '../../../protocols/ibus/address.js';
import { isPowered, type SimIgnition } from '../events.js';

/** The board monitor's power. Its own keys do not wake it: only a frame does. */
export const simBacklightMachine = setup({
  types: { events: {} as SimIgnition | Received<'monitorControl'> },
  guards: {
    isPowered: ({ event }) => isPowered(event),
    isSwitched: ({ event }, on: boolean) => {
      assertEvent(event, 'ibus.monitorControl');
      return event.dst === Address.BMBT && event.on === on;
    },
  },
}).createMachine({
  id: 'simBacklight',
  initial: 'off',
  on: { 'sim.ignition': { guard: not('isPowered'), target: '.off' } },
  states: {
    off: { on: { 'sim.ignition': { guard: 'isPowered', target: 'lit' } } },
    lit: {
      on: {
        'ibus.monitorControl': { guard: { type: 'isSwitched', params: false }, target: 'dark' },
      },
    },
    dark: {
      on: { 'ibus.monitorControl': { guard: { type: 'isSwitched', params: true }, target: 'lit' } },
    },
  },
});
