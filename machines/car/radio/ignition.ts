import { assertEvent, assign, emit, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import { type BusState, type Received, type Send, sendMessage } from '../../ibus/events.js';
import { onEach } from '../display/facts.js';
import type { Ignition, IgnitionPosition } from './events.js';
import { RADIO_SILENT_MS } from './timing.js';

export const MAX_QUESTIONS = 3;
const RADIO_FRAMES = ['ibus.ping', 'ibus.changerRequest'] as const;

type InputEvent = Received<'ignition' | 'ping' | 'changerRequest'> | BusState | Ignition;

/**
 * Follows the key, as the cluster reports it. Where no cluster answers, as in an E36 or Z3, it
 * follows the radio. Sent a `car.ignition` before it knows, it takes up that position.
 */
export const ignitionMachine = setup({
  types: {
    context: {} as { position: IgnitionPosition | null; questions: number; radioHeard: boolean },
    events: {} as InputEvent,
    emitted: {} as Ignition | Send,
  },
  actions: {
    ask: emit(
      sendMessage(
        { type: 'ignitionRequest', src: Address.CDC, dst: Address.IKE },
        { replace: 'ignition' },
      ),
    ),
    countQuestion: assign({ questions: ({ context }) => context.questions + 1 }),
    startCounting: assign({ questions: 0 }),
    notePosition: assign(({ event }) => {
      assertEvent(event, ['ibus.ignition', 'car.ignition']);
      return { position: event.position };
    }),
    noteOff: assign({ position: 'off' }),
    noteRadio: assign({ radioHeard: true }),
    infer: emit((_, position: IgnitionPosition) => ({
      type: 'car.ignition' as const,
      position,
      inferred: true as const,
    })),
    report: emit(({ context }) => ({
      type: 'car.ignition' as const,
      position: context.position ?? 'off',
    })),
  },
  guards: {
    isChange: ({ context, event }) => {
      assertEvent(event, 'ibus.ignition');
      return event.position !== context.position;
    },
    isOff: ({ context }) => context.position === 'off',
    isBus: ({ event }, state: BusState['state']) => {
      assertEvent(event, 'ibus.state');
      return event.state === state;
    },
    isFromRadio: ({ event }) => {
      assertEvent(event, [...RADIO_FRAMES]);
      return event.src === Address.RAD;
    },
    isReported: ({ event }) => {
      assertEvent(event, 'car.ignition');
      return !event.inferred;
    },
    hasHeardRadio: ({ context }) => context.radioHeard,
    mayAskAgain: ({ context }) => context.questions < MAX_QUESTIONS,
  },
  delays: { answer: 2_000, radioSilent: RADIO_SILENT_MS },
}).createMachine({
  id: 'ignition',
  context: { position: null, questions: 0, radioHeard: false },
  initial: 'unknown',
  on: {
    'ibus.ignition': { guard: 'isChange', target: '.on', actions: ['notePosition', 'report'] },
  },
  states: {
    unknown: {
      initial: 'listening',
      on: {
        'ibus.state': {
          guard: { type: 'isBus', params: 'awake' },
          target: '.asking',
          actions: 'startCounting',
        },
        'car.ignition': { guard: 'isReported', target: 'on', actions: 'notePosition' },
        ...onEach(RADIO_FRAMES, { guard: 'isFromRadio', actions: 'noteRadio' }),
      },
      states: {
        listening: {
          on: onEach(RADIO_FRAMES, { guard: 'isFromRadio', target: '#noCluster', actions: 'ask' }),
        },
        asking: {
          entry: ['ask', 'countQuestion'],
          after: {
            answer: [
              { guard: 'mayAskAgain', target: 'asking', reenter: true },
              { guard: 'hasHeardRadio', target: '#noCluster' },
              { target: 'listening' },
            ],
          },
        },
      },
    },
    on: {
      always: { guard: 'isOff', target: 'off' },
      on: {
        'ibus.state': [
          {
            description:
              'A live cluster is never silent for a minute, so its last report was missed.',
            guard: { type: 'isBus', params: 'asleep' },
            actions: ['noteOff', 'report'],
          },
          {
            description: 'The key may have turned while the adapter was unplugged.',
            guard: { type: 'isBus', params: 'awake' },
            actions: 'ask',
          },
        ],
      },
    },
    off: {},
    noCluster: {
      id: 'noCluster',
      description: "A cluster's first report ends this.",
      initial: 'radioAwake',
      states: {
        radioAwake: {
          entry: { type: 'infer', params: 'accessory' },
          initial: 'listening',
          states: {
            listening: {
              on: onEach(RADIO_FRAMES, {
                guard: 'isFromRadio',
                target: 'listening',
                reenter: true,
              }),
              after: { radioSilent: '#noCluster.radioSilent' },
            },
          },
        },
        radioSilent: {
          entry: { type: 'infer', params: 'off' },
          on: onEach(RADIO_FRAMES, { guard: 'isFromRadio', target: 'radioAwake' }),
        },
      },
    },
  },
});
