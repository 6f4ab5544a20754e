import { assign, emit, setup } from 'xstate';

import { Address } from '../../../protocols/ibus/address.js';
import { type BusState, type Received, type Send, sendMessage } from '../../ibus/events.js';
import type { Ignition, IgnitionPosition } from './events.js';

export const MAX_QUESTIONS = 3;

type Heard = Received<'ignition'> | BusState | Ignition;

const positionIn = (event: Heard): IgnitionPosition | null =>
  'position' in event ? event.position : null;

/** Follows the key. It hears its own retained `car.ignition` only when it has been restarted. */
export const ignitionMachine = setup({
  types: {
    context: {} as { position: IgnitionPosition | null; questions: number },
    events: {} as Heard,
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
    notePosition: assign({ position: ({ event }) => positionIn(event) ?? 'off' }),
    report: emit(({ context }) => ({
      type: 'car.ignition' as const,
      position: context.position ?? 'off',
    })),
  },
  guards: {
    isChange: ({ context, event }) => positionIn(event) !== context.position,
    isOff: ({ context }) => context.position === 'off',
    isBus: ({ event }, state: BusState['state']) => 'state' in event && event.state === state,
    mayAskAgain: ({ context }) => context.questions < MAX_QUESTIONS,
  },
  delays: { answer: 2_000 },
}).createMachine({
  id: 'ignition',
  context: { position: null, questions: 0 },
  initial: 'unknown',
  on: {
    'ibus.ignition': { guard: 'isChange', target: '.on', actions: ['notePosition', 'report'] },
  },
  states: {
    unknown: {
      description: 'On a bench there may be no cluster at all.',
      initial: 'listening',
      on: {
        'ibus.state': {
          guard: { type: 'isBus', params: 'awake' },
          target: '.asking',
          actions: 'startCounting',
        },
        'car.ignition': { target: 'on', actions: 'notePosition' },
      },
      states: {
        listening: {},
        asking: {
          entry: ['ask', 'countQuestion'],
          after: {
            answer: [
              { guard: 'mayAskAgain', target: 'asking', reenter: true },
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
              'A live cluster is never silent for a minute, so its last word was missed.',
            guard: { type: 'isBus', params: 'asleep' },
            actions: ['notePosition', 'report'],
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
  },
});
