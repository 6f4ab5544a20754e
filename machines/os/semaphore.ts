import { assign, setup } from 'xstate';

interface Counts {
  count: number;
  max: number;
}

/** A count between zero and its maximum. */
export const semaphoreMachine = setup({
  types: {
    input: {} as Counts,
    context: {} as Counts,
    events: {} as { type: 'semaphore.give' } | { type: 'semaphore.take' } | { type: 'os.delete' },
  },
  actions: {
    add: assign({ count: ({ context }) => context.count + 1 }),
    subtract: assign({ count: ({ context }) => context.count - 1 }),
  },
  guards: {
    isEmpty: ({ context }) => context.count === 0,
    isFull: ({ context }) => context.count === context.max,
  },
}).createMachine({
  id: 'semaphore',
  context: ({ input }) => input,
  initial: 'counting',
  on: { 'os.delete': '.deleted' },
  states: {
    counting: {
      always: [
        { guard: 'isEmpty', target: 'empty' },
        { guard: 'isFull', target: 'full' },
      ],
      on: { 'semaphore.give': { actions: 'add' }, 'semaphore.take': { actions: 'subtract' } },
    },
    empty: { on: { 'semaphore.give': { target: 'counting', actions: 'add' } } },
    full: { on: { 'semaphore.take': { target: 'counting', actions: 'subtract' } } },
    deleted: { type: 'final' },
  },
});
