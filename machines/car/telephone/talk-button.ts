import { assertEvent, assign, enqueueActions, setup } from 'xstate';

import type { ButtonAction } from '../../../protocols/ibus/messages/wheel.js';
import type {
  AssistantCommand,
  AssistantState,
  CallCommand,
  CallState,
} from '../../bluetooth/hfp/call-events.js';
import type { Received } from '../../ibus/events.js';
import type { Screen, Settings } from '../display/events.js';
import { type Facts, onEach } from '../display/facts.js';
import type { Changer, Control, Rivals } from '../radio/events.js';
import type { Selection, TelephoneOn } from './events.js';

/** A hold is reported within a second, so by now a frame has been lost. */
const PRESS_LIMIT_MS = 3_000;

const FACTS = [
  'telephone.on',
  'call.state',
  'assistant.state',
  'telephone.selection',
  'car.settings',
  'car.changer',
  'car.screen',
  'car.rivals',
] as const;

type Fact =
  TelephoneOn | CallState | AssistantState | Selection | Settings | Changer | Screen | Rivals;
type Command = CallCommand | AssistantCommand | Control;
type Gesture = 'tap' | 'hold';

const ANSWER_OR_REJECT = { tap: { type: 'call.answer' }, hold: { type: 'call.reject' } } as const;
const END_OR_SWAP = { tap: { type: 'call.hangUp' }, hold: { type: 'call.swap' } } as const;
const END = { tap: { type: 'call.hangUp' }, hold: { type: 'call.hangUp' } } as const;

function callMeanings(facts: Facts<Fact>): Partial<Record<Gesture, Command>> {
  const { phase = 'unavailable' } = facts['call.state'] ?? {};
  const hasAssistant = facts['assistant.state']?.active;
  const number = facts['telephone.selection']?.party?.number;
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

/** Not while the key is another telephone's, or the driver is busy with the TV or the radio. */
function playsOnTap(facts: Facts<Fact>): boolean {
  return (
    !!facts['car.settings']?.settings.talk_key_plays &&
    !!facts['car.changer']?.selected &&
    !facts['car.screen']?.inUse &&
    !facts['car.rivals']?.rivals.includes('telephone')
  );
}

const when = (action: ButtonAction) => ({ type: 'isTalkKey', params: action }) as const;

const KEYS = ['ibus.wheelButton', 'ibus.monitorButton'] as const;

/** The wheel's talk button and the monitor's telephone key: a tap and a hold, each acting once. */
export const talkButtonMachine = setup({
  types: {
    context: {} as { facts: Facts<Fact> },
    events: {} as Received<'wheelButton' | 'monitorButton'> | Fact,
    emitted: {} as Command,
  },
  guards: {
    isTalkKey: ({ event }, action: ButtonAction) => {
      assertEvent(event, [...KEYS]);
      return (event.button === 'talk' || event.button === 'telephone') && event.action === action;
    },
  },
  actions: {
    note: assign({ facts: ({ context, event }) => ({ ...context.facts, [event.type]: event }) }),
    act: enqueueActions(({ context: { facts }, event, enqueue }, gesture: Gesture) => {
      const command = facts['telephone.on']?.on ? callMeanings(facts)[gesture] : undefined;
      if (command) enqueue.emit(command);
      else if (gesture === 'tap' && event.type === 'ibus.wheelButton' && playsOnTap(facts)) {
        enqueue.emit({ type: 'car.control', action: 'playPause' });
      }
    }),
  },
  delays: { pressLimit: PRESS_LIMIT_MS },
}).createMachine({
  id: 'talkButton',
  context: { facts: {} },
  initial: 'up',
  on: onEach(FACTS, { actions: 'note' }),
  states: {
    up: { on: onEach(KEYS, { guard: when('press'), target: 'down' }) },
    down: {
      on: onEach(KEYS, [
        { guard: when('release'), target: 'up', actions: { type: 'act', params: 'tap' } },
        { guard: when('hold'), target: 'up', actions: { type: 'act', params: 'hold' } },
      ]),
      after: { pressLimit: 'up' },
    },
  },
});
