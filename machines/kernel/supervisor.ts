import { assign, emit, setup } from 'xstate';

import { actorTime } from './actor-time.js';
import { type BackOff, backOffDelay } from './back-off.js';
import { type ActorCrashed, type Notice, notice, type RestartActor } from './events.js';

/** The first restart is quick enough for the radio, which waits 100 ms for an answer. */
const RESTART_BACK_OFF: BackOff = { firstMs: 10, longestMs: 30_000 };
const STABLE_AFTER_MS = 60_000;
/** A crash this soon after a restart puts the blame on the state that it came back with. */
export const AT_ONCE_MS = 1_000;
export const FORCED_CRASH = 'crash forced';

interface Supervision {
  actor: string;
  crashes: number;
  lastError: string;
  restartedAt: number | null;
  afresh: boolean;
}

/** Looks after one actor, from its first crash until it has run cleanly for a while. */
export const supervisorMachine = setup({
  types: {
    input: {} as { actor: string },
    context: {} as Supervision,
    events: {} as ActorCrashed,
    emitted: {} as RestartActor | Notice,
  },
  actions: {
    countCrash: assign(({ context: { crashes, lastError, restartedAt }, event, self }) => ({
      crashes: crashes + 1,
      lastError: event.error,
      afresh:
        (restartedAt !== null && actorTime(self) - restartedAt < AT_ONCE_MS) ||
        (event.error === lastError && event.error !== FORCED_CRASH),
    })),
    reportCrash: emit(({ context }) =>
      notice('error', `${context.actor} crashed and will be restarted: ${context.lastError}`),
    ),
    restart: emit(({ context: { actor, afresh } }) => ({
      type: 'supervisor.restart' as const,
      actor,
      ...(afresh && { afresh }),
    })),
    noteRestart: assign({ restartedAt: ({ self }) => actorTime(self) }),
  },
  delays: {
    backOff: ({ context }) => backOffDelay(context.crashes, RESTART_BACK_OFF),
    stable: STABLE_AFTER_MS,
  },
}).createMachine({
  id: 'supervisor',
  context: ({ input }) => ({
    actor: input.actor,
    crashes: 0,
    lastError: '',
    restartedAt: null,
    afresh: false,
  }),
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
      after: { backOff: { target: 'watching', actions: ['restart', 'noteRestart'] } },
    },
    recovered: { type: 'final' },
  },
});
