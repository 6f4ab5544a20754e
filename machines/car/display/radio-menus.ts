import { assertEvent, assign, enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import { type Received, type Send, sendMessage } from '../../ibus/events.js';
import type { Stopping } from '../../kernel/events.js';
import type { Changer } from '../radio/events.js';
import type { Displays, RadioInBackground, Screen } from './events.js';
import { type Facts, onEach } from './facts.js';

type Fact = Displays | Screen | Changer;
type Flags = Received<'screenRequest'>['flags'];

/** Turns the radio's own lists off while the bridge's take their place on a board monitor. */
export const radioMenusMachine = setup({
  types: {
    context: {} as {
      facts: Facts<Fact>;
      /** What the graphics stage itself last asked of the radio, such as Audio+OBC. */
      ownersChoice: Flags;
    },
    events: {} as Fact | Received<'screenRequest' | 'pong'> | Stopping,
    emitted: {} as Send | RadioInBackground,
  },
  actions: {
    note: assign({ facts: ({ context, event }) => ({ ...context.facts, [event.type]: event }) }),
    noteRequest: enqueueActions(({ event, enqueue }) => {
      assertEvent(event, 'ibus.screenRequest');
      enqueue.assign({
        ownersChoice: event.flags.filter((flag) => flag === 'headerOnly' || flag === 'newUi'),
      });
      enqueue.emit({ type: 'screen.radioInBackground', active: false });
    }),
    tellRadio: enqueueActions(({ context, enqueue }, menus: 'on' | 'off') => {
      // Without this bit, a video module that has no navigation computer crashes.
      const isAlone = context.facts['car.displays']?.videoModuleOnly ?? false;
      const wanted: Flags = menus === 'off' ? ['headerOnly'] : context.ownersChoice;
      const flags: Flags = isAlone ? [...wanted, 'background'] : wanted;
      enqueue.emit({ type: 'screen.radioInBackground', active: isAlone });
      enqueue.emit(
        sendMessage({ type: 'screenRequest', src: Address.GT, dst: Address.RAD, flags }),
      );
    }),
  },
  guards: {
    drawsOnMonitor: ({ context: { facts } }) =>
      facts['car.displays']?.kind === 'monitor' && facts['car.screen']?.owner === 'bridge',
    isDark: ({ context }) => context.facts['car.screen']?.owner === 'nobody',
    showsOtherSource: ({ context: { facts } }) =>
      facts['car.screen']?.owner === 'radio' && !facts['car.changer']?.selected,
    hasRadioRestarted: ({ event }) => {
      assertEvent(event, 'ibus.pong');
      return event.src === Address.RAD && event.justStarted;
    },
  },
  delays: { detection: 400 },
}).createMachine({
  id: 'radioMenus',
  context: { facts: {}, ownersChoice: [] },
  initial: 'on',
  on: {
    ...onEach(['car.displays', 'car.screen', 'car.changer'], { actions: 'note' }),
    'ibus.screenRequest': { actions: 'noteRequest' },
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
        'ibus.screenRequest': {
          description: "The graphics stage's own request replaces the bridge's.",
          target: 'on',
          actions: 'noteRequest',
        },
        'ibus.pong': { guard: 'hasRadioRestarted', target: 'on' },
        'system.stopping': { target: 'stopped', actions: { type: 'tellRadio', params: 'on' } },
      },
    },
    stopped: {},
  },
});
