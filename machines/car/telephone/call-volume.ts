import { assign, emit, enqueueActions, not, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import type { GainCommand } from '../../bluetooth/hfp/events.js';
import { type Outcome, type Received, type Send, sendMessage } from '../../ibus/events.js';
import type { Ignition } from '../radio/events.js';
import type { TelephoneEngaged, VolumeOffset } from './events.js';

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

type Event = Received<'volume'> | TelephoneEngaged | VolumeOffset | Outcome | Ignition;

const stepsIn = (event: Event): number =>
  event.type === 'ibus.volume' ? (event.direction === 'up' ? event.steps : -event.steps) : 0;

/**
 * The volume keys during a call. Those sent to the telephone set the call's own loudness. Those
 * that the radio keeps are counted, and undone afterwards, so that the music returns as it was.
 */
export const callVolumeMachine = setup({
  types: {
    context: {} as { offset: number },
    events: {} as Event,
    emitted: {} as GainCommand | VolumeOffset | Send,
  },
  guards: {
    isFor: ({ event }, address: number) => 'dst' in event && event.dst === address,
    isEngaged: ({ event }) => 'engaged' in event && event.engaged,
    hasOffset: ({ context }) => context.offset !== 0,
    isOwnStep: ({ event }) => 'tag' in event && event.tag === TAG,
    wasSent: ({ event }) => 'tag' in event && event.tag === TAG && event.outcome === 'sent',
    isKeyIn: ({ event }) => 'position' in event && event.position !== 'off',
  },
  actions: {
    stepGain: emit(({ event }) => ({ type: 'hfp.stepGain' as const, steps: stepsIn(event) })),
    recall: assign(({ event }) => ('steps' in event ? { offset: event.steps } : {})),
    count: enqueueActions(({ context, event, enqueue }) => {
      const change = event.type === 'ibus.outcome' ? -Math.sign(context.offset) : stepsIn(event);
      const { least, most } = OFFSET_RANGE;
      const offset = Math.min(Math.max(context.offset + change, least), most);
      enqueue.assign({ offset });
      enqueue.emit({ type: 'telephone.volumeOffset', steps: offset });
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
    'telephone.volumeOffset': { description: 'Its own count, after a crash.', actions: 'recall' },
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
