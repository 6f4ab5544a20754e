import { assign, enqueueActions, setup } from 'xstate';

import { foremostCall, type Party } from '../../../protocols/bluetooth/hfp/calls.js';
import type { AssistantState, CallState } from '../../bluetooth/hfp/call-events.js';
import type { Caller, Language, Settings } from '../display/events.js';
import type { Selection, TelephoneOn } from './events.js';
import { WORDS } from './words.js';

/** A caller's number comes a moment after the call, and the name a moment after that. */
const SETTLE_MS = 150;

interface Context {
  isOn: boolean;
  language: Language;
  caller?: Party;
  choice?: Party;
  hasAssistant: boolean;
  /** Undefined until the first report, so that a fresh start leaves no name behind. */
  shown?: string | null;
}

function lineOf({ isOn, language, caller, choice, hasAssistant }: Context): string | null {
  if (!isOn) return null;
  if (caller) return caller.name ?? caller.number ?? WORDS.unknownCaller[language];
  if (hasAssistant) return WORDS.assistant[language];
  return choice ? (choice.name ?? choice.number ?? WORDS.noContacts[language]) : null;
}

/** Chooses the text of the telephone's line, which every display has. */
export const callerLineMachine = setup({
  types: {
    context: {} as Context,
    events: {} as CallState | AssistantState | Selection | Settings | TelephoneOn,
    emitted: {} as Caller,
  },
  guards: { isOutOfDate: ({ context }) => lineOf(context) !== context.shown },
  actions: {
    note: assign(({ event }) => {
      switch (event.type) {
        case 'call.state':
          return { caller: foremostCall(event.calls) };
        case 'assistant.state':
          return { hasAssistant: event.active };
        case 'telephone.selection':
          return { choice: event.from === 'wheel' ? event.party : undefined };
        case 'car.settings':
          return { language: event.settings.language };
        case 'telephone.on':
          return { isOn: event.on };
      }
    }),
    show: enqueueActions(({ context, enqueue }) => {
      const text = lineOf(context);
      enqueue.assign({ shown: text });
      enqueue.emit({ type: 'display.caller', text });
    }),
  },
  delays: { settle: SETTLE_MS },
}).createMachine({
  id: 'callerLine',
  context: { isOn: false, language: 'en', hasAssistant: false },
  initial: 'settling',
  on: {
    'call.state': { actions: 'note' },
    'assistant.state': { actions: 'note' },
    'telephone.selection': { actions: 'note' },
    'car.settings': { actions: 'note' },
    'telephone.on': { actions: 'note' },
  },
  states: {
    current: { always: { guard: 'isOutOfDate', target: 'settling' } },
    settling: { after: { settle: { target: 'current', actions: 'show' } } },
  },
});
