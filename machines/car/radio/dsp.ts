import { and, assertEvent, assign, emit, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import { type Received, type Send, sendMessage } from '../../ibus/events.js';
import type { CarSettings, Settings } from '../display/events.js';
import type { Changer } from './events.js';

interface Context {
  wanted: CarSettings['dsp_input'];
  selected: boolean;
  paused: boolean;
}

const chooseDigital = { type: 'choose', params: 'changer' } as const;
const chooseAnalogue = { type: 'choose', params: 'analogue' } as const;

/** Holds a DSP amplifier to the input that the bridge is wired to, while the changer plays. */
export const dspMachine = setup({
  types: {
    input: {} as Pick<Context, 'wanted'>,
    context: {} as Context,
    events: {} as Changer | Settings | Received<'dspSource' | 'pong'>,
    emitted: {} as Send,
  },
  actions: {
    note: assign(({ context, event }) => {
      assertEvent(event, ['car.changer', 'car.settings']);
      if (event.type === 'car.changer') return { selected: event.selected, paused: event.paused };
      // A recording may be older than this setting.
      const settings: Partial<CarSettings> = event.settings;
      return { wanted: settings.dsp_input ?? context.wanted };
    }),
    choose: emit((_, source: 'changer' | 'analogue') =>
      sendMessage(
        { type: 'dspSource', src: Address.RAD, dst: Address.DSP, source },
        // A radio may play the changer with the key at 0.
        { replace: 'dsp', whenParked: source === 'changer' },
      ),
    ),
  },
  guards: {
    wantsDigital: ({ context }) => context.selected && context.wanted === 'digital',
    wantsAnalogue: ({ context }) =>
      context.selected && !context.paused && context.wanted === 'analogue',
    isPaused: ({ context }) => context.paused,
    radioChose: ({ event }, source: 'changer' | 'analogue') => {
      assertEvent(event, 'ibus.dspSource');
      return event.source === source;
    },
    hasAmplifierStarted: ({ event }) => {
      assertEvent(event, 'ibus.pong');
      return event.src === Address.DSP && event.justStarted;
    },
  },
}).createMachine({
  id: 'dsp',
  context: ({ input }) => ({ ...input, selected: false, paused: false }),
  initial: 'released',
  on: { 'car.changer': { actions: 'note' }, 'car.settings': { actions: 'note' } },
  states: {
    released: {
      always: [
        { guard: and(['wantsDigital', not('isPaused')]), target: 'digital' },
        { guard: 'wantsAnalogue', target: 'analogue' },
      ],
    },
    digital: {
      initial: 'playing',
      always: { guard: not('wantsDigital'), target: 'released', actions: chooseAnalogue },
      states: {
        playing: {
          entry: chooseDigital,
          always: { guard: 'isPaused', target: 'paused' },
          on: {
            'ibus.dspSource': {
              guard: { type: 'radioChose', params: 'analogue' },
              actions: chooseDigital,
            },
            'ibus.pong': { guard: 'hasAmplifierStarted', actions: chooseDigital },
          },
        },
        paused: {
          description: 'The radio takes the amplifier for a traffic announcement.',
          always: { guard: and(['wantsDigital', not('isPaused')]), target: 'playing' },
        },
      },
    },
    analogue: {
      description: 'A radio in a car with a DSP expects the changer on the digital input.',
      entry: chooseAnalogue,
      always: { guard: not('wantsAnalogue'), target: 'released' },
      on: {
        'ibus.dspSource': {
          guard: { type: 'radioChose', params: 'changer' },
          actions: chooseAnalogue,
        },
        'ibus.pong': { guard: 'hasAmplifierStarted', actions: chooseAnalogue },
      },
    },
  },
});
