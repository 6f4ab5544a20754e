import { assign, emit, not, setup } from 'xstate';

import type { AssistantState, CallState } from '../../bluetooth/hfp/call-events.js';
import type { CallSound } from '../../bluetooth/hfp/events.js';
import type { TelephoneEngaged } from './events.js';

/** It bridges the gap between the assistant and the call that it places. */
const RELEASE_MS = 1_000;

type Reason = 'hasCall' | 'hasAssistant' | 'hasSound';

/** Decides when the telephone needs the speakers. */
export const telephoneEngagementMachine = setup({
  types: {
    context: {} as Record<Reason, boolean>,
    events: {} as CallState | AssistantState | CallSound,
    emitted: {} as TelephoneEngaged,
  },
  guards: {
    isNeeded: ({ context }) => Object.values(context).some(Boolean),
  },
  actions: {
    note: assign(({ event }) => {
      if (event.type === 'call.state') return { hasCall: event.calls.length > 0 };
      if (event.type === 'hfp.sound') return { hasSound: event.speaker };
      return { hasAssistant: event.active };
    }),
    report: emit((_, engaged: boolean) => ({ type: 'telephone.engaged' as const, engaged })),
  },
  delays: { release: RELEASE_MS },
}).createMachine({
  id: 'telephoneEngagement',
  context: { hasCall: false, hasAssistant: false, hasSound: false },
  entry: { type: 'report', params: false },
  initial: 'free',
  on: {
    'call.state': { actions: 'note' },
    'assistant.state': { actions: 'note' },
    'hfp.sound': { actions: 'note' },
  },
  states: {
    free: {
      always: { guard: 'isNeeded', target: 'engaged', actions: { type: 'report', params: true } },
    },
    engaged: { always: { guard: not('isNeeded'), target: 'releasing' } },
    releasing: {
      always: { guard: 'isNeeded', target: 'engaged' },
      after: { release: { target: 'free', actions: { type: 'report', params: false } } },
    },
  },
});
