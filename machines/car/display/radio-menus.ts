import { assign, emit, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import { type Send, sendMessage } from '../../ibus/events.js';
import type { Stopping } from '../../kernel/events.js';
import type { Changer } from '../radio/events.js';
import type { Displays, Screen } from './events.js';
import { type Facts, onEach } from './facts.js';

/** Turns the radio's own lists off while the bridge's take their place on a board monitor. */
export const radioMenusMachine = setup({
  types: {
    context: {} as { facts: Facts<Displays | Screen | Changer> },
    events: {} as Displays | Screen | Changer | Stopping,
    emitted: {} as Send,
  },
  actions: {
    note: assign({ facts: ({ context, event }) => ({ ...context.facts, [event.type]: event }) }),
    tellRadio: emit(({ context }, menus: 'on' | 'off') => {
      // Without this bit, a video module that has no navigation computer crashes.
      const alone = context.facts['car.displays']?.videoModuleOnly ? (['background'] as const) : [];
      const flags = menus === 'off' ? (['headerOnly', ...alone] as const) : alone;
      return sendMessage({ type: 'screenRequest', src: Address.GT, dst: Address.RAD, flags });
    }),
  },
  guards: {
    drawsOnMonitor: ({ context: { facts } }) =>
      facts['car.displays']?.kind === 'monitor' && facts['car.screen']?.owner === 'bridge',
    isDark: ({ context }) => context.facts['car.screen']?.owner === 'nobody',
    showsOtherSource: ({ context: { facts } }) =>
      facts['car.screen']?.owner === 'radio' && !facts['car.changer']?.selected,
  },
  delays: { detection: 400 },
}).createMachine({
  id: 'radioMenus',
  context: { facts: {} },
  initial: 'on',
  on: {
    ...onEach(['car.displays', 'car.screen', 'car.changer'], { actions: 'note' }),
    'system.stopping': '.stopped',
  },
  states: {
    on: { always: { guard: 'drawsOnMonitor', target: 'waiting' } },
    waiting: {
      description: 'Until it is known whether there is a navigation computer.',
      always: { guard: not('drawsOnMonitor'), target: 'on' },
      after: { detection: { target: 'off', actions: { type: 'tellRadio', params: 'off' } } },
    },
    off: {
      always: [
        {
          description: 'The graphics stage tells the radio afresh at the next start.',
          guard: 'isDark',
          target: 'on',
        },
        {
          guard: 'showsOtherSource',
          target: 'on',
          actions: { type: 'tellRadio', params: 'on' },
        },
      ],
      on: {
        'system.stopping': { target: 'stopped', actions: { type: 'tellRadio', params: 'on' } },
      },
    },
    stopped: {},
  },
});
