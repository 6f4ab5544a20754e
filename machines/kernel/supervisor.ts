import { assign, emit, setup } from 'xstate';

import { type BackOff, backOffDelay } from './back-off.js';
import { type ActorCrashed, type Notice, notice, type RestartActor } from './events.js';

/** The first restart is quick enough for the radio, which waits 100 ms for an answer. */
export const RESTART_BACK_OFF: BackOff = { firstMs: 10, longestMs: 30_000 };
export const STABLE_AFTER_MS = 60_000;

/** Looks after one actor, from its first crash until it has run cleanly for a while. */
export const supervisorMachine = setup({
  types: {
    input: {} as { actor: string },
    context: {} as { actor: string; crashes: number; lastError: string },
    events: {} as ActorCrashed,
    emitted: {} as RestartActor | Notice,
  },
  actions: {
    countCrash: assign(({ context, event }) => ({
      crashes: context.crashes + 1,
      lastError: event.error,
    })),
    reportCrash: emit(({ context }) =>
      notice('error', `${context.actor} crashed and will be restarted: ${context.lastError}`),
    ),
    restart: emit(({ context }) => ({ type: 'supervisor.restart' as const, actor: context.actor })),
  },
  delays: {
    backOff: ({ context }) => backOffDelay(context.crashes, RESTART_BACK_OFF),
    stable: STABLE_AFTER_MS,
  },
}).createMachine({
  id: 'supervisor',
  context: ({ input }) => ({ actor: input.actor, crashes: 0, lastError: '' }),
  initial: 'watching',
  states: {
    watching: {
      description: 'Another crash now doubles the wait.',
      on: {
        'supervisor.crashed': { target: 'backingOff', actions: ['countCrash', 'reportCrash'] },
      },
      after: { stable: 'recovered' },
    },
    backingOff: {
      after: { backOff: { target: 'watching', actions: 'restart' } },
    },
    recovered: { type: 'final' },
  },
});
