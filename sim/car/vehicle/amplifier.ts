import { assertEvent, assign, emit, not, setup } from 'xstate';

import { type Received, type Send, sendMessage } from '../../../machines/ibus/events.js';
import { Address } from '../../../protocols/ibus/address.js';
import { isPowered, type SimIgnition } from '../events.js';

/** The source that the DSP amplifier plays. */
export type AmplifierInput = Received<'dspSource'>['source'];

const STARTS_IN_MS = 1_500;

const pong = (justStarted: boolean): Send =>
  sendMessage({ type: 'pong', src: Address.DSP, dst: Address.LOC, justStarted, variant: 0 });

/** A DSP amplifier. It hears nothing until it has started, and never confirms its input. */
export const simAmplifierMachine = setup({
  types: {
    context: {} as { input: AmplifierInput },
    events: {} as SimIgnition | Received<'dspSource' | 'ping'>,
    emitted: {} as Send,
  },
  actions: {
    announce: emit(pong(true)),
    answer: emit(pong(false)),
    forgetInput: assign({ input: 'off' }),
    switchInput: assign(({ event }) => {
      assertEvent(event, 'ibus.dspSource');
      return { input: event.source };
    }),
  },
  guards: {
    isPowered: ({ event }) => isPowered(event),
    isPinged: ({ event }) => {
      assertEvent(event, 'ibus.ping');
      return event.dst === Address.DSP;
    },
  },
  delays: { start: STARTS_IN_MS },
}).createMachine({
  id: 'simAmplifier',
  context: { input: 'off' },
  initial: 'off',
  on: { 'sim.ignition': { guard: not('isPowered'), target: '.off' } },
  states: {
    off: {
      entry: 'forgetInput',
      on: { 'sim.ignition': { guard: 'isPowered', target: 'starting' } },
    },
    starting: { after: { start: { target: 'on', actions: 'announce' } } },
    on: {
      on: {
        'ibus.ping': { guard: 'isPinged', actions: 'answer' },
        'ibus.dspSource': { actions: 'switchInput' },
      },
    },
  },
});
