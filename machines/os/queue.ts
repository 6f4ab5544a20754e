import { assign, setup } from 'xstate';

type QueueEvent =
  | { type: 'queue.push'; item: unknown; atFront: boolean }
  | { type: 'queue.pop' }
  | { type: 'os.delete' };

/** A bounded queue of items. */
export const queueMachine = setup({
  types: {
    input: {} as { capacity: number },
    context: {} as { capacity: number; items: unknown[] },
    events: {} as QueueEvent,
  },
  actions: {
    push: assign(
      ({ context: { items } }, { item, atFront }: { item: unknown; atFront: boolean }) => ({
        items: atFront ? [item, ...items] : [...items, item],
      }),
    ),
    pop: assign({ items: ({ context }) => context.items.slice(1) }),
  },
  guards: {
    isEmpty: ({ context }) => context.items.length === 0,
    isFull: ({ context }) => context.items.length === context.capacity,
  },
}).createMachine({
  id: 'queue',
  context: ({ input }) => ({ capacity: input.capacity, items: [] }),
  initial: 'empty',
  on: { 'os.delete': '.deleted' },
  states: {
    empty: {
      on: {
        'queue.push': {
          target: 'holding',
          actions: { type: 'push', params: ({ event }) => event },
        },
      },
    },
    holding: {
      always: [
        { guard: 'isEmpty', target: 'empty' },
        { guard: 'isFull', target: 'full' },
      ],
      on: {
        'queue.push': { actions: { type: 'push', params: ({ event }) => event } },
        'queue.pop': { actions: 'pop' },
      },
    },
    full: { on: { 'queue.pop': { target: 'holding', actions: 'pop' } } },
    deleted: { type: 'final' },
  },
});
