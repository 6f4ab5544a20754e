import { assign, enqueueActions, not, setup } from 'xstate';

import type { ButtonAction } from '../../../protocols/ibus/messages/wheel.js';
import type {
  AssistantCommand,
  AssistantState,
  CallCommand,
  CallState,
} from '../../bluetooth/hfp/call-events.js';
import type { Received } from '../../ibus/events.js';
import type { Selection, TelephoneOn } from './events.js';

/** A hold is reported within a second, so by now a frame has been lost. */
const PRESS_LIMIT_MS = 3_000;

interface Context {
  phase: CallState['phase'];
  hasAssistant: boolean;
  number?: string;
}

type Wish = CallCommand | AssistantCommand;
type Gesture = 'tap' | 'hold';

const ANSWER_OR_REJECT = { tap: { type: 'call.answer' }, hold: { type: 'call.reject' } } as const;
const END_OR_SWAP = { tap: { type: 'call.hangUp' }, hold: { type: 'call.swap' } } as const;
const END = { tap: { type: 'call.hangUp' }, hold: { type: 'call.hangUp' } } as const;

function meanings({ phase, hasAssistant, number }: Context): Partial<Record<Gesture, Wish>> {
  switch (phase) {
    case 'incoming':
    case 'waiting':
      return ANSWER_OR_REJECT;
    case 'dialling':
    case 'alerting':
      return END;
    case 'active':
    case 'multiparty':
      return END_OR_SWAP;
    case 'held':
      return { tap: { type: 'call.answer' }, hold: { type: 'call.hangUp' } };
    case 'idle':
    case 'unavailable':
      if (hasAssistant)
        return { tap: { type: 'assistant.stop' }, hold: { type: 'assistant.stop' } };
      return {
        ...(number && { tap: { type: 'call.dial', number } }),
        hold: { type: 'assistant.start' },
      };
  }
}

const when = (action: ButtonAction) => ({ type: 'isTalkKey', params: action }) as const;

const PRESS = { guard: when('press'), target: 'down' } as const;
const FINISH = [
  { guard: when('release'), target: 'up', actions: { type: 'act', params: 'tap' } },
  { guard: when('hold'), target: 'up', actions: { type: 'act', params: 'hold' } },
] as const;

/** The wheel's talk button and the monitor's telephone key: a tap and a hold, each acting once. */
export const talkButtonMachine = setup({
  types: {
    context: {} as Context,
    events: {} as
      | Received<'wheelButton' | 'monitorButton'>
      | CallState
      | AssistantState
      | Selection
      | TelephoneOn,
    emitted: {} as Wish,
  },
  guards: {
    isOn: ({ event }) => 'on' in event && event.on,
    isTalkKey: ({ event }, action: ButtonAction) =>
      'button' in event &&
      (event.button === 'talk' || event.button === 'telephone') &&
      event.action === action,
  },
  actions: {
    note: assign(({ event }) => {
      if (event.type === 'call.state') return { phase: event.phase };
      if (event.type === 'assistant.state') return { hasAssistant: event.active };
      return { number: 'party' in event ? event.party?.number : undefined };
    }),
    act: enqueueActions(({ context, enqueue }, gesture: Gesture) => {
      const wish = meanings(context)[gesture];
      if (wish) enqueue.emit(wish);
    }),
  },
  delays: { pressLimit: PRESS_LIMIT_MS },
}).createMachine({
  id: 'talkButton',
  context: { phase: 'unavailable', hasAssistant: false },
  initial: 'off',
  on: {
    'call.state': { actions: 'note' },
    'assistant.state': { actions: 'note' },
    'telephone.selection': { actions: 'note' },
  },
  states: {
    off: { on: { 'telephone.on': { guard: 'isOn', target: 'on' } } },
    on: {
      initial: 'up',
      on: { 'telephone.on': { guard: not('isOn'), target: 'off' } },
      states: {
        up: { on: { 'ibus.wheelButton': PRESS, 'ibus.monitorButton': PRESS } },
        down: {
          on: { 'ibus.wheelButton': FINISH, 'ibus.monitorButton': FINISH },
          after: { pressLimit: 'up' },
        },
      },
    },
  },
});
