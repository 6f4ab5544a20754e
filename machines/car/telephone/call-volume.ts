import { assertEvent, assign, emit, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import type { GainCommand } from '../../bluetooth/hfp/events.js';
import { type Outcome, type Received, type Send, sendMessage } from '../../ibus/events.js';
import type { Ignition } from '../radio/events.js';
import type { TelephoneEngaged } from './events.js';

/**
 * The radio does not say when it reaches an end of its range, so steps past it are counted too.
 * Undoing those must not make the music blare, so few steps are ever made upwards.
 */
export const OFFSET_RANGE = { least: -15, most: 64 };
/** A radio follows a held key at about this pace. */
const STEP_MS = 50;
const OUTCOME_LIMIT_MS = 5_000;
const RADIO_START_MS = 2_000;
const TAG = 'telephone.volume';

type InputEvent = Received<'volume'> | TelephoneEngaged | Outcome | Ignition;

const stepsIn = ({ direction, steps }: Received<'volume'>): number =>
  direction === 'up' ? steps : -steps;

/**
 * The volume keys during a call. Those sent to the telephone set the call's own loudness. Those
 * that the radio keeps are counted, and undone afterwards, so that the music returns as it was.
 */
export const callVolumeMachine = setup({
  types: {
    context: {} as { offset: number },
    events: {} as InputEvent,
    emitted: {} as GainCommand | Send,
  },
  guards: {
    isFor: ({ event }, address: number) => {
      assertEvent(event, 'ibus.volume');
      return event.dst === address;
    },
    isEngaged: ({ event }) => {
      assertEvent(event, 'telephone.engaged');
      return event.engaged;
    },
    hasOffset: ({ context }) => context.offset !== 0,
    isOwnStep: ({ event }) => {
      assertEvent(event, 'ibus.outcome');
      return event.tag === TAG;
    },
    wasSent: ({ event }) => {
      assertEvent(event, 'ibus.outcome');
      return event.tag === TAG && event.outcome === 'sent';
    },
    isKeyIn: ({ event }) => {
      assertEvent(event, 'car.ignition');
      return event.position !== 'off';
    },
  },
  actions: {
    stepGain: emit(({ event }) => {
      assertEvent(event, 'ibus.volume');
      return { type: 'hfp.stepGain' as const, steps: stepsIn(event) };
    }),
    count: assign(({ context, event }) => {
      assertEvent(event, ['ibus.outcome', 'ibus.volume']);
      const change = event.type === 'ibus.outcome' ? -Math.sign(context.offset) : stepsIn(event);
      const { least, most } = OFFSET_RANGE;
      return { offset: Math.min(Math.max(context.offset + change, least), most) };
    }),
    stepBack: emit(({ context }) => {
      const direction = context.offset > 0 ? 'down' : 'up';
      const route = { src: Address.MFL, dst: Address.RAD };
      return sendMessage({ type: 'volume', ...route, direction, steps: 1 }, { tag: TAG });
    }),
  },
  delays: { step: STEP_MS, outcomeLimit: OUTCOME_LIMIT_MS, radioStart: RADIO_START_MS },
}).createMachine({
  id: 'callVolume',
  context: { offset: 0 },
  initial: 'music',
  on: {
    'ibus.volume': { guard: { type: 'isFor', params: Address.TEL }, actions: 'stepGain' },
    'ibus.outcome': {
      description: 'A step that a new call overtook.',
      guard: 'wasSent',
      actions: 'count',
    },
  },
  states: {
    music: {
      initial: 'level',
      on: { 'telephone.engaged': { guard: 'isEngaged', target: 'call' } },
      states: {
        level: { always: { guard: 'hasOffset', target: 'pausing' } },
        pausing: {
          after: { step: [{ guard: 'hasOffset', target: 'stepping' }, { target: 'level' }] },
        },
        stepping: {
          entry: 'stepBack',
          on: {
            'ibus.outcome': [
              { guard: 'wasSent', target: 'level', actions: 'count' },
              { guard: 'isOwnStep', target: 'postponed' },
            ],
          },
          after: { outcomeLimit: 'postponed' },
        },
        postponed: {
          description: 'The key is out. The radio will wake as loud as it was left.',
          on: { 'car.ignition': { guard: 'isKeyIn', target: 'waking' } },
        },
        waking: { after: { radioStart: 'level' } },
      },
    },
    call: {
      on: {
        'ibus.volume': { guard: { type: 'isFor', params: Address.RAD }, actions: 'count' },
        'telephone.engaged': { guard: not('isEngaged'), target: 'music' },
      },
    },
  },
});
