import { assign, emit, setup } from 'xstate';

export type InterruptEvent =
  /** The first frame of a batch is in the ring. */
  | { type: 'ring.written' }
  /** The batch is large enough, or no more frames are coming. */
  | { type: 'ring.urgent' }
  | { type: 'ring.overflowed' }
  | { type: 'host.exhausted' }
  | { type: 'host.supplied' };

interface Context {
  mitigationMs: number;
  interrupts: number;
  counters: { overflows: number; stalls: number };
}

/** The receive interrupt of a lower MAC. It hears of batches, not of each frame. */
export const receiveInterruptMachine = setup({
  types: {
    context: {} as Context,
    input: {} as { mitigationMs: number },
    events: {} as InterruptEvent,
    emitted: {} as { type: 'interrupt.raised' },
  },
  actions: {
    raise: emit({ type: 'interrupt.raised' }),
    countInterrupt: assign({ interrupts: ({ context }) => context.interrupts + 1 }),
    count: assign({
      counters: ({ context: { counters } }, what: keyof Context['counters']) => ({
        ...counters,
        [what]: counters[what] + 1,
      }),
    }),
  },
  delays: { mitigation: ({ context }) => context.mitigationMs },
}).createMachine({
  id: 'receiveInterrupt',
  context: ({ input }) => ({ ...input, interrupts: 0, counters: { overflows: 0, stalls: 0 } }),
  initial: 'idle',
  on: { 'ring.overflowed': { actions: { type: 'count', params: 'overflows' } } },
  states: {
    idle: { on: { 'ring.written': 'mitigating', 'host.exhausted': 'stalled' } },
    mitigating: {
      description: 'Frames gather in the ring, so that one interrupt serves many.',
      on: { 'ring.urgent': { target: 'idle', actions: ['countInterrupt', 'raise'] } },
      after: { mitigation: { target: 'idle', actions: ['countInterrupt', 'raise'] } },
    },
    stalled: {
      description: 'The host has no descriptor left. Frames stay in the ring until it overflows.',
      entry: { type: 'count', params: 'stalls' },
      on: { 'host.supplied': { target: 'idle', actions: ['countInterrupt', 'raise'] } },
    },
  },
});
