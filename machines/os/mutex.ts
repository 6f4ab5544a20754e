import { and, assertEvent, assign, setup } from 'xstate';

type MutexEvent =
  | { type: 'mutex.lock'; thread: string }
  | { type: 'mutex.unlock'; thread: string }
  | { type: 'os.delete' };

/** A lock, with its owner and how often that has taken it. */
export const mutexMachine = setup({
  types: {
    context: {} as { owner: string | null; depth: number },
    events: {} as MutexEvent,
  },
  actions: {
    nest: assign(({ context, event }) => {
      assertEvent(event, 'mutex.lock');
      return { owner: event.thread, depth: context.depth + 1 };
    }),
    unnest: assign({ depth: ({ context }) => context.depth - 1 }),
    release: assign({ owner: null, depth: 0 }),
  },
  guards: {
    fromOwner: ({ context, event }) => {
      assertEvent(event, ['mutex.lock', 'mutex.unlock']);
      return event.thread === context.owner;
    },
    isNested: ({ context }) => context.depth > 1,
  },
}).createMachine({
  id: 'mutex',
  context: { owner: null, depth: 0 },
  initial: 'free',
  on: { 'os.delete': '.deleted' },
  states: {
    free: { on: { 'mutex.lock': { target: 'locked', actions: 'nest' } } },
    locked: {
      description: 'Its owner may lock it again, and must unlock it as often.',
      on: {
        'mutex.lock': { guard: 'fromOwner', actions: 'nest' },
        'mutex.unlock': [
          { guard: and(['fromOwner', 'isNested']), actions: 'unnest' },
          { guard: 'fromOwner', target: 'free', actions: 'release' },
        ],
      },
    },
    deleted: { type: 'final' },
  },
});
