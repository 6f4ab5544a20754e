import { assertEvent, assign, emit, not, setup } from 'xstate';

import { type Received, type Send, sendMessage } from '../../machines/ibus/events.js';
import { Address } from '../../protocols/ibus/address.js';
import type { RadioAwake, RadioText } from './events.js';

const WIDTH = 11;
const ADDRESSES = { radio: Address.IKE, mir: Address.GT, iris: Address.IRIS };

interface Context {
  kind: keyof typeof ADDRESSES;
  own: string;
  text: string;
}

/**
 * A display of one line. On a CD53, text from the telephone covers the radio's own until either
 * changes. A MIR and an IRIS show the last title that was sent to them.
 */
export const simRadioDisplayMachine = setup({
  types: {
    input: {} as Pick<Context, 'kind'>,
    context: {} as Context,
    events: {} as RadioAwake | RadioText | Received<'titleText' | 'ping'>,
    emitted: {} as Send,
  },
  actions: {
    showOwn: assign(({ event }) => {
      assertEvent(event, 'sim.radioText');
      return { own: event.text, text: event.text };
    }),
    showTitle: assign(({ context, event }) => {
      assertEvent(event, 'ibus.titleText');
      return { text: event.text.trimStart().slice(0, WIDTH) || context.own };
    }),
    blank: assign({ own: '', text: '' }),
    pong: emit(
      sendMessage({
        type: 'pong',
        src: Address.IRIS,
        dst: Address.LOC,
        justStarted: false,
        variant: 0,
      }),
    ),
  },
  guards: {
    isAwake: ({ event }) => {
      assertEvent(event, 'sim.radioAwake');
      return event.awake;
    },
    isForLine: ({ context, event }) => {
      assertEvent(event, 'ibus.titleText');
      return event.dst === ADDRESSES[context.kind];
    },
    isIrisPinged: ({ context, event }) => {
      assertEvent(event, 'ibus.ping');
      return context.kind === 'iris' && event.dst === Address.IRIS;
    },
  },
}).createMachine({
  id: 'simRadioDisplay',
  context: ({ input }) => ({ ...input, own: '', text: '' }),
  initial: 'dark',
  states: {
    dark: { entry: 'blank', on: { 'sim.radioAwake': { guard: 'isAwake', target: 'lit' } } },
    lit: {
      on: {
        'sim.radioAwake': { guard: not('isAwake'), target: 'dark' },
        'sim.radioText': { actions: 'showOwn' },
        'ibus.titleText': { guard: 'isForLine', actions: 'showTitle' },
        'ibus.ping': { guard: 'isIrisPinged', actions: 'pong' },
      },
    },
  },
});
