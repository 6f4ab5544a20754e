import { assign, not, setup } from 'xstate';

import type { Received } from '../../machines/ibus/events.js';
import { Address } from '../../protocols/ibus/address.js';
import { isPowered, type RadioText, type SimIgnition } from './events.js';

const WIDTH = 11;

/** The one line of a CD53. Text from the telephone covers the radio's own until either changes. */
export const simRadioDisplayMachine = setup({
  types: {
    context: {} as { own: string; text: string },
    events: {} as SimIgnition | RadioText | Received<'titleText'>,
  },
  actions: {
    showOwn: assign(({ event }) => ('text' in event ? { own: event.text, text: event.text } : {})),
    showTelephone: assign(({ context, event }) => {
      const text = 'text' in event ? event.text.trimStart().replace('\x9d', ' ') : '';
      return { text: text.slice(0, WIDTH) || context.own };
    }),
    blank: assign({ own: '', text: '' }),
  },
  guards: {
    isPowered: ({ event }) => isPowered(event),
    isForLine: ({ event }) => event.type === 'ibus.titleText' && event.dst === Address.IKE,
  },
}).createMachine({
  id: 'simRadioDisplay',
  context: { own: '', text: '' },
  initial: 'dark',
  states: {
    dark: { entry: 'blank', on: { 'sim.ignition': { guard: 'isPowered', target: 'lit' } } },
    lit: {
      on: {
        'sim.ignition': { guard: not('isPowered'), target: 'dark' },
        'sim.radioText': { actions: 'showOwn' },
        'ibus.titleText': { guard: 'isForLine', actions: 'showTelephone' },
      },
    },
  },
});
