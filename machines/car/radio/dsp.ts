import { assertEvent, emit, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import { type Received, type Send, sendMessage } from '../../ibus/events.js';
import type { Changer } from './events.js';

/** Points a DSP amplifier at the changer's digital input while the changer is selected. */
export const dspMachine = setup({
  types: { events: {} as Changer | Received<'dspSource'>, emitted: {} as Send },
  actions: {
    choose: emit((_, source: 'changer' | 'analogue') =>
      sendMessage(
        { type: 'dspSource', src: Address.RAD, dst: Address.DSP, source },
        { replace: 'dsp' },
      ),
    ),
  },
  guards: {
    isSelected: ({ event }) => {
      assertEvent(event, 'car.changer');
      return event.selected;
    },
    choseAnalogue: ({ event }) => {
      assertEvent(event, 'ibus.dspSource');
      return event.source === 'analogue';
    },
  },
}).createMachine({
  id: 'dsp',
  initial: 'analogue',
  states: {
    analogue: { on: { 'car.changer': { guard: 'isSelected', target: 'digital' } } },
    digital: {
      entry: { type: 'choose', params: 'changer' },
      on: {
        'ibus.dspSource': { guard: 'choseAnalogue', target: 'digital', reenter: true },
        'car.changer': {
          guard: not('isSelected'),
          target: 'analogue',
          actions: { type: 'choose', params: 'analogue' },
        },
      },
    },
  },
});
