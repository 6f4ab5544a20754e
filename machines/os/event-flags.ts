import { assign, setup } from 'xstate';

type FlagsEvent =
  | { type: 'flags.set'; bits: number }
  | { type: 'flags.clear'; bits: number }
  | { type: 'os.delete' };

/** A group of bits that threads set, clear and wait for. */
export const eventFlagsMachine = setup({
  types: { context: {} as { bits: number }, events: {} as FlagsEvent },
  actions: {
    set: assign(({ context }, { bits }: { bits: number }) => ({
      bits: (context.bits | bits) >>> 0,
    })),
    clear: assign(({ context }, { bits }: { bits: number }) => ({
      bits: (context.bits & ~bits) >>> 0,
    })),
  },
  guards: {
    noneSet: ({ context }) => context.bits === 0,
    someSet: ({ context }) => context.bits !== 0,
  },
}).createMachine({
  id: 'eventFlags',
  context: { bits: 0 },
  initial: 'clear',
  on: {
    'flags.set': { actions: { type: 'set', params: ({ event }) => event } },
    'flags.clear': { actions: { type: 'clear', params: ({ event }) => event } },
    'os.delete': '.deleted',
  },
  states: {
    clear: { always: { guard: 'someSet', target: 'raised' } },
    raised: { always: { guard: 'noneSet', target: 'clear' } },
    deleted: { type: 'final' },
  },
});
