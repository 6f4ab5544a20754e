import { assign, setup } from 'xstate';

/** Why a wait ended. */
export type WakeReason = 'served' | 'timeout' | 'deleted' | 'forced';

type ThreadEvent =
  | { type: 'thread.run' }
  | { type: 'thread.yield' }
  | { type: 'thread.block'; on: string; timeoutMs: number | null }
  | { type: 'thread.wake'; reason: Exclude<WakeReason, 'timeout'> }
  | { type: 'thread.suspend' }
  | { type: 'thread.resume' }
  | { type: 'thread.prioritise'; priority: number }
  | { type: 'thread.finish' }
  | { type: 'thread.fail' }
  | { type: 'thread.delete' };

interface ThreadContext {
  priority: number;
  waitingFor: string | null;
  timeoutMs: number | null;
  wokenBy: WakeReason | null;
}

/** The life of one thread of the OS layer. */
export const threadMachine = setup({
  types: {
    input: {} as { priority: number },
    context: {} as ThreadContext,
    events: {} as ThreadEvent,
  },
  actions: {
    noteWait: assign((_, { on, timeoutMs }: { on: string; timeoutMs: number | null }) => ({
      waitingFor: on,
      timeoutMs,
    })),
    noteWake: assign((_, { reason }: { reason: WakeReason }) => ({
      waitingFor: null,
      timeoutMs: null,
      wokenBy: reason,
    })),
    setPriority: assign((_, { priority }: { priority: number }) => ({ priority })),
  },
  guards: { hasTimeout: (_, { timeoutMs }: { timeoutMs: number | null }) => timeoutMs !== null },
  delays: { timeout: ({ context }) => context.timeoutMs ?? 0 },
}).createMachine({
  id: 'thread',
  context: ({ input }) => ({
    priority: input.priority,
    waitingFor: null,
    timeoutMs: null,
    wokenBy: null,
  }),
  initial: 'alive',
  states: {
    alive: {
      type: 'parallel',
      on: {
        'thread.prioritise': { actions: { type: 'setPriority', params: ({ event }) => event } },
        'thread.delete': 'deleted',
      },
      states: {
        work: {
          initial: 'ready',
          states: {
            ready: { on: { 'thread.run': 'running' } },
            running: {
              on: {
                'thread.yield': 'ready',
                'thread.block': [
                  {
                    guard: { type: 'hasTimeout', params: ({ event }) => event },
                    target: 'blocked.timed',
                    actions: { type: 'noteWait', params: ({ event }) => event },
                  },
                  {
                    target: 'blocked',
                    actions: { type: 'noteWait', params: ({ event }) => event },
                  },
                ],
                'thread.finish': '#thread.finished',
                'thread.fail': '#thread.failed',
              },
            },
            blocked: {
              initial: 'forever',
              on: {
                'thread.wake': {
                  target: 'ready',
                  actions: { type: 'noteWake', params: ({ event }) => event },
                },
              },
              states: {
                forever: {},
                timed: {
                  after: {
                    timeout: {
                      target: '#thread.alive.work.ready',
                      actions: { type: 'noteWake', params: { reason: 'timeout' } },
                    },
                  },
                },
              },
            },
          },
        },
        hold: {
          initial: 'free',
          states: {
            free: { on: { 'thread.suspend': 'suspended' } },
            suspended: {
              description: 'It is neither run nor served, but its time-out runs on.',
              on: { 'thread.resume': 'free' },
            },
          },
        },
      },
    },
    finished: { type: 'final' },
    failed: { type: 'final' },
    deleted: { type: 'final' },
  },
});
