import { assertEvent, emit, setup } from 'xstate';

import { notice, type Notice } from '../../kernel/events.js';
import type { AssistantCommand, AssistantState, CallState } from './call-events.js';
import { type AudioState, type Completed, type Report, send, type Send } from './events.js';

/** Not every phone says when its assistant is done, and the music waits for that. */
export const ASSISTANT_LIMIT_MS = 120_000;

/** The phone's voice recognition, started from the car or on the phone. */
export const assistantMachine = setup({
  types: {
    events: {} as
      AssistantCommand | CallState | AudioState | Completed | Report<'hfp.voiceRecognition'>,
    emitted: {} as AssistantState | Send | Notice,
  },
  guards: {
    isIdle: ({ event }) => {
      assertEvent(event, 'call.state');
      return event.phase === 'idle';
    },
    isNotIdle: ({ event }) => {
      assertEvent(event, 'call.state');
      return event.phase !== 'idle';
    },
    isActive: ({ event }, active: boolean) => {
      assertEvent(event, 'hfp.voiceRecognition');
      return event.active === active;
    },
    wasRefused: ({ event }) => {
      assertEvent(event, 'hfp.completed');
      return event.kind === 'voiceRecognition' && event.outcome !== 'ok';
    },
    soundEnded: ({ event }) => event.type === 'hfp.audio' && event.state === 'disconnected',
  },
  actions: {
    ask: emit((_, active: boolean) => send({ kind: 'voiceRecognition', active })),
    report: emit((_, active: boolean) => ({ type: 'assistant.state' as const, active })),
    reportFailure: emit(({ event }) => {
      assertEvent(event, 'hfp.completed');
      return notice('warn', `The voice assistant did not start: ${event.reason}`);
    }),
  },
  delays: { assistantLimit: ASSISTANT_LIMIT_MS },
}).createMachine({
  id: 'assistant',
  entry: { type: 'report', params: false },
  initial: 'unavailable',
  states: {
    unavailable: {
      description: 'There is no phone, or it has a call.',
      on: { 'call.state': { guard: 'isIdle', target: 'available' } },
    },
    available: {
      initial: 'off',
      on: { 'call.state': { guard: 'isNotIdle', target: 'unavailable' } },
      states: {
        off: {
          on: {
            'assistant.start': { target: 'on', actions: { type: 'ask', params: true } },
            'hfp.voiceRecognition': { guard: { type: 'isActive', params: true }, target: 'on' },
          },
        },
        on: {
          entry: { type: 'report', params: true },
          exit: { type: 'report', params: false },
          on: {
            'assistant.stop': { target: 'off', actions: { type: 'ask', params: false } },
            'hfp.voiceRecognition': { guard: { type: 'isActive', params: false }, target: 'off' },
            'hfp.completed': { guard: 'wasRefused', target: 'off', actions: 'reportFailure' },
            'hfp.audio': { guard: 'soundEnded', target: 'off' },
          },
          after: { assistantLimit: { target: 'off', actions: { type: 'ask', params: false } } },
        },
      },
    },
  },
});
